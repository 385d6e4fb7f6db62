package telephony

import (
	"fmt"
	"reflect"
	"time"
)

// Timers are the site's waiting times.
type Timers struct {
	// NoReply is how long a phone rings before CFNR or voicemail, unless its
	// subscriber chose another time.
	NoReply time.Duration `koanf:"no_reply"`
	// Ring is how long a call may ring at all.
	Ring time.Duration `koanf:"ring"`
	// Consultation is the time to ask for an override of DND.
	Consultation time.Duration `koanf:"consultation"`
	// Announcement bounds the early media of a refused call.
	Announcement time.Duration `koanf:"announcement"`
	// Display is how long a text stands before the real name returns.
	Display time.Duration `koanf:"display"`
	// PINBlock is how long too many wrong PINs block control.
	PINBlock time.Duration `koanf:"pin_block"`
	// Digit is how long keys that may be a code are kept from the far end.
	Digit time.Duration `koanf:"digit"`
	// Dialling is the longest pause within a number, or a code's fields.
	Dialling time.Duration `koanf:"dialling"`
	// WaitingTone is the time between the tones of a waiting call.
	WaitingTone time.Duration `koanf:"waiting_tone"`
	// RingBack is how long a party who was left on hold rings the subscriber.
	RingBack time.Duration `koanf:"ring_back"`
	// Portability is how long a call stays suspended.
	Portability time.Duration `koanf:"portability"`
	// MCID is how long after its end a call can be identified.
	MCID time.Duration `koanf:"mcid"`
	// Retention is how long after a failed call its completion can be asked for.
	Retention time.Duration `koanf:"retention"`
	// CCBS and CCNR are how long a request lasts.
	CCBS time.Duration `koanf:"ccbs"`
	CCNR time.Duration `koanf:"ccnr"`
	// IdleGuard is how long a destination must stay free before the recall.
	IdleGuard time.Duration `koanf:"idle_guard"`
	// Recall and WakeUpRing are how long those calls ring.
	Recall     time.Duration `koanf:"recall"`
	WakeUpRing time.Duration `koanf:"wakeup_ring"`
	// WakeUpRetry is the time between tries.
	WakeUpRetry time.Duration `koanf:"wakeup_retry"`
	// WakeUpGrace is how late a try may be made, after an outage.
	WakeUpGrace time.Duration `koanf:"wakeup_grace"`
	// Snooze is how much later a recurring wake-up rings again when asked to.
	Snooze time.Duration `koanf:"snooze"`
	// Confirm is how long somebody who has answered may take to press a key.
	Confirm time.Duration `koanf:"confirm"`
	// TrunkToTrunk is how long two outside parties may talk whom a subscriber has joined.
	TrunkToTrunk time.Duration `koanf:"trunk_to_trunk"`
	// AddedService is how long a call or a code waits for an integrator's service.
	AddedService time.Duration `koanf:"added_service"`
}

func defaultTimers() Timers {
	return Timers{
		NoReply:      25 * time.Second,
		Ring:         3 * time.Minute,
		Consultation: 10 * time.Second,
		Announcement: 30 * time.Second,
		Display:      4 * time.Second,
		PINBlock:     15 * time.Minute,
		Digit:        2 * time.Second,
		Dialling:     5 * time.Second,
		WaitingTone:  10 * time.Second,
		RingBack:     time.Minute,
		Portability:  3 * time.Minute,
		MCID:         time.Minute,
		Retention:    30 * time.Second,
		CCBS:         45 * time.Minute,
		CCNR:         180 * time.Minute,
		IdleGuard:    5 * time.Second,
		Recall:       20 * time.Second,
		WakeUpRing:   45 * time.Second,
		WakeUpRetry:  3 * time.Minute,
		WakeUpGrace:  15 * time.Minute,
		Snooze:       9 * time.Minute,
		Confirm:      20 * time.Second,
		TrunkToTrunk: 2 * time.Hour,
		AddedService: 250 * time.Millisecond,
	}
}

func (t Timers) check() error { return allPositive("timers", reflect.ValueOf(t)) }

// Limits are the site's greatest counts.
type Limits struct {
	// Diversions counts all kinds, those that a call arrived with too.
	Diversions int `koanf:"diversions"`
	// DivertedCalls is how many outside calls one subscriber may divert at once, and
	// CostlyCalls how many of those to international, premium or audiotext numbers.
	DivertedCalls int `koanf:"diverted_calls"`
	CostlyCalls   int `koanf:"costly_calls"`
	// Abbreviations is the length of a subscriber's list of short numbers.
	Abbreviations int `koanf:"abbreviations"`
	// PINAttempts is how many wrong PINs in a row block control.
	PINAttempts int `koanf:"pin_attempts"`
	// Blocked is the length of a subscriber's block list.
	Blocked int `koanf:"blocked"`
	// ConferenceSize counts the owner too.
	ConferenceSize int `koanf:"conference_size"`
	// Conferences is how many the site holds at once.
	Conferences int `koanf:"conferences"`
	// Completions is the length of a requester's queue, and of a destination's.
	Completions int `koanf:"completions"`
	// WakeUpTries is how often an unanswered wake-up rings.
	WakeUpTries int `koanf:"wakeup_tries"`
	// WakeUpRate is how many wake-up calls start in a second.
	WakeUpRate int `koanf:"wakeup_rate"`
	// PhoneRate is how many calls and codes one phone may keep sending in a second.
	PhoneRate int `koanf:"phone_rate"`
}

func defaultLimits() Limits {
	return Limits{
		Diversions: 5, Abbreviations: 50, PINAttempts: 5, Blocked: 200, ConferenceSize: 8, Conferences: 99,
		Completions: 5, WakeUpTries: 3, WakeUpRate: 20, PhoneRate: 10, DivertedCalls: 10, CostlyCalls: 2,
	}
}

func (l Limits) check() error { return allPositive("limits", reflect.ValueOf(l)) }

// allPositive checks a struct of integers, so that no new field escapes the check.
func allPositive(section string, fields reflect.Value) error {
	for field, value := range fields.Fields() {
		if value.Int() <= 0 {
			return fmt.Errorf("%s.%s: must be greater than zero", section, field.Tag.Get("koanf"))
		}
	}
	return nil
}
