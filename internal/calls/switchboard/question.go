package switchboard

import (
	"slices"
	"time"

	"telefonista/internal/speech/notice"
)

// questionRepeats is how often a question is spoken, for somebody half asleep or in the street.
const questionRepeats = 3

// question is what an answered leg must press a key for. Hanging up, or letting
// Until pass, is no answer.
type question struct {
	Until time.Time `json:"until"`
	// WakeUp is to be confirmed or snoozed. Without it, a call is to be accepted.
	WakeUp *timedCall `json:"wake_up,omitempty"`
}

// The keys that answer a question.
const confirmKey, snoozeKey = '1', '2'

func (nt *notifier) ask(l *leg, wakeUp *timedCall, speech ...notice.Prompt) {
	l.Question = &question{Until: time.Now().Add(nt.site.Timers.Confirm), WakeUp: wakeUp}
	nt.speak(l, slices.Repeat(speech, questionRepeats)...)
}

// answerQuestion takes a key, or with zero the lack of one.
func (cs *callSet) answerQuestion(l *leg, key byte) {
	wakeUp := l.Question.WakeUp
	if key != 0 && key != confirmKey && (key != snoozeKey || wakeUp == nil) {
		return
	}
	if l.Question, l.Speech = nil, nil; wakeUp != nil {
		cs.timed.confirmWakeUp(wakeUp, l, key)
	} else {
		cs.ringer.acceptElsewhere(l, key == confirmKey)
	}
}
