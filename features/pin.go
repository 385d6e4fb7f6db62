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
		Name: string(mmi.ChangePIN), Digits: "03",
		Activate: &Procedure{Fields: []string{"PIN", "PIN2", "PIN2"}, read: func(f *fields) telephony.Order {
			old := telephony.Secret(f.next())
			f.expect(old == "" || old.WellFormed())
			return telephony.Order{Command: telephony.ChangePIN{Old: old, New: f.pin(f.next()), Again: f.pin(f.next())}}
		}},
	}},
	commands: []handler{handle(changePIN)},
}

var (
	sayPINBlocked = notice.Record("pin-blocked",
		"o código pessoal está bloqueado, tente mais tarde", "your pin is blocked, please try again later")
	sayNoPIN = notice.Record("pin-not-set",
		"ainda não tem código pessoal, pode escolher um com o serviço", "you have no pin yet, you can choose one with service")
	sayPINChange = notice.Record("pin-change-required",
		"tem de alterar primeiro o seu código pessoal", "you must change your pin first")
)

// verify counts an attempt. When it fails, why has the text of the given refusal.
func (ch *change) verify(secret telephony.Secret, refusal notice.Notice) (why telephony.Reply, ok bool) {
	pin := &ch.PIN
	if ch.now.Before(pin.BlockedUntil) {
		return refused(refusal.Say(sayPINBlocked), telephony.ReasonPINBlocked), false
	}
	if pin.Matches(secret) {
		pin.Failures, pin.BlockedUntil = 0, time.Time{}
		return why, true
	}
	if pin.Failures++; pin.Failures < ch.site.Limits.PINAttempts {
		return refused(refusal, telephony.ReasonWrongPIN), false
	}
	pin.Failures, pin.BlockedUntil = 0, ch.now.Add(ch.site.Timers.PINBlock)
	ch.record("blocked after wrong PINs")
	return refused(refusal.Say(sayPINBlocked), telephony.ReasonPINBlocked), false
}

// unlock is verify for everything but changing the PIN itself.
func (ch *change) unlock(secret telephony.Secret, refusal notice.Notice) (why telephony.Reply, ok bool) {
	if ch.actor.Administrator {
		return why, true
	}
	if ch.mayChooseFirstPIN() {
		return refused(refusal.Say(sayNoPIN).Say(notice.Spell(ch.site.Codes.Digits(mmi.ChangePIN))...), telephony.ReasonPINNeeded), false
	}
	if why, ok = ch.verify(secret, refusal); ok && ch.PIN.MustChange {
		return refused(refusal.Say(sayPINChange), telephony.ReasonPINNeeded), false
	}
	return why, ok
}

// mayChooseFirstPIN is EN 301 001-1, 5.1. A first PIN must not lift barring that
// somebody else has set, or can set, for this number.
func (ch *change) mayChooseFirstPIN() bool {
	barred := len(ch.Barring.Programs(telephony.Outgoing, telephony.AllBasics)) + len(ch.Barring.Programs(telephony.Incoming, telephony.AllBasics))
	return ch.PIN.Hash == nil && barred == 0 && len(ch.FixedBy()) == 1
}

func changePIN(ch *change, c telephony.ChangePIN) telephony.Reply {
	if c.Old != "" || !ch.mayChooseFirstPIN() {
		if why, ok := ch.verify(c.Old, notice.Rejected); !ok {
			return why
		}
	}
	pin, err := telephony.NewPIN(c.New)
	if err != nil || c.New != c.Again || ch.PIN.MustChange && c.New == c.Old {
		return rejected(telephony.ReasonBadNewPIN)
	}
	ch.PIN = pin
	return ch.done(notice.Accepted, "PIN changed", telephony.AllBasics)
}
