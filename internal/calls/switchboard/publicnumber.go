package switchboard

import (
	"context"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// toPublicNumber gives a call that the site has no route for to the subscriber whose public number was dialled.
func (d Decider) toPublicNumber(ctx context.Context, a Arrived, dialled string) Decision {
	owner, err := d.ownerOf(ctx, d.Site.Plan.Canonical(dialled))
	switch {
	case err != nil:
		d.Log.Warn("cannot look a public number up", "error", err)
		return refusal(telephony.CauseTemporaryFailure, notice.Unavailable)
	case owner == "":
		return Decision{Release: true}
	default:
		return d.fromOutside(a.attemptAt(d.Site, string(owner)))
	}
}

// ownerOf returns nobody for a number that several share: only the site can say who answers that.
func (d Decider) ownerOf(ctx context.Context, public telephony.Number) (owner telephony.Number, err error) {
	candidates, err := d.Store.PublicCandidates(ctx, public)
	for _, number := range candidates {
		switch s, err := d.Store.Subscriber(ctx, number); {
		case err != nil:
			return "", err
		case s == nil || d.Site.Plan.Canonical(string(s.PublicNumber)) != public:
		case owner != "":
			d.Log.Warn("subscribers share a public number, which the PBX must route", "number", public)
			return "", nil
		default:
			owner = number
		}
	}
	return owner, err
}
