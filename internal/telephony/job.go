package telephony

import (
	"fmt"
	"time"
)

// JobKind is a kind of work that waits for a time.
type JobKind string

// The kinds of job.
const (
	WakeUpJob     JobKind = "wakeup"
	CompletionJob JobKind = "completion"
)

// JobKinds lists them all.
func JobKinds() []JobKind { return []JobKind{WakeUpJob, CompletionJob} }

// Job says when a subscriber must be attended to. It is an entry in an index:
// the subscriber holds the job's state, and a server claims it by changing that.
type Job struct {
	Subscriber Number
	Due        time.Time
}

// Due returns when a subscriber, who may be nil, has a job. Zero means never.
func (s *Subscriber) Due(kind JobKind) time.Time {
	switch {
	case s == nil:
	case kind == WakeUpJob && s.Alarm != nil:
		return s.Alarm.Due
	case kind == CompletionJob && len(s.Completion.Queue) > 0:
		return s.Completion.Due
	}
	return time.Time{}
}

// Alarm is a wake-up call to come (keypad standard, 7).
type Alarm struct {
	Hour   int `json:"hour"`
	Minute int `json:"minute"`
	// At is the instant that they stand for, and tells one alarm from the next.
	At    time.Time `json:"at"`
	Due   time.Time `json:"due"`
	Tries int       `json:"tries,omitempty"`
	SetBy Number    `json:"set_by,omitempty"`
}

func (a *Alarm) String() string { return fmt.Sprintf("%02d:%02d", a.Hour, a.Minute) }
