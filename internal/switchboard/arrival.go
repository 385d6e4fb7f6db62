package switchboard

import (
	"cmp"
	"errors"

	"telefonista/internal/features"
	"telefonista/internal/keypad"
	"telefonista/internal/notice"
)

func (g *group) arrive(a Arrived) {
	l := g.addLeg(a.Leg)
	l.Inbound, l.Deaf = true, a.Basic == features.Fax || a.Entry == FromGroup
	in, err := g.site.Codes.Parse(a.Dialled)
	if a.Truncated {
		in, err = keypad.Input{}, keypad.ErrTooLong
	}
	if a.Entry == FromOutside && ticketPattern.MatchString(a.Dialled) {
		g.redeem(l, Ticket(a.Dialled))
		return
	} else if a.Entry == FromOutside || a.Entry == FromGroup {
		g.arriveFromOutside(l, a, in, err)
		return
	}
	if a.Entry == FromPhone && g.floods.RefusesCall(a.Phone, in.Rest) {
		g.dismiss(l, features.CauseCongestion, notice.Notice{})
		return
	}
	subscriber, storeErr := g.store.SubscriberAt(g.ctx, a.Phone)
	switch {
	case !g.check("identify the caller", storeErr):
		if a.Entry == FromPhone {
			l.Phone = a.Phone
		}
		g.dialUnidentified(l, g.site.OutsideParty(a.CallerID, a.Phone), in)
	case subscriber == nil:
		g.arriveFromOutside(l, a, in, err)
	case a.Entry != FromPhone:
		g.arriveOnBehalf(l, a, subscriber, in, err)
	default:
		g.assign(l, subscriber, a.Phone)
		g.dialled(l, subscriber, in, err, features.Request{Basic: a.Basic, Private: a.CallerID.Withheld})
	}
}

// dialUnidentified lets only what needs no profile pass.
func (g *group) dialUnidentified(l *leg, caller features.Party, in keypad.Input) {
	if verdict, isEmergency := g.site.Emergency(caller, in.Rest); isEmergency {
		g.carryOut(g.newCall(l, caller), verdict, nil)
		return
	}
	g.dismiss(l, features.CauseTemporaryFailure, notice.Unavailable)
}

// arriveFromOutside serves a caller who is no subscriber, and so can use no code.
func (g *group) arriveFromOutside(l *leg, a Arrived, in keypad.Input, parseErr error) {
	if parseErr != nil || !in.IsPlain() {
		g.dismiss(l, features.CauseRejected, notice.Notice{})
		return
	}
	attempt := a.AttemptAt(g.site, in.Rest)
	world := g.world(l.ID)
	verdict := g.site.Arrive(world, attempt)
	if verdict.Action == features.Dial && len(verdict.Attempt.Diversions) == len(attempt.Diversions) {
		// Only the dialplan knows where this caller may go.
		g.release(l)
		return
	}
	g.carryOut(g.newCall(l, attempt.Caller), verdict, world)
}

// arriveOnBehalf puts a leg that the PBX made for a subscriber through that
// subscriber's checks.
func (g *group) arriveOnBehalf(l *leg, a Arrived, by *features.Subscriber, in keypad.Input, parseErr error) {
	if parseErr != nil || !in.IsPlain() {
		g.dismiss(l, features.CauseRejected, notice.Notice{})
		return
	}
	attempt, world := a.AttemptAt(g.site, in.Rest), g.world(l.ID)
	c := g.newCall(l, attempt.Caller)
	if a.Entry == FromRedirect {
		g.carryOut(c, g.site.Deflect(world, attempt, by, in.Rest), world)
		return
	}
	g.carryOut(c, g.site.Transfer(world, by, attempt.Caller, features.Request{Target: in.Rest, Basic: a.Basic}), world)
}

// AttemptAt returns the facts of a call that no subscriber is dialling.
func (a Arrived) AttemptAt(site *features.Site, target string) features.Attempt {
	caller := site.OutsideParty(a.CallerID, a.Phone)
	// Behind the PBX's own dialplan, only the number can tell.
	fromTrunk := a.Entry == FromOutside && a.Phone != ""
	caller.Outside = fromTrunk || a.Entry != FromPhone && (caller.Number == "" || site.Plan.Read(string(caller.Number)).Outside())
	attempt := site.OutsideAttempt(caller, a.Phone, target, a.Basic, a.Diversions)
	if a.Attempt != nil {
		attempt = *a.Attempt
		attempt.Target = target
	}
	attempt.ViaGroup = a.Entry == FromGroup
	return attempt
}

// dialled acts on what a subscriber dialled. Line holds what the leg itself
// says about the call.
func (g *group) dialled(l *leg, by *features.Subscriber, in keypad.Input, parseErr error, line features.Request) {
	press, isLamp := features.PressLamp(in.Rest)
	switch {
	case errors.Is(parseErr, keypad.ErrTooLong):
		g.dismiss(l, features.CauseInvalidNumber, notice.BadInput)
	case parseErr != nil:
		g.reply(l, features.Malformed(parseErr))
	case in.Code != nil && !in.Code.DialsAbbreviated():
		g.code(l, by, *in.Code)
	case isLamp && in.IsPlain():
		g.reply(l, g.carry(by, press).Notice)
	case in.IsForeign() && l.Stage == Trying:
		g.release(l)
	default:
		g.gather([]features.Phone{l.Phone}, func(g *group) {
			if _, attending := g.foreground(l); g.leg(l.ID) != nil && !attending {
				g.place(l, by, in, line)
			}
		})
	}
}

// place starts a subscriber's call.
func (g *group) place(l *leg, by *features.Subscriber, in keypad.Input, line features.Request) {
	request, err := g.site.Request(in)
	request.Basic, request.Private = line.Basic, line.Private
	l.Deaf = l.Deaf || by.FaxLine
	if verdict, isEmergency := g.site.Emergency(g.site.Party(by), in.Rest); isEmergency {
		g.carryOut(g.newCall(l, g.site.Party(by)), verdict, nil)
		return
	}
	if err != nil {
		g.reply(l, features.Malformed(err))
		return
	}
	if code, asked := in.Prefix(keypad.OverrideBarring); asked {
		reply := g.order(by, code)
		if request.PastUserBarring = reply.Accepted; !reply.Accepted {
			g.dismiss(l, features.CauseRejected, reply.Notice)
			return
		}
	}
	// The call comes first, so that subscribers who call themselves are busy.
	c, world := g.newCall(l, g.site.Party(by)), g.world(l.ID)
	c.InBand = len(g.placesAt(l.Phone)) > 1
	verdict := g.site.Place(world, by, request)
	c.caller().Party = verdict.Attempt.Caller
	c.caller().Sees = Display{Number: g.site.Plan.Canonical(cmp.Or(request.Target, verdict.Attempt.Target))}
	g.carryOut(c, verdict, world)
}

// release gives a leg back to the PBX's own dialplan.
func (g *group) release(l *leg) {
	if g.check("release a call", g.pbx.Release(g.ctx, l.ID)) {
		g.forget(l)
	}
}
