package switchboard

import (
	"context"
	"fmt"
	"log/slog"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"telefonista/features"
	"telefonista/internal/telephony"
)

// rig is a board between a fake PBX and a fake store, on synctest's clock.
// Its subscribers are 201 to 206, with every service.
type rig struct {
	t     *testing.T
	site  *telephony.Site
	pbx   *fakePBX
	store *fakeStore
	board *Board
	stop  context.CancelFunc
	// warning is part of the one kind of line that the board may log.
	warning string
}

var phones = []telephony.Phone{"201", "202", "203", "204", "205", "206"}

// onRig runs a test, and then checks that hanging up leaves nothing behind.
// Synctest fails it if a goroutine is left.
func onRig(t *testing.T, test func(*rig)) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		site, err := features.NewSite(telephony.DefaultConfig())
		if err != nil {
			t.Fatal(err)
		}
		r := &rig{t: t, site: site, store: newFakeStore(), pbx: &fakePBX{t: t, rooms: map[RoomID]Room{}, engaged: map[telephony.Phone]bool{}}}
		for _, phone := range phones {
			r.change(phone, func(s *telephony.Subscriber) {
				s.Grants = telephony.Grants{}
				for _, service := range site.ServiceNames() {
					s.Grants[service] = []telephony.Basic{telephony.AllBasics}
				}
			})
		}
		r.start()
		defer r.shutDown()
		test(r)
		r.expectNothingLeft()
	})
}

func (r *rig) change(phone telephony.Phone, edit func(*telephony.Subscriber)) {
	number := telephony.Number(phone)
	_ = r.store.Update(r.t.Context(), []telephony.Number{number}, func(found []*telephony.Subscriber) ([]telephony.Record, error) {
		if found[0] == nil {
			found[0] = telephony.NewSubscriber(number)
		}
		edit(found[0])
		return nil, nil
	})
}

// Write takes the board's log, in which any other warning is a failure.
func (r *rig) Write(line []byte) (int, error) {
	if r.warning == "" || !strings.Contains(string(line), r.warning) {
		r.t.Error(string(line))
	}
	return len(line), nil
}

func (r *rig) start() {
	r.board = New(r.site, r.store, r.pbx, slog.New(slog.NewTextHandler(r, &slog.HandlerOptions{Level: slog.LevelWarn})), func() bool { return true })
	r.listen(r.board)
	ctx, stop := context.WithCancel(r.t.Context())
	if r.stop = stop; r.board.Resume(ctx, r.pbx.snapshot()) != nil {
		r.t.Fatal("the board cannot resume")
	}
	synctest.Wait()
}

func (r *rig) listen(listener Listener) {
	r.pbx.mu.Lock()
	defer r.pbx.mu.Unlock()
	r.pbx.listener = listener
}

func (r *rig) shutDown() {
	if r.board != nil {
		r.listen(nil)
		r.stop()
		r.board.Close()
		r.board = nil
	}
}

func (r *rig) expectNothingLeft() {
	b := r.board
	left := func() int {
		b.mu.Lock()
		defer b.mu.Unlock()
		return len(r.pbx.hearing()) + len(r.pbx.rooms) + len(r.store.callSets) + len(b.callSets) + len(b.legs) + len(b.claims)
	}
	// A hang-up can cause a ring-back or a recall, and a suspended call has no leg.
	for round := 0; round == 0 || round < 100 && left() > 0; round++ {
		for _, l := range r.pbx.live(func(*fakeLeg) bool { return true }) {
			r.hangUp(l, telephony.CauseNormal)
		}
		r.wait(3 * time.Second)
	}
	if left() > 0 {
		r.t.Errorf("left: %v, rooms %v, stored %s, call sets %d, legs %v, claims %v", r.pbx.hearing(), r.pbx.rooms, r.store.callSets, len(b.callSets), b.legs, b.claims)
	}
}

func (r *rig) wait(d time.Duration) {
	time.Sleep(d)
	synctest.Wait()
}

func (r *rig) hangUp(l *fakeLeg, cause telephony.Cause) {
	if r.pbx.Hangup(r.t.Context(), l.id, cause) == nil {
		r.pbx.emit(Ended{On{l.id}, cause})
		r.pbx.emit(PhoneChanged{Phone: l.phone, Active: l.inbound || l.stage == Up})
	}
}

// line returns a phone's newest leg that matches, or nil.
func (r *rig) line(phone telephony.Phone, match func(*fakeLeg) bool) *fakeLeg {
	legs := r.pbx.live(func(l *fakeLeg) bool { return l.phone == phone && match(l) })
	slices.Reverse(legs)
	l, _ := first(legs)
	return l
}

