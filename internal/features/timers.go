package features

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
	}
}

func (t Timers) check() error { return allPositive("timers", reflect.ValueOf(t)) }

// Limits are the site's greatest counts.
type Limits struct {
	// Diversions counts all kinds, those that a call arrived with too.
	Diversions int `koanf:"diversions"`
	// Abbreviations is the length of a subscriber's list of short numbers.
	Abbreviations int `koanf:"abbreviations"`
	// PINAttempts is how many wrong PINs in a row block control.
	PINAttempts int `koanf:"pin_attempts"`
	// ConferenceSize counts the owner too.
	ConferenceSize int `koanf:"conference_size"`
	// Conferences is how many the site holds at once.
	Conferences int `koanf:"conferences"`
}

func defaultLimits() Limits {
	return Limits{Diversions: 5, Abbreviations: 50, PINAttempts: 5, ConferenceSize: 8, Conferences: 99}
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
