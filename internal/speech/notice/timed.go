package notice

var (
	recall = Plain("recall", "RECHAMADA", "CALLBACK")
	wakeUp = Plain("wake-up", "DESPERTAR", "WAKE-UP")
)

// Recall is for the requester of call completion, once the number has become free.
func Recall(number string) Notice { return recall.WithNumber(number) }

// WakeUp is both the answer to an interrogation and the wake-up call itself.
func WakeUp(hour, minute int) Notice { return wakeUp.WithTime(hour, minute) }
