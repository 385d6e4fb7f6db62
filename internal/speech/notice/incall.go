package notice

// Hold and call waiting. A hold that fails gets NotExecuted.
var (
	CallHeld    = plain("call-held", "CHAMADA SUSPENSA", "CALL ON HOLD")
	CallWaiting = plain("call-waiting", "CHAMADA EM ESPERA", "CALL WAITING")

	// HeldCallRingback is for a subscriber who hung up with a call on hold.
	HeldCallRingback = CallHeld.saying(record("held-call-ringback",
		"tem uma chamada suspensa", "you have a call on hold"))
)

// Transfer.
var (
	Transferred    = plain("transferred", "TRANSFERÊNCIA EXECUTADA", "CALL TRANSFERRED")
	NotTransferred = plain("not-transferred", "TRANSFERÊNCIA NÃO EXECUTADA", "CALL NOT TRANSFERRED")
)

// Three-party calls.
var (
	ConferenceActive = plain("conference-active", "CONFERÊNCIA ATIVA", "CONFERENCE ACTIVE")
	// ConferenceEnded is also for a party who is split from a conference.
	ConferenceEnded = plain("conference-ended", "CONFERÊNCIA DESLIGADA", "CONFERENCE ENDED")
)

// Terminal portability. A call that is suspended gets Active.
var (
	CallResumed = plain("call-resumed", "CHAMADA REESTABELECIDA", "CALL RESUMED")
	BadCallID   = show("CALL ID INVÁLIDO", "INVALID CALL ID").say(record("bad-call-id",
		"identificador de chamada inválido", "invalid call identifier"))
)

// Malicious call identification.
var (
	MCIDRecorded = show("MCID COM SUCESSO", "MCID SUCCEEDED").say(record("mcid-recorded",
		"chamada identificada com sucesso", "the call has been traced"))
	MCIDFailed = show("MCID SEM SUCESSO", "MCID FAILED").say(record("mcid-failed",
		"não foi possível identificar a chamada", "the call could not be traced"))
)
