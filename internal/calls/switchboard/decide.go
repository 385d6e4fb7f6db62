package switchboard

import (
	"cmp"
	"context"
	"log/slog"
	"slices"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
	"telefonista/internal/telephony/numbering"
)

// Decider works out what a new call asks for. It touches no leg, so the
// switchboard and FastAGI share it.
type Decider struct {
	Site    *telephony.Site
	Store   Store
	Limiter *RateLimiter
	Log     *slog.Logger
}

// Decision is what to do with a call. If none of Code, Route and Release is set, the caller
// is given Notice: with a refusal if Cause is set, and else after an answer.
type Decision struct {
	// Caller is the subscriber who dialled, if one did.
	Caller *telephony.Subscriber
	// Code is a service code of Caller's.
	Code *mmi.Code
	// Route gives the verdict on a call from Party. It is called later, in the call set that has
	// the caller's other calls.
	Route func(telephony.Directory) (verdict telephony.Verdict, release bool)
	Party telephony.Party
	// Release gives the call back to the PBX's dialplan, as no service applies to it.
	Release bool

	Cause  telephony.Cause
	Notice notice.Notice
	// Changed is the subscriber whose settings the call has changed, and Tells are for their phones.
	Changed telephony.Number
	Tells   []telephony.Tell
}

func refusal(cause telephony.Cause, why notice.Notice) Decision {
	return Decision{Cause: cause, Notice: why}
}

func routed(from telephony.Party, route func(telephony.Directory) telephony.Verdict) Decision {
	return Decision{Party: from, Route: func(dir telephony.Directory) (telephony.Verdict, bool) { return route(dir), false }}
}

// Decide reads a call that has come from the PBX's dialplan.
func (d Decider) Decide(ctx context.Context, a Arrived) Decision {
	in, parseErr := d.Site.Codes.Parse(numbering.Dialled(a.Dialled))
	if a.Truncated {
		in, parseErr = mmi.Input{}, mmi.ErrTooLong
	}
	if a.Entry == FromPhone && d.Limiter.RefusesCall(a.Phone, in.Rest) {
		return refusal(telephony.CauseCongestion, notice.Notice{})
	}
	var by *telephony.Subscriber
	if a.Entry != FromOutside && a.Entry != FromRingGroup {
		var err error
		if by, err = d.Store.SubscriberAt(ctx, a.Phone); err != nil {
			d.Log.Warn("cannot identify the caller", "error", err)
			return d.unidentified(d.Site.OutsideParty(a.CallerID, a.Phone), in)
		}
	}
	switch {
	case by != nil && a.Entry == FromPhone:
		return d.dialled(ctx, by, in, parseErr, telephony.Request{Basic: a.Basic, Private: a.CallerID.Withheld})
	case parseErr != nil || !in.IsPlain(): // only a subscriber's own phone can use a code
		return refusal(telephony.CauseRejected, notice.Notice{})
	case a.Unrouted:
		return d.toPublicNumber(ctx, a, in.Rest)
	case by == nil:
		return d.fromOutside(a.attemptAt(d.Site, in.Rest))
	default:
		return d.onBehalf(ctx, by, a, in.Rest)
	}
}

// unidentified handles a caller whose profile cannot be read: only emergency calls pass.
func (d Decider) unidentified(caller telephony.Party, in mmi.Input) Decision {
	if verdict, isEmergency := d.Site.Emergency(caller, in.Rest); isEmergency {
		return routed(caller, func(telephony.Directory) telephony.Verdict { return verdict })
	}
	return refusal(telephony.CauseTemporaryFailure, notice.Unavailable)
}

func (d Decider) fromOutside(attempt telephony.Attempt) Decision {
	return Decision{Party: attempt.Caller, Route: func(dir telephony.Directory) (telephony.Verdict, bool) {
		v := d.Site.Arrive(dir, attempt)
		// Unless a subscriber sent it on, only the dialplan knows where this caller may go.
		return v, v.Action == telephony.Dial && len(v.Attempt.Diversions) == len(attempt.Diversions)
	}}
}

// onBehalf puts a leg that the PBX made for a subscriber through that subscriber's checks.
func (d Decider) onBehalf(ctx context.Context, by *telephony.Subscriber, a Arrived, target string) Decision {
	attempt, request := a.attemptAt(d.Site, target), telephony.Request{Target: target, Basic: a.Basic}
	switch a.Entry {
	case FromRedirect:
		return routed(attempt.Caller, func(dir telephony.Directory) telephony.Verdict {
			return d.Site.Redirect(dir, attempt, by, target, !a.NeverRang)
		})
	case FromConsultation:
		return routed(d.Site.Party(by), func(dir telephony.Directory) telephony.Verdict { return d.Site.Place(dir, by, request) })
	default:
		party := d.transferred(ctx, a, attempt.Caller)
		return routed(party, func(dir telephony.Directory) telephony.Verdict { return d.Site.Transfer(dir, by, party, request) })
	}
}

// DialOut describes the leg for a verdict that the PBX's dialplan is to dial.
func (d Decider) DialOut(ctx context.Context, v *telephony.Verdict) Dial {
	dial := Dial{Target: v.Attempt.Target, Outside: v.Outside, Attempt: v.Attempt}
	dial.Caller, dial.Diversions = d.Site.Presented(v)
	if diverting := slices.IndexFunc(v.Attempt.Diversions, func(d telephony.Diversion) bool { return d.By.Subscriber }); diverting >= 0 && v.Outside {
		dial.Callee = v.Attempt.Diversions[diverting].By.Number
	}
	// Inside the site a call that was sent on stays its caller's.
	if payer := cmp.Or(v.Attempt.Payer(), &v.Attempt.Caller); payer.Subscriber && (v.Outside || v.Attempt.Payer() == nil) {
		dial.Payer, _ = d.Store.Subscriber(ctx, payer.Number) // without it the site's rules find no rights
	}
	return dial
}
