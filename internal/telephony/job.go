package telephony

import (
	"fmt"
	"strings"
	"time"
)

// JobKind is a kind of work that waits for a time.
type JobKind string

// The kinds of job.
const (
	WakeUpJob     JobKind = "wakeup"
	CompletionJob JobKind = "completion"
	// UnconfirmedJob is for a receptionist, and no server: a recurring wake-up that nobody confirmed.
	UnconfirmedJob JobKind = "unconfirmed"
)

// JobKinds lists them all.
func JobKinds() []JobKind { return []JobKind{WakeUpJob, CompletionJob, UnconfirmedJob} }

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
	case kind == WakeUpJob && s.NextAlarm() != nil:
		return s.NextAlarm().Due
	case kind == UnconfirmedJob && s.Recurring != nil:
		return s.Recurring.Unconfirmed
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
	// Days is set if it recurs, and so must be confirmed.
	Days Weekdays `json:"days,omitempty"`
	// Unconfirmed is when it last rang in vain, until it is next confirmed or somebody has seen to it.
	Unconfirmed time.Time `json:"unconfirmed,omitzero"`
}

func (a *Alarm) String() string { return fmt.Sprintf("%02d:%02d", a.Hour, a.Minute) }

// Weekdays are digits in order, from 1 for Monday to 7 for Sunday.
type Weekdays string

// EveryDay is all of them.
const EveryDay Weekdays = "1234567"

// Has tells whether a day is among them.
func (w Weekdays) Has(day time.Weekday) bool {
	return strings.Contains(string(w), string(EveryDay[(day+6)%7]))
}

// NextAlarm returns whichever of the single and the recurring wake-up is due first, or nil.
func (s *Subscriber) NextAlarm() *Alarm {
	if s.Alarm == nil || s.Recurring != nil && s.Recurring.Due.Before(s.Alarm.Due) {
		return s.Recurring
	}
	return s.Alarm
}

// WakeUpResult is what became of one try.
type WakeUpResult uint8

// The results. A recurring wake-up is Woken only once it is confirmed.
const (
	NotWoken WakeUpResult = iota
	Woken
	Snoozed
)
