package switchboard

import (
	"cmp"
	"context"
	"crypto/rand"
	"log/slog"
	"maps"
	"slices"
	"strings"
	"sync"
	"time"

	"telefonista/internal/telephony"
)

// Board is the switchboard of one PBX.
type Board struct {
	env
	// inCharge is asked before anything is done to the PBX or the saved calls.
	inCharge func() bool
	stop     context.CancelFunc
	working  sync.WaitGroup
	// adopted is true once the saved calls have been read.
	adopted bool

	// mu guards the indexes and every call set's queue. It is never held across a request.
	mu        sync.Mutex
	closed    bool
	callSets  map[CallSetID]*callSet
	legs      map[LegID]*callSet
	claims    map[telephony.Phone]*callSet
	monitored map[telephony.Phone]monitors
}

// New returns a board that works until it is closed, or inCharge returns false.
func New(site *telephony.Site, store Store, pbx PBX, log *slog.Logger, inCharge func() bool) *Board {
	b := &Board{
		env: env{
			site: site, control: site.Control(store), store: store, pbx: pbx, log: log,
			journal: startJournal(store, log, inCharge), limiter: NewRateLimiter(site),
			charges: &charges{byLeg: map[LegID]telephony.Charge{}},
		},
		inCharge: inCharge,
		callSets: map[CallSetID]*callSet{}, legs: map[LegID]*callSet{}, claims: map[telephony.Phone]*callSet{},
		monitored: map[telephony.Phone]monitors{},
	}
	if site.LeavesCalls() {
		b.watcher, _ = pbx.(Watcher)
	}
	b.ctx, b.stop = context.WithCancel(context.Background())
	return b
}

// Drain stops the board as soon as no step is running, unless patience runs out first.
func (b *Board) Drain(patience time.Duration) {
	for deadline, drained := time.Now().Add(patience), false; !drained && time.Now().Before(deadline); time.Sleep(time.Millisecond) {
		b.mu.Lock()
		drained = !slices.ContainsFunc(slices.Collect(maps.Values(b.callSets)), func(cs *callSet) bool { return cs.running })
		b.closed = b.closed || drained
		b.mu.Unlock()
	}
}

// Close finishes the running steps and saves the calls, which stay up on the PBX for the
// next process to adopt. The context of Resume must have ended.
func (b *Board) Close() {
	b.mu.Lock()
	b.closed = true
	b.mu.Unlock()
	b.working.Wait()
	for _, cs := range b.callSets {
		cs.alarm.Stop()
	}
	callSetsGauge.Set(0)
	b.stop()
	b.journal.close()
}

// Handle passes an event to the call set of its leg.
func (b *Board) Handle(event Event) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.handleLocked(event)
}

func (b *Board) handleLocked(event Event) {
	cs := b.legs[event.about()]
	switch event := event.(type) {
	case PhoneChanged:
		b.phoneChanged(event)
		return
	case Arrived:
		// The PBX may send us a leg again while an earlier call set still has it.
		if cs != nil {
			cs.postLocked(func(cs *callSet) { cs.tracker.cameBack(event.Leg) })
		}
		cs = b.newCallSet(CallSetID(newID()))
		b.legs[event.Leg] = cs
	case Offered:
		cs = b.callSetFor(event.Caller.Leg, event.Callee.Leg)
	case Connected:
		cs = b.callSetFor(event.Parties[0].Leg, event.Parties[1].Leg)
	case PickedUp:
		if cs != nil {
			b.legs[event.By.Leg] = cs
		}
	case Replaced:
		if cs != nil && event.By != "" {
			b.legs[event.By] = cs
		}
	}
	if cs != nil { // else the leg is one that we have ended, or one of the PBX's own
		cs.postLocked(func(cs *callSet) { cs.handle(event) })
	}
}

// callSetFor returns the call set of either leg, or a new one, and indexes under it each leg that has none.
func (b *Board) callSetFor(one, other LegID) *callSet {
	cs := cmp.Or(b.legs[one], b.legs[other])
	if cs == nil {
		cs = b.newCallSet(CallSetID(newID()))
	}
	b.legs[one], b.legs[other] = cmp.Or(b.legs[one], cs), cmp.Or(b.legs[other], cs)
	return cs
}

func newID() string { return IDPrefix + strings.ToLower(rand.Text()[:16]) }

// Tell sends notices that no call has caused.
func (b *Board) Tell(tells []telephony.Tell) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.newCallSet(CallSetID(newID())).postLocked(func(cs *callSet) { cs.notifier.tell(tells...) })
}
