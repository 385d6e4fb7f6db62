package switchboard

import (
	"runtime/debug"
	"slices"
	"time"

	"telefonista/internal/calls/metrics"
	"telefonista/internal/telephony"
)

// step is one piece of a group's work. It is handed the group that runs it,
// which after a merge is not the one that it was posted to.
type step func(*group)

// mailbox runs a group's steps in order. It has a goroutine only while it has
// work. The board's mutex guards it.
type mailbox struct {
	queue   []step
	running bool
	// heir is the group that this one has merged into.
	heir *group
	// bequests are what merged groups have left, not yet taken in.
	bequests []bequest
}

type bequest struct {
	state
	errands []errand
	outbox  []message
}

func (b *Board) newGroup(id GroupID) *group {
	g := &group{Board: b, id: id, log: b.log.With("call", id)}
	g.alarm = time.AfterFunc(time.Hour, func() { g.post((*group).expire) })
	g.alarm.Stop()
	b.groups[id] = g
	metrics.Groups.Set(float64(len(b.groups)))
	return g
}

func (g *group) post(s step) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.postLocked(s)
}

// is tells whether a group, which may be nil, is another or has merged into it.
func (g *group) is(other *group) bool {
	for g != nil && g != other {
		g = g.heir
	}
	return g != nil
}

func (g *group) postLocked(steps ...step) {
	for g.heir != nil {
		g = g.heir
	}
	if g.closed && !g.running {
		return
	}
	g.queue = append(g.queue, steps...)
	metrics.QueuedSteps.Add(float64(len(steps)))
	if !g.running {
		g.running = true
		g.working.Go(g.run)
	}
}

func (g *group) run() {
	for s := g.next(); s != nil; s = g.next() {
		if g.inCharge() {
			g.began = time.Now()
			g.perform(s)
		}
	}
}

// perform confines a bug to the calls that met it.
func (g *group) perform(s step) {
	defer func() {
		if fault := recover(); fault != nil {
			g.log.Error("panic: clearing the calls of this group", "fault", fault, "stack", string(debug.Stack()))
			g.abandon()
		}
	}()
	s(g)
	g.settle()
}

// next returns the next step, or nil when the goroutine must end.
func (g *group) next() step {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.inherit()
	if len(g.errands) > 0 {
		e := g.errands[0]
		other := g.otherGroupAt(e.phones)
		if other == nil {
			g.errands = g.errands[1:]
			return func(g *group) { g.gather(e.phones, e.then) }
		}
		g.mergeInto(other)
	}
	if len(g.queue) == 0 {
		g.running = false
		if g.heir != nil || g.empty() {
			delete(g.groups, g.id)
			metrics.Groups.Set(float64(len(g.groups)))
		}
		return nil
	}
	s := g.queue[0]
	g.queue = g.queue[1:]
	metrics.QueuedSteps.Dec()
	return s
}

// errand is a step that waits for the calls of some phones.
type errand struct {
	phones []telephony.Phone
	then   step
}

// gather runs then in a group that has all the calls of these phones: at once
// if this one does, else after this one has merged into theirs. No group ever
// waits for another, so none can deadlock.
func (g *group) gather(phones []telephony.Phone, then step) {
	if g.claim(phones...) {
		then(g)
		return
	}
	g.errands = append(g.errands, errand{phones, then})
}

// mergeInto hands over the state, the indexes and the unread mail.
func (g *group) mergeInto(heir *group) {
	for _, l := range g.Legs {
		g.legs[l.ID] = heir
	}
	for _, phone := range g.seated {
		g.seats[phone] = heir
	}
	heir.seated = append(heir.seated, g.seated...)
	heir.bequests = append(heir.bequests, bequest{g.state, g.errands, g.outbox})
	metrics.QueuedSteps.Sub(float64(len(g.queue)))
	heir.postLocked(g.queue...)
	g.heir, g.state, g.queue, g.seated, g.errands = heir, state{}, nil, nil, nil
	g.alarm.Stop()
	g.journal.save(g.id, nil)
}

func (g *group) inherit() {
	for _, bequest := range g.bequests {
		g.Legs = slices.Concat(g.Legs, bequest.Legs)
		g.Calls = slices.Concat(g.Calls, bequest.Calls)
		g.Rooms = slices.Concat(g.Rooms, bequest.Rooms)
		g.Visits = slices.Concat(g.Visits, bequest.Visits)
		g.errands = slices.Concat(g.errands, bequest.errands)
		g.outbox = slices.Concat(g.outbox, bequest.outbox)
	}
	g.bequests = nil
}
