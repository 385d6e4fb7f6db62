package telephony

import (
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"strings"
	"time"

	"telefonista/internal/speech/notice"
)

const pinLength = 4

// Secret is a PIN in the clear. It prints as stars.
type Secret string

func (Secret) String() string { return "****" }

// MarshalText keeps a Secret out of structured logs and JSON.
func (s Secret) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

func (s Secret) wellFormed() bool {
	return len(s) == pinLength && strings.Trim(string(s), "0123456789") == ""
}

// PIN guards a subscriber's control of barring. No hash can make four digits
// hard to guess, so a slow one would buy nothing: the hash keeps the PIN from
// a casual reader of the store, and the limit on attempts does the guarding.
type PIN struct {
	Salt []byte `json:"salt,omitempty"`
	Hash []byte `json:"hmac_sha256,omitempty"`
	// MustChange is the administrator's demand for a new PIN.
	MustChange   bool      `json:"must_change,omitempty"`
	Failures     int       `json:"failures,omitempty"`
	BlockedUntil time.Time `json:"blocked_until,omitzero"`
}

// NewPIN hashes a PIN.
func NewPIN(secret Secret) (PIN, error) {
	if !secret.wellFormed() {
		return PIN{}, errors.New("a PIN has exactly 4 digits")
	}
	pin := PIN{Salt: make([]byte, 16)}
	rand.Read(pin.Salt)
	pin.Hash = pin.digest(secret)
	return pin, nil
}

func (p PIN) digest(secret Secret) []byte {
	mac := hmac.New(sha256.New, p.Salt)
	mac.Write([]byte(secret))
	return mac.Sum(nil)
}

// Matches compares without counting an attempt.
func (p PIN) Matches(secret Secret) bool { return hmac.Equal(p.Hash, p.digest(secret)) }

// verify counts an attempt. When it fails, why has the text of the given refusal.
func (ch *change) verify(secret Secret, refusal notice.Notice) (why notice.Notice, ok bool) {
	pin := &ch.PIN
	if ch.now.Before(pin.BlockedUntil) {
		return notice.PINBlocked(refusal), false
	}
	if pin.Matches(secret) {
		pin.Failures, pin.BlockedUntil = 0, time.Time{}
		return notice.Notice{}, true
	}
	if pin.Failures++; pin.Failures < ch.site.Limits.PINAttempts {
		return refusal, false
	}
	pin.Failures, pin.BlockedUntil = 0, ch.now.Add(ch.site.Timers.PINBlock)
	ch.record("blocked after wrong PINs")
	return notice.PINBlocked(refusal), false
}

// unlock is verify for everything but changing the PIN itself.
func (ch *change) unlock(secret Secret, refusal notice.Notice) (why notice.Notice, ok bool) {
	if ch.actor.Administrator {
		return why, true
	}
	if why, ok = ch.verify(secret, refusal); ok && ch.PIN.MustChange {
		return notice.PINChangeRequired(refusal), false
	}
	return why, ok
}

// ChangePIN replaces the PIN.
type ChangePIN struct{ Old, New, Again Secret }

// service is none: one PIN serves both kinds of barring.
func (ChangePIN) service() Service { return "" }

func (c ChangePIN) apply(ch *change) Reply {
	if why, ok := ch.verify(c.Old, notice.Rejected); !ok {
		return refused(why)
	}
	pin, err := NewPIN(c.New)
	if err != nil || c.New != c.Again || ch.PIN.MustChange && c.New == c.Old {
		return refused(notice.Rejected)
	}
	ch.PIN = pin
	return ch.done(notice.Accepted, "PIN changed", AllBasics)
}
