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

	"telefonista/internal/calls/metrics"
	"telefonista/internal/flood"
	"telefonista/internal/telephony"
)

// Board is the switchboard of one PBX.
type Board struct {
	site  *telephony.Site
	desk  telephony.Control
	store Store
	pbx   PBX
	// watcher is nil unless the PBX keeps the calls that need no service.
	watcher Watcher
	log     *slog.Logger
	journal *journal
	// inCharge is asked before anything is done to the PBX or the saved calls.
	inCharge func() bool
	floods   *flood.Gate
	charges  *charges

	// ctx outlives the connection to the PBX, so that a step in hand finishes.
	ctx     context.Context
	stop    context.CancelFunc
	working sync.WaitGroup
	// adopted is true once the saved calls have been read.
	adopted bool

	// mu guards the indexes and every mailbox. It is never held across a request.
	mu      sync.Mutex
	closed  bool
	groups  map[GroupID]*group
	legs    map[LegID]*group
	seats   map[telephony.Phone]*group
	watched map[telephony.Phone]watchers
}

// New returns a board that works until it is closed, or no longer in charge.
func New(site *telephony.Site, store Store, pbx PBX, log *slog.Logger, inCharge func() bool) *Board {
	b := &Board{
		site: site, desk: site.Control(store), store: store, pbx: pbx, log: log,
		journal: startJournal(store, log, inCharge), inCharge: inCharge, floods: flood.NewGate(site),
		charges: &charges{byLeg: map[LegID]telephony.Charge{}},
		groups:  map[GroupID]*group{}, legs: map[LegID]*group{}, seats: map[telephony.Phone]*group{},
		watched: map[telephony.Phone]watchers{},
	}
	if site.LeavesCalls() {
		b.watcher, _ = pbx.(Watcher)
	}
	b.ctx, b.stop = context.WithCancel(context.Background())
	return b
}

// Drain stops the board at a moment when it has nothing in hand, if one comes in time.
func (b *Board) Drain(patience time.Duration) {
	for deadline, drained := time.Now().Add(patience), false; !drained && time.Now().Before(deadline); time.Sleep(time.Millisecond) {
		b.mu.Lock()
		drained = !slices.ContainsFunc(slices.Collect(maps.Values(b.groups)), func(g *group) bool { return g.running })
		b.closed = b.closed || drained
		b.mu.Unlock()
	}
}

// Close finishes the events in hand and saves the calls, which stay up on the
// PBX for the next process to adopt. The context of Resume must have ended.
func (b *Board) Close() {
	b.mu.Lock()
	b.closed = true
	b.mu.Unlock()
	b.working.Wait()
	for _, g := range b.groups {
		g.alarm.Stop()
	}
	metrics.Groups.Set(0)
	b.stop()
	b.journal.close()
}

// Handle passes an event to the group of its leg.
func (b *Board) Handle(event Event) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.handleLocked(event)
}

func (b *Board) handleLocked(event Event) {
	g := b.legs[event.about()]
	switch event := event.(type) {
	case PhoneChanged:
		b.phoneChanged(event)
		return
	case Arrived:
		// A leg may come back while its last group still watches it, or is at work.
		if g != nil {
			g.postLocked(func(g *group) { g.cameBack(event.Leg) })
		}
		g = b.newGroup(GroupID(newID()))
		b.legs[event.Leg] = g
	case Offered:
		g = b.groupFor(event.Caller.Leg, event.Callee.Leg)
	case Connected:
		g = b.groupFor(event.Parties[0].Leg, event.Parties[1].Leg)
	case Replaced:
		if g != nil && event.By != "" {
			b.legs[event.By] = g
		}
	}
	if g != nil { // else it is the tail of a leg that we have ended, or one of the PBX's own
		g.postLocked(func(g *group) { g.handle(event) })
	}
}

// groupFor returns the group of either leg, or a new one, and gives it the
// events of the legs that have none.
func (b *Board) groupFor(one, other LegID) *group {
	g := cmp.Or(b.legs[one], b.legs[other])
	if g == nil {
		g = b.newGroup(GroupID(newID()))
	}
	b.legs[one], b.legs[other] = cmp.Or(b.legs[one], g), cmp.Or(b.legs[other], g)
	return g
}

func newID() string { return IDPrefix + strings.ToLower(rand.Text()[:16]) }
