package switchboard

import (
	"cmp"
	"errors"
	"log/slog"
	"slices"
	"time"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// group is the calls that share a subscriber, with their legs.
type group struct {
	*Board
	mailbox
	// seated lists the group's keys in Board.seats, and shares their mutex.
	seated []telephony.Phone

	// The rest belongs to the step that is running.
	state
	id      GroupID
	log     *slog.Logger
	alarm   *time.Timer
	began   time.Time
	errands []errand
	// outbox holds the messages to send once the calls have been served.
	outbox []message
	saved  []byte
	// savedCarrying is true if the saved state has a leg that is not watched.
	savedCarrying bool
}

func (g *group) handle(event Event) {
	switch event := event.(type) {
	case Arrived:
		g.arrive(event)
		return
	case Offered:
		g.offered(event)
		return
	case Connected:
		g.connected(event)
		return
	}
	if replaced, ok := event.(Replaced); ok && replaced.By != "" {
		g.addLeg(replaced.By).Stage = Up // and hung up, unless it gets a use
	}
	l := g.leg(event.about())
	if l == nil {
		return
	} else if l.Watched {
		g.handleWatched(l, event)
		return
	}
	switch event := event.(type) {
	case Progressed:
		g.progressed(l, event.Stage)
	case Redirected:
		g.redirected(l, event.Target)
	case Ended:
		g.ended(l, event.Cause)
	case Keyed:
		g.keyed(l, event.Key)
	case PutAside:
		g.putAside(l, event.Aside)
	case Referred:
		g.referred(l, event.Target)
	case Replaced:
		g.replaced(l, event)
	case Played:
		l.played(event)
	}
}

// addLeg indexes a leg before the PBX can say anything about it.
func (g *group) addLeg(id LegID) *leg {
	l := &leg{ID: id, Language: g.site.Language(nil)}
	g.Legs = append(g.Legs, l)
	g.mu.Lock()
	defer g.mu.Unlock()
	g.legs[id] = g
	return l
}

// assign makes a leg a subscriber's own.
func (g *group) assign(l *leg, owner *telephony.Subscriber, phone telephony.Phone) {
	l.Owner, l.Phone, l.Messages, l.Language = owner.Number, phone, owner.Messages, g.site.Language(owner)
	l.Notices, l.restricted = owner.CallNotices, g.site.Restricts(owner)
}

// forget drops a leg that the PBX no longer has for us.
func (g *group) forget(l *leg) {
	g.Legs = without(g.Legs, l)
	for _, r := range g.Rooms {
		for i := range r.Members {
			if r.Members[i].Leg == l.ID {
				r.Members[i].Gone = true
			}
		}
	}
	if l.Charge != nil {
		g.charges.release(l.ID)
	}
	g.unindex(l.ID)
}

// unindex stops the events of those legs that the group does not have.
func (g *group) unindex(ids ...LegID) {
	g.mu.Lock()
	defer g.mu.Unlock()
	for _, id := range ids {
		if g.legs[id].is(g) && g.leg(id) == nil {
			delete(g.legs, id)
		}
	}
}

func (g *group) newCall(l *leg, caller telephony.Party) *call {
	c := &call{ID: newID(), Ends: []*end{{Leg: l.ID, Party: caller}}}
	g.Calls = append(g.Calls, c)
	return c
}

func (g *group) ended(l *leg, cause telephony.Cause) {
	g.forget(l)
	if c, o := g.offerOf(l); o != nil {
		g.legFailed(c, o, l, cause)
		return
	}
	for _, p := range g.placesOn(l) {
		switch {
		case !g.has(p.call):
		case l.Owner != "" && p.owed():
			p.call.Ends = without(p.call.Ends, p.end)
			g.ringBack(p.call, l.Owner)
		default:
			g.withdraw(p, cmp.Or(cause, telephony.CauseNormal))
		}
	}
}

// withdraw takes a party out of a call. Only a conference can go on without it.
func (g *group) withdraw(p place, cause telephony.Cause) {
	if p.Conferee != 0 {
		g.removeConferee(p, notice.OtherPartyLeft)
		g.notifyEnd(p.call.owner(), notice.PartyLeft(p.Conferee))
		return
	}
	g.clear(p.call, cause, notice.Notice{})
}

// clear ends a call, telling its parties why. Their legs go when they have
// heard it, unless they carry other calls.
func (g *group) clear(c *call, cause telephony.Cause, why notice.Notice) {
	g.drop(c)
	if c.Recalled {
		g.recallFailed(c)
	}
	for _, o := range c.Offers {
		for _, id := range o.Legs {
			if l := g.leg(id); l != nil && cause == telephony.CauseAnsweredElse {
				l.Cause = cause // so that its phone counts no missed call
			}
		}
	}
	for _, e := range c.Ends {
		if l := g.leg(e.Leg); l != nil {
			g.dismiss(l, cause, why)
		}
	}
}

// dismiss gives a leg its last notice and its cause.
func (g *group) dismiss(l *leg, cause telephony.Cause, why notice.Notice) {
	if why.IsZero() && g.atDialTone(l) {
		why = notice.CallHeld // a reminder of the call that remains
	}
	l.Speech = nil
	g.notify(l, why)
	if !g.inUse(l) {
		l.Cause = cause
	}
}

// abandon hangs up everything, without relying on the state being sound.
func (g *group) abandon() {
	g.Calls, g.Visits, g.errands, g.outbox = nil, nil, nil, nil
	for _, l := range slices.Clone(g.Legs) {
		l.Cause, l.Speech, l.dialling = telephony.CauseTemporaryFailure, nil, ""
	}
	g.settle()
}

// check logs a failed request. A leg that has just ended is no failure.
func (g *group) check(what string, err error) (ok bool) {
	if err != nil && !errors.Is(err, ErrGone) {
		g.log.Warn("cannot "+what, "error", err)
	}
	return err == nil
}