func active(l *fakeLeg) bool  { return !l.onHold && (l.inbound || l.stage == Up) }
func ringing(l *fakeLeg) bool { return !l.inbound && l.stage < Up }
func onHold(l *fakeLeg) bool  { return l.onHold }

// play runs steps such as "201 dials 202; 202 answers; wait 5s", all of which
// must be possible.
func (r *rig) play(script string) {
	r.t.Helper()
	for step := range strings.SplitSeq(script, ";") {
		if !r.do(strings.Fields(step)) {
			r.t.Fatalf("impossible: %s, with %v", step, r.pbx.hearing())
		}
		synctest.Wait()
	}
}

func (r *rig) do(words []string) (possible bool) {
	words = append(words, "", "", "")
	phone, verb, object := telephony.Phone(words[0]), words[1], words[2]
	switch {
	case phone == "":
	case phone == "wait":
		d, _ := time.ParseDuration(verb)
		r.wait(d)
	case phone == "stop":
		r.shutDown()
	case phone == "start":
		r.start()
	case verb == "dials":
		r.dial(phone, object)
	case verb == "calls":
		r.dial(phone, object)
		synctest.Wait()
		return r.do([]string{object, "answers"})
	case verb == "sets":
		r.dial(phone, object)
		synctest.Wait()
		return r.do([]string{string(phone), "ends"})
	default:
		return r.press(phone, verb, object)
	}
	return true
}

func (r *rig) dial(phone telephony.Phone, number string) {
	r.pbx.mu.Lock()
	l := &fakeLeg{id: LegID(fmt.Sprint("in-", len(r.pbx.legs))), phone: phone, inbound: true}
	r.pbx.legs = append(r.pbx.legs, l)
	r.pbx.mu.Unlock()
	arrived := Arrived{On: On{l.id}, Entry: FromPhone, Phone: phone, Dialled: number, Basic: telephony.Voice}
	if phone == trunk {
		arrived.Entry, arrived.CallerID.Number = FromOutside, "221234567"
	}
	r.pbx.emit(arrived)
}

// press works the keys of a phone that has a call.
func (r *rig) press(phone telephony.Phone, verb, object string) (possible bool) {
	which := map[string]func(*fakeLeg) bool{"answers": ringing, "refuses": ringing, "redirects": ringing, "resumes": onHold, "drops": onHold}[verb]
	if which == nil {
		which = active
	}
	l := r.line(phone, which)
	if l == nil {
		return false
	}
	on := On{l.id}
	switch verb {
	case "answers":
		_ = r.pbx.with(l.id, func(l *fakeLeg) { l.stage = Up })
		r.pbx.emit(Progressed{on, Up})
	case "refuses":
		r.hangUp(l, telephony.CauseBusy)
	case "redirects":
		r.pbx.emit(Redirected{on, object})
	case "ends", "drops":
		r.hangUp(l, telephony.CauseNormal)
	case "keys":
		for _, key := range []byte(object) {
			r.pbx.emit(Keyed{On: on, Key: key})
		}
	case "holds", "resumes":
		_ = r.pbx.with(l.id, func(l *fakeLeg) { l.onHold = l.stage == Up && verb == "holds" })
		r.pbx.emit(HoldChanged{on, l.onHold})
	case "refers":
		r.pbx.emit(Referred{on, object})
	case "transfers":
		other := r.line(phone, onHold)
		if other == nil || phone == trunk {
			return false
		}
		r.pbx.emit(Replaced{On: on, By: LegID(newID()), With: other.id})
	default:
		return false
	}
	return true
}

// expect compares who hears what.
func (r *rig) expect(hearing string) {
	r.t.Helper()
	if got := strings.Join(r.pbx.hearing(), " "); got != hearing {
		r.t.Errorf("got:  %s\nwant: %s", got, hearing)
	}
}

// shown lists every text and message that a phone has had.
func (r *rig) shown(phone telephony.Phone) (texts []string) {
	r.pbx.mu.Lock()
	defer r.pbx.mu.Unlock()
	for _, l := range r.pbx.legs {
		if l.phone == phone {
			texts = append(texts, l.shown...)
		}
	}
	return texts
}

func (r *rig) expectText(phone telephony.Phone, text string) {
	r.t.Helper()
	if !slices.Contains(r.shown(phone), text) {
		r.t.Errorf("%s has not shown %q, but %q", phone, text, r.shown(phone))
	}
}
