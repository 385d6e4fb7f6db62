package switchboard

import (
	"context"

	"telefonista/internal/telephony"
)

// transferred identifies the party that a transfer has sent here on its own channel.
func (d Decider) transferred(ctx context.Context, a Arrived, otherwise telephony.Party) telephony.Party {
	if a.Transferee == "" {
		return otherwise
	}
	party, _ := d.identify(ctx, a.Transferee, a.CallerID)
	return party
}

// identify says who is on a channel that did not come to us as a call. The
// subscriber is nil for anybody else.
func (d Decider) identify(ctx context.Context, phone telephony.Phone, id telephony.CallerID) (telephony.Party, *telephony.Subscriber) {
	if phone != "" {
		if s, err := d.Store.SubscriberAt(ctx, phone); err != nil {
			d.Log.Warn("cannot identify a party", "error", err)
		} else if s != nil {
			party := d.Site.Party(s)
			party.Withheld = id.Withheld
			return party, s
		}
	}
	return unknownParty(d.Site, phone, id), nil
}

// unknownParty describes a party who is no subscriber. Its number decides whether it is outside.
func unknownParty(site *telephony.Site, phone telephony.Phone, id telephony.CallerID) telephony.Party {
	party := site.OutsideParty(id, phone)
	party.Outside = party.Number == "" || site.Plan.Read(string(party.Number)).Outside()
	return party
}

// attemptAt returns the facts of a call that no subscriber is dialling.
func (a Arrived) attemptAt(site *telephony.Site, target string) telephony.Attempt {
	caller := unknownParty(site, a.Phone, a.CallerID)
	fromTrunk := a.Entry == FromOutside && a.Phone != ""
	caller.Outside = fromTrunk || caller.Outside && a.Entry != FromPhone
	attempt := site.OutsideAttempt(caller, a.Phone, target, a.Basic, a.Diversions)
	if a.Attempt != nil {
		attempt = *a.Attempt
		attempt.Target = target
	}
	attempt.ViaGroup = a.Entry == FromRingGroup || a.Entry == FromRedirect && attempt.ViaGroup
	return attempt
}
