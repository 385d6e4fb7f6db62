package switchboard

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"slices"

	"telefonista/internal/features"
	"telefonista/internal/flood"
	"telefonista/internal/keypad"
	"telefonista/internal/notice"
)

// Decider works out what a new call asks for. It touches no leg, so the
// switchboard and FastAGI share it.
type Decider struct {
	Site   *features.Site
	Store  Store
	Floods *flood.Gate
	Log    *slog.Logger
}

// Decision is what to do with a call. With none of Code, Route and Release, it
// is to give Notice: in a refusal if there is a Cause, and else after answering.
type Decision struct {
	// Caller is the subscriber who dialled, if one did.
	Caller *features.Subscriber
	// Code is a service code of Caller's.
	Code *keypad.Code
	// Route gives the verdict on a call from Party. It is asked apart, when the
	// caller's other calls are in view.
	Route func(features.Directory) (verdict features.Verdict, release bool)
	Party features.Party
	// Dialled is the number that the caller knows the call by.
	Dialled string
	// Release gives the call back to the PBX's dialplan, as none of our business.
	Release bool

	Cause  features.Cause
	Notice notice.Notice
	// Changed is the subscriber whose settings the call has changed, and Tells are for their phones.
	Changed features.Number
	Tells   []features.Tell
}

func refusal(cause features.Cause, why notice.Notice) Decision {
	return Decision{Cause: cause, Notice: why}
}

func routed(from features.Party, route func(features.Directory) features.Verdict) Decision {
	return Decision{Party: from, Route: func(dir features.Directory) (features.Verdict, bool) { return route(dir), false }}
}

// Decide reads a call that has come from the PBX's dialplan.
func (d Decider) Decide(ctx context.Context, a Arrived) Decision {
	in, parseErr := d.Site.Codes.Parse(a.Dialled)
	if a.Truncated {
		in, parseErr = keypad.Input{}, keypad.ErrTooLong
	}
	if a.Entry == FromPhone && d.Floods.RefusesCall(a.Phone, in.Rest) {
		return refusal(features.CauseCongestion, notice.Notice{})
	}
	var by *features.Subscriber
	if a.Entry != FromOutside && a.Entry != FromGroup {
		var err error
		if by, err = d.Store.SubscriberAt(ctx, a.Phone); err != nil {
			d.Log.Warn("cannot identify the caller", "error", err)
			return d.unidentified(d.Site.OutsideParty(a.CallerID, a.Phone), in)
		}
	}
	switch {
	case by != nil && a.Entry == FromPhone:
		return d.dialled(ctx, by, in, parseErr, features.Request{Basic: a.Basic, Private: a.CallerID.Withheld})
	case parseErr != nil || !in.IsPlain(): // only a subscriber's own phone can use a code
		return refusal(features.CauseRejected, notice.Notice{})
	case by == nil:
		return d.fromOutside(a.attemptAt(d.Site, in.Rest))
	default:
		return d.onBehalf(ctx, by, a, in.Rest)
	}
}

// unidentified lets only what needs no profile pass.
func (d Decider) unidentified(caller features.Party, in keypad.Input) Decision {
	if verdict, isEmergency := d.Site.Emergency(caller, in.Rest); isEmergency {
		return routed(caller, func(features.Directory) features.Verdict { return verdict })
	}
	return refusal(features.CauseTemporaryFailure, notice.Unavailable)
}

func (d Decider) fromOutside(attempt features.Attempt) Decision {
	return Decision{Party: attempt.Caller, Route: func(dir features.Directory) (features.Verdict, bool) {
		v := d.Site.Arrive(dir, attempt)
		// Unless a subscriber sent it on, only the dialplan knows where this caller may go.
		return v, v.Action == features.Dial && len(v.Attempt.Diversions) == len(attempt.Diversions)
	}}
}

// onBehalf puts a leg that the PBX made for a subscriber through that subscriber's checks.
func (d Decider) onBehalf(ctx context.Context, by *features.Subscriber, a Arrived, target string) Decision {
	attempt, request := a.attemptAt(d.Site, target), features.Request{Target: target, Basic: a.Basic}
	switch a.Entry {
	case FromRedirect:
		return routed(attempt.Caller, func(dir features.Directory) features.Verdict { return d.Site.Deflect(dir, attempt, by, target) })
	case FromConsultation:
		return routed(d.Site.Party(by), func(dir features.Directory) features.Verdict { return d.Site.Place(dir, by, request) })
	default:
		party := d.transferred(ctx, a, attempt.Caller)
		return routed(party, func(dir features.Directory) features.Verdict { return d.Site.Transfer(dir, by, party, request) })
	}
}

// transferred identifies the party that a transfer has sent here on its own channel.
func (d Decider) transferred(ctx context.Context, a Arrived, otherwise features.Party) features.Party {
	if a.Transferee == "" {
		return otherwise
	}
	party, _ := d.identify(ctx, a.Transferee, a.CallerID)
	return party
}

// identify says who is on a channel that did not come to us as a call. The
// subscriber is nil for anybody else.
func (d Decider) identify(ctx context.Context, phone features.Phone, id features.CallerID) (features.Party, *features.Subscriber) {
	if phone != "" {
		if s, err := d.Store.SubscriberAt(ctx, phone); err != nil {
			d.Log.Warn("cannot identify a party", "error", err)
		} else if s != nil {
			party := d.Site.Party(s)
			party.Withheld = id.Withheld
			return party, s
		}
	}
	return strangerOn(d.Site, phone, id), nil
}

