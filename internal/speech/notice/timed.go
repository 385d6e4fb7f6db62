package notice

var (
	recall = Plain("recall", "RECHAMADA", "CALLBACK")
	wakeUp = Plain("wake-up", "DESPERTAR", "WAKE-UP")
)

// Recall is for the requester of call completion, once the number has become free.
func Recall(number string) Notice { return recall.WithNumber(number) }

// WakeUp is both the answer to an interrogation and the wake-up call itself.
func WakeUp(hour, minute int) Notice { return wakeUp.WithTime(hour, minute) }

// What somebody who has answered is asked, and told.
var (
	ConfirmOrSnooze = Record("confirm-or-snooze", "prima um para confirmar, ou dois para adiar", "press one to confirm, or two to snooze")
	WakeUpConfirmed = Plain("wake-up-confirmed", "DESPERTAR CONFIRMADO", "WAKE-UP CONFIRMED")
	WakeUpSnoozed   = Plain("wake-up-snoozed", "DESPERTAR ADIADO", "WAKE-UP SNOOZED")

	incomingCall = Plain("incoming-call", "CHAMADA", "CALL")
	sayAccept    = Record("press-to-accept", "prima um para atender", "press one to accept")
)

// AcceptCall is for whoever answers at the number that rings too. The caller may be empty.
func AcceptCall(caller string) Notice { return incomingCall.From(caller).Say(sayAccept) }
