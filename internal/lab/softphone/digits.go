package softphone

import (
	"context"
	"fmt"
	"regexp"
	"strings"
	"time"

	"github.com/emiago/sipgo/sip"
)

// keypad lists the keys by their RFC 4733 event code.
const keypad = "0123456789*#ABCD"

const dtmfRelayType = "application/dtmf-relay"

// Digit is a key that the other party pressed.
type Digit struct {
	At  time.Time
	Key byte
}

// Keys returns the digits received as one string.
func (r Record) Keys() string {
	keys := make([]byte, len(r.Digits))
	for i, digit := range r.Digits {
		keys[i] = digit.Key
	}
	return string(keys)
}

// Press sends keys by RFC 4733, and returns when the last is released. It waits
// for media, early or not, to start.
func (c *Call) Press(ctx context.Context, pace Pace, keys string) error {
	if err := checkKeys(keys); err != nil {
		return err
	}
	for _, key := range keys {
		if err := c.media.press(ctx, pace, byte(strings.IndexRune(keypad, key))); err != nil {
			return fmt.Errorf("pressing %c: %w", key, err)
		}
	}
	return nil
}

// PressByInfo sends keys by SIP INFO, each once the one before is accepted.
func (c *Call) PressByInfo(ctx context.Context, keys string) error {
	if err := checkKeys(keys); err != nil {
		return err
	}
	if err := c.phone.await(ctx, func() bool { return c.dialog.remoteTag != "" || c.record.State == Ended }); err != nil {
		return err
	}
	for _, key := range keys {
		err := c.phone.succeed(ctx, func() *sip.Request {
			req := c.phone.request(&c.dialog, sip.INFO)
			setBody(req, dtmfRelayType, fmt.Appendf(nil, "Signal=%c\r\nDuration=%d\r\n", key, (time.Duration(Finger.Down)*frameTime).Milliseconds()))
			return req
		})
		if err != nil {
			return fmt.Errorf("pressing %c: %w", key, err)
		}
	}
	return nil
}

func checkKeys(keys string) error {
	for _, key := range keys {
		if !strings.ContainsRune(keypad, key) {
			return fmt.Errorf("the keypad has no %q", key)
		}
	}
	return nil
}

var signal = regexp.MustCompile(`(?i)Signal\s*=\s*([0-9*#A-D])`)

func (c *Call) handleInfo(tx *serverTransaction) {
	if match := signal.FindSubmatch(bodyOf(tx.request, dtmfRelayType)); match != nil {
		c.recordDigit(match[1][0])
	}
	tx.respond(statusOK, nil)
}

func (c *Call) recordDigit(key byte) {
	c.record.Digits = append(c.record.Digits, Digit{time.Now(), key})
}