// strangerOn is a party that only its number can tell to be outside or not.
func strangerOn(site *features.Site, phone features.Phone, id features.CallerID) features.Party {
	party := site.OutsideParty(id, phone)
	party.Outside = party.Number == "" || site.Plan.Read(string(party.Number)).Outside()
	return party
}

// attemptAt returns the facts of a call that no subscriber is dialling.
func (a Arrived) attemptAt(site *features.Site, target string) features.Attempt {
	caller := strangerOn(site, a.Phone, a.CallerID)
	fromTrunk := a.Entry == FromOutside && a.Phone != ""
	caller.Outside = fromTrunk || caller.Outside && a.Entry != FromPhone
	attempt := site.OutsideAttempt(caller, a.Phone, target, a.Basic, a.Diversions)
	if a.Attempt != nil {
		attempt = *a.Attempt
		attempt.Target = target
	}
	attempt.ViaGroup = a.Entry == FromGroup
	return attempt
}

// dialled reads what a subscriber dialled. Line holds what the leg itself says about the call.
func (d Decider) dialled(ctx context.Context, by *features.Subscriber, in keypad.Input, parseErr error, line features.Request) (decision Decision) {
	press, isLamp := features.PressLamp(in.Rest)
	switch {
	case errors.Is(parseErr, keypad.ErrTooLong):
		decision = refusal(features.CauseInvalidNumber, notice.BadInput)
	case parseErr != nil:
		decision.Notice = features.Malformed(parseErr)
	case in.Code != nil && !in.Code.DialsAbbreviated():
		decision.Code = in.Code
	case isLamp && in.IsPlain():
		decision, _ = d.run(ctx, by, press)
	case in.IsForeign() && !line.AtDialTone:
		decision.Release = true
	default:
		decision = d.place(ctx, by, in, line)
	}
	decision.Caller = by
	return decision
}

func (d Decider) place(ctx context.Context, by *features.Subscriber, in keypad.Input, line features.Request) Decision {
	caller := d.Site.Party(by)
	if verdict, isEmergency := d.Site.Emergency(caller, in.Rest); isEmergency {
		return routed(caller, func(features.Directory) features.Verdict { return verdict })
	}
	request, err := d.Site.Request(in)
	if err != nil {
		return Decision{Notice: features.Malformed(err)}
	}
	request.Basic, request.Private = line.Basic, line.Private
	if code, asked := in.Prefix(keypad.OverrideBarring); asked {
		var result Decision
		if result, request.PastUserBarring = d.order(ctx, by, code); !request.PastUserBarring {
			return refusal(features.CauseRejected, result.Notice)
		}
	}
	decision := routed(caller, func(dir features.Directory) features.Verdict { return d.Site.Place(dir, by, request) })
	decision.Dialled = request.Target
	return decision
}

// Order carries out a code that concerns settings, and refuses any other.
func (d Decider) Order(ctx context.Context, by *features.Subscriber, code keypad.Code) Decision {
	decision, _ := d.order(ctx, by, code)
	return decision
}

func (d Decider) order(ctx context.Context, by *features.Subscriber, code keypad.Code) (decision Decision, accepted bool) {
	order, err := d.Site.Order(code)
	if errors.Is(err, features.ErrNotAnOrder) {
		return Decision{Notice: notice.Rejected}, false
	} else if err != nil {
		return Decision{Notice: features.Malformed(err)}, false
	}
	if block, ok := order.Command.(features.Block); ok && block.Caller.Number == "" {
		if last, _ := d.Store.Last(ctx, LastIncoming(by.Number)); last != nil { // else it is refused
			order.Command = features.Block{Caller: last.Attempt.Caller}
		}
	}
	decision, accepted = d.run(ctx, by, order)
	d.Log.Info("code", "from", by.Number, "function", code.Function, "action", code.Action, "accepted", accepted)
	return decision, accepted
}

func (d Decider) run(ctx context.Context, by *features.Subscriber, order features.Order) (decision Decision, accepted bool) {
	reply, err := features.Desk{Site: d.Site, Store: d.Store}.Run(ctx, features.Actor{Subscriber: by, Door: features.ByKeypad}, order)
	if err != nil {
		d.Log.Warn("cannot store a change", "error", err)
	}
	decision = Decision{Notice: reply.Notice, Tells: reply.Tells}
	if reply.Accepted {
		decision.Changed = cmp.Or(order.For, by.Number)
	}
	return decision, reply.Accepted
}

// DialOut describes the leg for a verdict that the PBX's dialplan is to dial.
func (d Decider) DialOut(ctx context.Context, v *features.Verdict) Dial {
	dial := Dial{Target: v.Attempt.Target, Outside: v.Outside, Attempt: v.Attempt}
	dial.Caller, dial.Diversions = d.Site.Presented(v)
	if diverting := slices.IndexFunc(v.Attempt.Diversions, func(d features.Diversion) bool { return d.By.Subscriber }); diverting >= 0 && v.Outside {
		dial.Callee = v.Attempt.Diversions[diverting].By.Number
	}
	// Inside the site a call that was sent on stays its caller's.
	if payer := cmp.Or(v.Attempt.Payer(), &v.Attempt.Caller); payer.Subscriber && (v.Outside || v.Attempt.Payer() == nil) {
		dial.Payer, _ = d.Store.Subscriber(ctx, payer.Number) // without it the site's rules find no rights
	}
	return dial
}
