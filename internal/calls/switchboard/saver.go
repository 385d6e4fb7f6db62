package switchboard

import (
	"bytes"
	"encoding/json"
	"slices"
)

// saver passes the state to the journal when it has changed.
type saver struct {
	*env
	state *state

	id    CallSetID
	saved []byte
	// savedCarrying is true if the saved state has a leg that is not watched.
	savedCarrying bool
}

// save replaces a call set's state; nil deletes it.
func (j *journal) save(id CallSetID, state json.RawMessage) {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.pending.CallSets[id] = state
	j.flushSoon()
}

func (sv *saver) save() {
	var encoded []byte
	if !sv.state.empty() {
		var err error
		if encoded, err = json.Marshal(sv.state); !sv.check("encode the calls", err) {
			return
		}
	}
	carries := slices.ContainsFunc(sv.state.Legs, func(l *leg) bool { return !l.Watched })
	switch {
	case bytes.Equal(encoded, sv.saved):
	case carries || sv.savedCarrying:
		sv.journal.save(sv.id, encoded)
	default:
		sv.journal.saveWatched(sv.id, encoded)
	}
	sv.saved, sv.savedCarrying = encoded, carries
}
