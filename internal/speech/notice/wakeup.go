package notice

var (
	wakeUp       = plain("wake-up", "DESPERTAR", "WAKE-UP")
	wakeUpFailed = plain("wake-up-failed", "DESPERTAR NÃO ATENDIDO", "WAKE-UP NOT ANSWERED")
)

// WakeUp is both the answer to an interrogation and the wake-up call itself.
func WakeUp(hour, minute int) Notice { return wakeUp.withTime(hour, minute) }

// WakeUpSet is Active, and speaks the time so that a slip of the finger is noticed.
func WakeUpSet(hour, minute int) Notice { return Active.say(WakeUp(hour, minute).Speech()...) }

// WakeUpFailed reports that a subscriber answered none of the attempts.
func WakeUpFailed(hour, minute int, subscriber string) Notice {
	return wakeUpFailed.withTime(hour, minute).then(towards).withNumber(subscriber)
}
