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

// orphanGrace is how long a leg that nobody knows may still turn out to be a
// new call whose Arrived event was on its way.
const orphanGrace = 500 * time.Millisecond

// Resume compares what we know with what the PBX has: it adopts the saved
// calls, catches up on what was missed, serves callers who are still waiting, and
// clears what is orphaned. The timed services then run until ctx ends, which it
// must do with the connection.
func (b *Board) Resume(ctx context.Context, snapshot Snapshot) error {
	if !b.adopted {
		saved, err := b.store.CallSets(ctx)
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
	for _, cs := range b.callSets {
		cs.postLocked(func(cs *callSet) { cs.catchUp(snapshot) })
	}
	for _, caller := range snapshot.Callers {
		if b.legs[caller.Leg] == nil {
			b.handleLocked(caller)
		}
	}
	for _, connection := range snapshot.Connections {
		b.handleLocked(connection)
	}
	orphans := b.newCallSet(CallSetID(newID()))
	for id := range snapshot.Answered {
		if b.legs[id] == nil {
			b.legs[id] = orphans
			orphans.state.Legs = append(orphans.state.Legs, &leg{ID: id, Stage: Up})
		}
	}
	orphans.postLocked(func(cs *callSet) { cs.adoptOrphans(snapshot) })
	b.schedule(ctx)
	return nil
}

func (b *Board) adopt(id CallSetID, encoded json.RawMessage) {
	var saved state
	if err := json.Unmarshal(encoded, &saved); err != nil {
		b.log.Error("cannot read a saved call", "call", id, "error", err)
		b.journal.save(id, nil)
		return
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	cs := b.newCallSet(id)
	cs.state, cs.saver.saved, cs.saver.savedCarrying = saved, encoded, true
	for _, l := range cs.state.Legs {
		if b.legs[l.ID] = cs; l.Charge != nil {
			b.charges.restore(l.ID, *l.Charge)
		}
	}
	cs.claimFree(cs.state.claimsNeeded())
}

// catchUp applies the answers and hang-ups that the snapshot shows us to have missed.
func (cs *callSet) catchUp(snapshot Snapshot) {
	cs.state.Rooms = slices.DeleteFunc(cs.state.Rooms, func(r *room) bool {
		present, exists := snapshot.Rooms[r.ID]
		for i, m := range r.Members {
			r.Members[i].Gone = !slices.Contains(present, m.Leg)
		}
		return !exists
	})
	cs.tracker.catchUpWatched(snapshot)
	carried, _ := partition(cs.state.Legs, func(l *leg) bool { return !l.Watched })
	gone, alive := partition(carried, func(l *leg) bool { _, exists := snapshot.Answered[l.ID]; return !exists })
	// Callers first, so that no call is diverted for somebody who has left.
	callers, callees := partition(gone, func(l *leg) bool { return len(cs.state.endsOn(l)) > 0 })
	for _, l := range slices.Concat(callers, callees) {
		// Hang it up in case it is not gone, but was made after the snapshot.
		cs.check("hang up", cs.pbx.Hangup(cs.ctx, l.ID, telephony.CauseNormal))
		cs.clearer.ended(l, 0)
	}
	for _, l := range alive {
		// The end of a sound may have been missed, so each starts again.
		l.newSpeech = l.Playing != nil && !l.Playing.Music
		if snapshot.Answered[l.ID] && !l.Inbound {
			cs.ringer.progressed(l, Up)
		}
	}
	for _, c := range cs.state.Calls {
		if !c.Watched && !c.established() && len(c.Offers) == 0 && c.Consultation == nil {
			cs.clearer.fail(c, telephony.CauseTemporaryFailure, notice.Notice{})
		}
	}
}

// catchUpWatched finds out whether we or the PBX carry each leg. A server may have died
// after a hand-back or a takeover, before saving it.
func (tr *tracker) catchUpWatched(snapshot Snapshot) {
	for _, c := range tr.state.Calls {
		_, ours := snapshot.Answered[c.caller().Leg]
		if c.Watched && ours && c.established() {
			c.Watched, c.Sent = false, nil
			for _, e := range c.Ends {
				tr.state.leg(e.Leg).Watched = false
			}
		}
	}
	for _, l := range tr.state.Legs {
		// Without a watcher, what an earlier server watched is the PBX's alone.
		if stillWatched := l.Watched && snapshot.Others[l.ID] && tr.watcher != nil; !stillWatched && (l.Watched || snapshot.Others[l.ID]) {
			tr.watchedEnded(l, 0)
		}
	}
}

// adoptOrphans adopts the legs and rooms that no call set knows. Legs that share a room go
// on as a plain call, and the rest are hung up.
func (cs *callSet) adoptOrphans(snapshot Snapshot) {
	if len(cs.state.Legs) > 0 {
		time.Sleep(orphanGrace)
	}
	cs.board.mu.Lock()
	cs.state.Legs = slices.DeleteFunc(cs.state.Legs, func(l *leg) bool { return cs.board.legs[l.ID] != cs })
	cs.board.mu.Unlock()
	for id, legs := range snapshot.Rooms {
		if slices.ContainsFunc(legs, func(id LegID) bool { return cs.state.leg(id) == nil }) {
			continue
		}
		c, r := &call{ID: newID()}, &room{Room: Room{id, len(legs) > 2}}
		for _, leg := range legs {
			c.Ends, r.Members = append(c.Ends, &end{Leg: leg}), append(r.Members, Member{Leg: leg})
		}
		if cs.state.Rooms = append(cs.state.Rooms, r); c.established() {
			cs.state.Calls = append(cs.state.Calls, c)
		}
	}
}
