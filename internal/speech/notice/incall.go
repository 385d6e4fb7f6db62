package notice

// Hold and call waiting. A hold that fails gets NotExecuted.
var (
	CallHeld    = Plain("call-held", "CHAMADA SUSPENSA", "CALL ON HOLD")
	CallWaiting = Plain("call-waiting", "CHAMADA EM ESPERA", "CALL WAITING")

	// HeldCallRingback is for a subscriber who hung up with a call on hold.
	HeldCallRingback = CallHeld.Saying(Record("held-call-ringback",
		"tem uma chamada suspensa", "you have a call on hold"))
)

// Transfer.
var (
	Transferred    = Plain("transferred", "TRANSFERÊNCIA EXECUTADA", "CALL TRANSFERRED")
	NotTransferred = Plain("not-transferred", "TRANSFERÊNCIA NÃO EXECUTADA", "CALL NOT TRANSFERRED")
)

// Three-party calls.
var (
	ConferenceActive = Plain("conference-active", "CONFERÊNCIA ATIVA", "CONFERENCE ACTIVE")
	// ConferenceEnded is also for a party who is split from a conference.
	ConferenceEnded = Plain("conference-ended", "CONFERÊNCIA DESLIGADA", "CONFERENCE ENDED")
)

// Terminal portability. A call that is suspended gets Active.
var (
	CallResumed = Plain("call-resumed", "CHAMADA REESTABELECIDA", "CALL RESUMED")
	BadCallID   = Show("CALL ID INVÁLIDO", "INVALID CALL ID").Say(Record("bad-call-id",
		"identificador de chamada inválido", "invalid call identifier"))
)

// Malicious call identification.
var (
	MCIDRecorded = Show("MCID COM SUCESSO", "MCID SUCCEEDED").Say(Record("mcid-recorded",
		"chamada identificada com sucesso", "the call has been traced"))
	MCIDFailed = Show("MCID SEM SUCESSO", "MCID FAILED").Say(Record("mcid-failed",
		"não foi possível identificar a chamada", "the call could not be traced"))
)
