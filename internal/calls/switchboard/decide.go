package switchboard

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"slices"

	"telefonista/internal/flood"
	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
)

// Decider works out what a new call asks for. It touches no leg, so the
// switchboard and FastAGI share it.
type Decider struct {
	Site   *telephony.Site
	Store  Store
	Floods *flood.Gate
	Log    *slog.Logger
}

// Decision is what to do with a call. With none of Code, Route and Release, it
// is to give Notice: in a refusal if there is a Cause, and else after answering.
type Decision struct {
	// Caller is the subscriber who dialled, if one did.
	Caller *telephony.Subscriber
	// Code is a service code of Caller's.
	Code *mmi.Code
	// Route gives the verdict on a call from Party. It is asked apart, when the
	// caller's other calls are in view.
	Route func(telephony.Directory) (verdict telephony.Verdict, release bool)
	Party telephony.Party
	// Dialled is the number that the caller knows the call by.
	Dialled string
	// Release gives the call back to the PBX's dialplan, as none of our business.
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
	in, parseErr := d.Site.Codes.Parse(a.Dialled)
	if a.Truncated {
		in, parseErr = mmi.Input{}, mmi.ErrTooLong
	}
	if a.Entry == FromPhone && d.Floods.RefusesCall(a.Phone, in.Rest) {
		return refusal(telephony.CauseCongestion, notice.Notice{})
	}
	var by *telephony.Subscriber
	if a.Entry != FromOutside && a.Entry != FromGroup {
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
	case by == nil:
		return d.fromOutside(a.attemptAt(d.Site, in.Rest))
	default:
		return d.onBehalf(ctx, by, a, in.Rest)
	}
}

// unidentified lets only what needs no profile pass.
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
		return routed(attempt.Caller, func(dir telephony.Directory) telephony.Verdict { return d.Site.Deflect(dir, attempt, by, target) })
	case FromConsultation:
		return routed(d.Site.Party(by), func(dir telephony.Directory) telephony.Verdict { return d.Site.Place(dir, by, request) })
	default:
		party := d.transferred(ctx, a, attempt.Caller)
		return routed(party, func(dir telephony.Directory) telephony.Verdict { return d.Site.Transfer(dir, by, party, request) })
	}
}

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
	return strangerOn(d.Site, phone, id), nil
}

// strangerOn is a party that only its number can tell to be outside or not.
func strangerOn(site *telephony.Site, phone telephony.Phone, id telephony.CallerID) telephony.Party {
	party := site.OutsideParty(id, phone)
	party.Outside = party.Number == "" || site.Plan.Read(string(party.Number)).Outside()
	return party
}

// attemptAt returns the facts of a call that no subscriber is dialling.
func (a Arrived) attemptAt(site *telephony.Site, target string) telephony.Attempt {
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
func (d Decider) dialled(ctx context.Context, by *telephony.Subscriber, in mmi.Input, parseErr error, line telephony.Request) (decision Decision) {
	press, isLamp := telephony.PressLamp(in.Rest)
	switch {
	case errors.Is(parseErr, mmi.ErrTooLong):
		decision = refusal(telephony.CauseInvalidNumber, notice.BadInput)
	case parseErr != nil:
		decision.Notice = d.Site.Malformed(parseErr)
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

func (d Decider) place(ctx context.Context, by *telephony.Subscriber, in mmi.Input, line telephony.Request) Decision {
	caller := d.Site.Party(by)
	if verdict, isEmergency := d.Site.Emergency(caller, in.Rest); isEmergency {
		return routed(caller, func(telephony.Directory) telephony.Verdict { return verdict })
	}
	request, err := d.Site.Request(in)
	if err != nil {
		return Decision{Notice: d.Site.Malformed(err)}
	}
	request.Basic, request.Private = line.Basic, line.Private
	if code, asked := in.Prefix(mmi.OverrideBarring); asked {
		var result Decision
		if result, request.PastUserBarring = d.order(ctx, by, code); !request.PastUserBarring {
			return refusal(telephony.CauseRejected, result.Notice)
		}
	}
	decision := routed(caller, func(dir telephony.Directory) telephony.Verdict { return d.Site.Place(dir, by, request) })
	decision.Dialled = request.Target
	return decision
}

// Order carries out a code that concerns settings, and refuses any other.
func (d Decider) Order(ctx context.Context, by *telephony.Subscriber, code mmi.Code) Decision {
	decision, _ := d.order(ctx, by, code)
	return decision
}

func (d Decider) order(ctx context.Context, by *telephony.Subscriber, code mmi.Code) (decision Decision, accepted bool) {
	order, err := d.Site.Order(code)
	if errors.Is(err, telephony.ErrNotAnOrder) {
		return Decision{Notice: notice.Rejected}, false
	} else if err != nil {
		return Decision{Notice: d.Site.Malformed(err)}, false
	}
	if block, ok := order.Command.(telephony.Block); ok && block.Caller.Number == "" {
		if last, _ := d.Store.Last(ctx, LastIncoming(by.Number)); last != nil { // else it is refused
			order.Command = telephony.Block{Caller: last.Attempt.Caller}
		}
	}
	decision, accepted = d.run(ctx, by, order)
	d.Log.Info("code", "from", by.Number, "function", code.Function, "action", code.Action, "accepted", accepted)
	return decision, accepted
}

func (d Decider) run(ctx context.Context, by *telephony.Subscriber, order telephony.Order) (decision Decision, accepted bool) {
	reply, err := d.Site.Control(d.Store).Run(ctx, telephony.Actor{Subscriber: by, Door: telephony.ByKeypad}, order)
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
