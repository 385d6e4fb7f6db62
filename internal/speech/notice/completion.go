package notice

// The answers to the call completion codes, besides Active and NotActive.
var (
	QueueFull         = plain("queue-full", "LISTA DE ESPERA CHEIA", "WAITING LIST FULL")
	QueueEmpty        = plain("queue-empty", "LISTA DE ESPERA VAZIA", "WAITING LIST EMPTY")
	QueueEntryDeleted = plain("queue-entry-deleted", "ENTRADA APAGADA DA LISTA DE ESPERA", "ENTRY DELETED FROM WAITING LIST")
)

var (
	queue           = plain("queue", "LISTA DE ESPERA", "WAITING LIST")
	recall          = plain("recall", "RECHAMADA", "CALLBACK")
	recallCancelled = plain("recall-cancelled", "RECHAMADA CANCELADA", "CALLBACK CANCELLED")
	recallExpired   = plain("recall-expired", "RECHAMADA EXPIRADA", "CALLBACK EXPIRED")

	sayAnd        = record("and", "e", "and")
	sayCompletion = record("completion-offer",
		"para ser chamado quando ficar livre, marque", "to be called back when it is free, dial")
)

// BusyWithCompletion is Busy with the keys that ask for a recall, and time to press them.
func BusyWithCompletion(keys string) Notice {
	return Busy.say(sayCompletion).say(spell(keys)...).say(BusyTone)
}

// Queue lists the numbers that a subscriber is waiting for.
func Queue(numbers []string) Notice {
	if len(numbers) == 0 {
		return QueueEmpty
	}
	n := queue.with(" *")
	for i, number := range numbers {
		if i > 0 {
			n = n.say(sayAnd) // or the digits of two numbers would run together
		}
		n = n.with(number + "*").say(spell(number)...)
	}
	return n
}

// Recall is for the requester, once the number has become free.
func Recall(number string) Notice { return recall.withNumber(number) }

// CompletionCancelled tells the requester that no recall will come.
func CompletionCancelled(number string) Notice { return recallCancelled.withNumber(number) }

// CompletionExpired tells the requester that the number never became free.
func CompletionExpired(number string) Notice { return recallExpired.withNumber(number) }
