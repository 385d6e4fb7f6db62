package telephony

import (
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"strings"
	"time"
)

// PINLength is the number of digits in a PIN.
const PINLength = 4

// Secret is a PIN in the clear. It prints as stars.
type Secret string

func (Secret) String() string { return "****" }

// MarshalText keeps a Secret out of structured logs and JSON.
func (s Secret) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// WellFormed tells whether the secret could be a PIN.
func (s Secret) WellFormed() bool {
	return len(s) == PINLength && strings.Trim(string(s), "0123456789") == ""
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
	if !secret.WellFormed() {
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
