package features

import (
	"time"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
)

// pinChange has no name, as it needs no grant: one PIN serves both kinds of barring.
var pinChange = Service{
	Title: Text{"Alterar o PIN", "Change the PIN"}, section: barringSection,
	Codes: []Code{{
		Name: string(mmi.ChangePIN), Digits: "03", offCard: true,
		Activate: &Procedure{Fields: []string{"PIN", "NEW", "NEW"}, read: func(f *fields) telephony.Order {
			return telephony.Order{Command: telephony.ChangePIN{Old: f.pin(f.next()), New: f.pin(f.next()), Again: f.pin(f.next())}}
		}},
	}},
	commands: []handler{handle(changePIN)},
}

var (
	sayPINBlocked = notice.Record("pin-blocked",
		"o código pessoal está bloqueado, tente mais tarde", "your pin is blocked, please try again later")
	sayPINChange = notice.Record("pin-change-required",
		"tem de alterar primeiro o seu código pessoal", "you must change your pin first")
)

// verify counts an attempt. When it fails, why has the text of the given refusal.
func (ch *change) verify(secret telephony.Secret, refusal notice.Notice) (why notice.Notice, ok bool) {
	pin := &ch.PIN
	if ch.now.Before(pin.BlockedUntil) {
		return refusal.Say(sayPINBlocked), false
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
	return refusal.Say(sayPINBlocked), false
}

// unlock is verify for everything but changing the PIN itself.
func (ch *change) unlock(secret telephony.Secret, refusal notice.Notice) (why notice.Notice, ok bool) {
	if ch.actor.Administrator {
		return why, true
	}
	if why, ok = ch.verify(secret, refusal); ok && ch.PIN.MustChange {
		return refusal.Say(sayPINChange), false
	}
	return why, ok
}

func changePIN(ch *change, c telephony.ChangePIN) telephony.Reply {
	if why, ok := ch.verify(c.Old, notice.Rejected); !ok {
		return refused(why)
	}
	pin, err := telephony.NewPIN(c.New)
	if err != nil || c.New != c.Again || ch.PIN.MustChange && c.New == c.Old {
		return refused(notice.Rejected)
	}
	ch.PIN = pin
	return ch.done(notice.Accepted, "PIN changed", telephony.AllBasics)
}
