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
}

func defaultTimers() Timers {
	return Timers{
		NoReply:      25 * time.Second,
		Ring:         3 * time.Minute,
		Consultation: 10 * time.Second,
		Announcement: 30 * time.Second,
		Display:      4 * time.Second,
		PINBlock:     15 * time.Minute,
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
}

func defaultLimits() Limits {
	return Limits{Diversions: 5, Abbreviations: 50, PINAttempts: 5}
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
