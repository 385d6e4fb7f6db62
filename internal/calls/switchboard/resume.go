package switchboard

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"time"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// strayGrace is how long a leg that nobody knows may still turn out to be a
// new call whose Arrived event was on its way.
const strayGrace = 500 * time.Millisecond

// Resume compares what we know with what the PBX has: it adopts the saved
// calls, catches up on what was missed, serves callers who are still waiting, and
// clears what is orphaned. The timed services then run until ctx ends, which it
// must do with the connection.
func (b *Board) Resume(ctx context.Context, snapshot Snapshot) error {
	if !b.adopted {
		saved, err := b.store.Groups(ctx)
		if err != nil {
			return fmt.Errorf("read the saved calls: %w", err)
		}
		for id, encoded := range saved {
			b.adopt(id, encoded)
		}
		b.adopted = true
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	for _, g := range b.groups {
		g.postLocked(func(g *group) { g.catchUp(snapshot) })
	}
	for _, caller := range snapshot.Callers {
		if b.legs[caller.Leg] == nil {
			b.handleLocked(caller)
		}
	}
	for _, connection := range snapshot.Connections {
		b.handleLocked(connection)
	}
	strays := b.newGroup(GroupID(newID()))
	for id := range snapshot.Answered {
		if b.legs[id] == nil {
			b.legs[id] = strays
			strays.Legs = append(strays.Legs, &leg{ID: id, Stage: Up})
		}
	}
	strays.postLocked(func(g *group) { g.takeStrays(snapshot) })
	b.schedule(ctx)
	return nil
}

func (b *Board) adopt(id GroupID, encoded json.RawMessage) {
	var saved state
	if err := json.Unmarshal(encoded, &saved); err != nil {
		b.log.Error("cannot read a saved call", "call", id, "error", err)
		b.journal.save(id, nil)
		return
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	g := b.newGroup(id)
	g.state, g.saved, g.savedCarrying = saved, encoded, true
	for _, l := range g.Legs {
		if b.legs[l.ID] = g; l.Charge != nil {
			b.charges.restore(l.ID, *l.Charge)
		}
	}
	g.seat(g.seatsNeeded())
}

// catchUp replays what the snapshot implies: answers, and above all hang-ups.
func (g *group) catchUp(snapshot Snapshot) {
	g.Rooms = slices.DeleteFunc(g.Rooms, func(r *room) bool {
		present, exists := snapshot.Rooms[r.ID]
		for i, m := range r.Members {
			r.Members[i].Gone = !slices.Contains(present, m.Leg)
		}
		return !exists
	})
	g.catchUpWatched(snapshot)
	carried, _ := partition(g.Legs, func(l *leg) bool { return !l.Watched })
	gone, alive := partition(carried, func(l *leg) bool { _, exists := snapshot.Answered[l.ID]; return !exists })
	// Callers first, so that no call is diverted for somebody who has left.
	callers, callees := partition(gone, func(l *leg) bool { return len(g.placesOn(l)) > 0 })
	for _, l := range slices.Concat(callers, callees) {
		// It may be younger than the snapshot rather than gone.
		g.check("hang up", g.pbx.Hangup(g.ctx, l.ID, telephony.CauseNormal))
		g.ended(l, 0)
	}
	for _, l := range alive {
		// The end of a sound may have been missed, so each starts again.
		l.fresh = l.Playing != nil && !l.Playing.Music
		if snapshot.Answered[l.ID] && !l.Inbound {
			g.progressed(l, Up)
		}
	}
	for _, c := range g.Calls {
		if !c.Watched && !c.established() && len(c.Offers) == 0 && c.Consultation == nil {
			g.fail(c, telephony.CauseTemporaryFailure, notice.Notice{})
		}
	}
}

// catchUpWatched settles who has each leg now. A server may have died between
// handing a call back, or taking it over, and saving that.
func (g *group) catchUpWatched(snapshot Snapshot) {
	for _, c := range g.Calls {
		_, ours := snapshot.Answered[c.caller().Leg]
		if c.Watched && ours && c.established() {
			c.Watched, c.Sent = false, nil
			for _, e := range c.Ends {
				g.leg(e.Leg).Watched = false
			}
		}
	}
	for _, l := range g.Legs {
		// Without a watcher, what an earlier server watched is the PBX's alone.
		if stillWatched := l.Watched && snapshot.Others[l.ID] && g.watcher != nil; !stillWatched && (l.Watched || snapshot.Others[l.ID]) {
			g.watchedEnded(l, 0)
		}
	}
}

// takeStrays adopts the legs and rooms that no group knows. Legs that are
// talking go on as a plain call; the rest have no use, and are hung up.
func (g *group) takeStrays(snapshot Snapshot) {
	if len(g.Legs) > 0 {
		time.Sleep(strayGrace)
	}
	g.mu.Lock()
	g.Legs = slices.DeleteFunc(g.Legs, func(l *leg) bool { return g.legs[l.ID] != g })
	g.mu.Unlock()
	for id, legs := range snapshot.Rooms {
		if slices.ContainsFunc(legs, func(id LegID) bool { return g.leg(id) == nil }) {
			continue
		}
		c, r := &call{ID: newID()}, &room{Room: Room{id, len(legs) > 2}}
		for _, leg := range legs {
			c.Ends, r.Members = append(c.Ends, &end{Leg: leg}), append(r.Members, Member{Leg: leg})
		}
		if g.Rooms = append(g.Rooms, r); c.established() {
			g.Calls = append(g.Calls, c)
		}
	}
}
