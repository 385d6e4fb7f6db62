package switchboard

import (
	"errors"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// message is a text for phones, outside any call.
type message struct {
	phones []telephony.Phone
	text   string
	// near is a leg by which the PBX may find the phones, if it still has it.
	near LegID
}

// deliveryOf chooses how a notice's text goes to a leg. The PBX is asked about
// a phone only for its first text, which an ordinary call does not have.
func (nt *notifier) deliveryOf(l *leg, n notice.Notice) telephony.Delivery {
	switch {
	case n.IsZero() || !l.showsTexts():
		return telephony.Delivery{}
	case !l.Messages || !nt.site.Texts.Once:
		return telephony.Delivery{Display: true, Message: l.Messages}
	}
	if l.terminal == (telephony.Terminal{}) {
		var err error
		l.terminal, err = nt.pbx.Terminal(nt.ctx, l.ID)
		nt.check("read a phone's headers", err)
	}
	return nt.site.Texts.DeliveryTo(l.terminal, l.Stage == Up)
}

func (nt *notifier) message(l *leg, n notice.Notice) {
	nt.outbox = append(nt.outbox, message{[]telephony.Phone{l.Phone}, n.Text(l.Language), l.ID})
}

// repeatLabel sends a callee the text that stands before the caller's name.
// Every phone shows that name, so it is not sent where texts go once.
func (nt *notifier) repeatLabel(callee *telephony.Subscriber, label string) {
	if label != "" && callee.Messages && !nt.site.Texts.Once {
		nt.outbox = append(nt.outbox, message{phones: callee.Phones, text: label})
	}
}

func (nt *notifier) tell(tells ...telephony.Tell) {
	for _, tell := range tells {
		nt.outbox = append(nt.outbox, message{phones: tell.To.Phones, text: tell.Notice.Text(nt.site.Language(tell.To))})
	}
}

func (nt *notifier) sendMessages() {
	for _, m := range nt.outbox {
		found, err := nt.pbx.Locate(nt.ctx, m.phones, m.near)
		if errors.Is(err, ErrGone) && m.near != "" {
			found, err = nt.pbx.Locate(nt.ctx, m.phones, "")
		}
		nt.check("locate phones", err)
		for _, device := range found.Devices {
			nt.check("send a message", nt.pbx.Message(nt.ctx, device, m.text))
		}
	}
	nt.outbox = nil
}
