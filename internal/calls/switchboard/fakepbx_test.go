package switchboard

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"sync"
	"testing"
	"time"

	"telefonista/internal/telephony"
)

// fakeLeg is a leg as its phone knows it.
type fakeLeg struct {
	id      LegID
	phone   telephony.Phone
	inbound bool
	stage   Stage
	onHold  bool
	ended   bool
	cause   telephony.Cause
	shown   []string
	keys    string
	room    RoomID
	sound   *Sound
	// joinFailed is true once a join of it has failed, after which it may hear a room's sounds outside.
	joinFailed bool
}

// fakePBX keeps what it is told, and fails the test for what no PBX could do.
type fakePBX struct {
	t testing.TB

	mu       sync.Mutex
	listener Listener
	legs     []*fakeLeg
	rooms    map[RoomID]Room
	// engaged phones are in calls that are not ours.
	engaged map[telephony.Phone]bool
	// away is a phone that is not registered.
	away telephony.Phone
	// joinFaults are what the next joins meet.
	joinFaults []joinFault
}

// joinFault is a join that times out, having moved some of its legs.
type joinFault struct{ moved int }

const (
	trunk     telephony.Phone = "trunk"
	promptLen                 = time.Second
)

func (p *fakePBX) emit(event Event) {
	p.mu.Lock()
	listener := p.listener
	p.mu.Unlock()
	if listener != nil {
		listener.Handle(event)
	}
}

// with runs act on a leg that is still there.
func (p *fakePBX) with(id LegID, act func(*fakeLeg)) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	l := find(p.legs, func(l *fakeLeg) bool { return l.id == id && !l.ended })
	if l == nil {
		return ErrGone
	}
	act(l)
	return nil
}

func (p *fakePBX) live(match func(*fakeLeg) bool) (legs []*fakeLeg) {
	p.mu.Lock()
	defer p.mu.Unlock()
	legs, _ = partition(p.legs, func(l *fakeLeg) bool { return !l.ended && match(l) })
	return legs
}

func (p *fakePBX) snapshot() Snapshot {
	s := Snapshot{Answered: map[LegID]bool{}, Rooms: map[RoomID][]LegID{}}
	for id := range maps.Keys(p.rooms) {
		s.Rooms[id] = nil
	}
	for _, l := range p.live(func(*fakeLeg) bool { return true }) {
		if s.Answered[l.id] = l.stage == Up; l.room != "" {
			s.Rooms[l.room] = append(s.Rooms[l.room], l.id)
		}
	}
	return s
}

func (p *fakePBX) Locate(_ context.Context, phones []telephony.Phone, _ LegID) (found PhoneStatus, err error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, phone := range without(phones, p.away) {
		found.Devices, found.Engaged = append(found.Devices, Device{Phone: phone}), found.Engaged || p.engaged[phone]
	}
	return found, nil
}

func (p *fakePBX) Dial(_ context.Context, dial Dial) error {
	l := &fakeLeg{id: dial.Leg, phone: trunk, stage: Ringing, shown: []string{dial.Caller.Name}}
	if dial.Device != nil {
		l.phone = dial.Device.Phone
	}
	p.mu.Lock()
	p.legs = append(p.legs, l)
	p.mu.Unlock()
	p.emit(Progressed{On{l.id}, Ringing})
	return nil
}

func (p *fakePBX) Signal(_ context.Context, id LegID, stage Stage) error {
	return p.with(id, func(l *fakeLeg) {
		if !l.inbound || stage < l.stage {
			p.t.Errorf("%s cannot go from stage %d to %d", l.phone, l.stage, stage)
		}
		l.stage = stage
	})
}

func (p *fakePBX) Show(_ context.Context, id LegID, display Display) error {
	return p.with(id, func(l *fakeLeg) {
		if l.phone == trunk {
			p.t.Errorf("the trunk is shown %q", display.Name)
		}
		l.shown = append(l.shown, display.Name)
	})
}

func (p *fakePBX) Play(_ context.Context, id LegID, sound Sound) error {
	return p.with(id, func(l *fakeLeg) {
		if l.sound != nil || sound.Mixed != (l.room != "") && !l.joinFailed {
			p.t.Errorf("%s, in room %q and hearing %v, cannot hear %v", l.phone, l.room, l.sound, sound)
		}
		if l.sound = &sound; sound.Music {
			return
		}
		time.AfterFunc(time.Duration(len(sound.Prompts))*promptLen, func() {
			if p.Stop(context.Background(), id, sound) == nil {
				p.emit(Played{On: On{id}, Sound: sound.ID})
			}
		})
	})
}

func (p *fakePBX) Stop(_ context.Context, id LegID, sound Sound) error {
	return p.with(id, func(l *fakeLeg) {
		if l.sound != nil && l.sound.ID == sound.ID {
			l.sound = nil
		}
	})
}

func (p *fakePBX) Join(_ context.Context, room Room, present, joining []Member) (err error) {
	if !room.Multiparty && len(present)+len(joining) != 2 {
		p.t.Errorf("a room for two gets %v and %v", present, joining)
	}
	p.mu.Lock()
	if fault, faulty := first(p.joinFaults); faulty {
		for _, l := range p.legs {
			l.joinFailed = l.joinFailed || hasMember(joining[fault.moved:], l.id)
		}
		joining, p.joinFaults, err = joining[:fault.moved], p.joinFaults[1:], context.DeadlineExceeded
	}
	p.rooms[room.ID] = room
	p.mu.Unlock()
	for _, m := range joining {
		_ = p.with(m.Leg, func(l *fakeLeg) {
			if l.room != "" {
				p.t.Errorf("%s is in two rooms", l.phone)
			}
			l.room = room.ID
		})
	}
	return err
}

func (p *fakePBX) Part(_ context.Context, room Room, staying, leaving []Member) error {
	for _, m := range leaving {
		_ = p.with(m.Leg, func(l *fakeLeg) { l.room = "" })
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if len(staying) == 0 {
		delete(p.rooms, room.ID)
	}
	return nil
}

func (p *fakePBX) SendKeys(_ context.Context, id LegID, keys string) error {
	return p.with(id, func(l *fakeLeg) { l.keys += keys })
}

func (p *fakePBX) Hangup(_ context.Context, id LegID, cause telephony.Cause) error {
	return p.with(id, func(l *fakeLeg) { l.ended, l.cause = true, cause })
}

func (p *fakePBX) Limit(_ context.Context, id LegID, _ time.Duration) error {
	return p.with(id, func(*fakeLeg) {})
}

func (p *fakePBX) Release(ctx context.Context, id LegID) error { return p.Hangup(ctx, id, 0) }

func (p *fakePBX) Message(_ context.Context, to Device, text string) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.legs = append(p.legs, &fakeLeg{phone: to.Phone, ended: true, shown: []string{text}})
	return nil
}

func (*fakePBX) Terminal(context.Context, LegID) (telephony.Terminal, error) {
	return telephony.Terminal{}, nil
}

func (*fakePBX) LacksOffer(context.Context, LegID) (bool, error) { return false, nil }

// hearing says who hears what, such as "201+202 203:music".
func (p *fakePBX) hearing() (entries []string) {
	rooms := map[RoomID][]string{}
	for _, l := range p.live(func(l *fakeLeg) bool { return !l.onHold }) {
		switch {
		case l.sound != nil && l.sound.Music:
			entries = append(entries, fmt.Sprint(l.phone, ":music"))
		case l.room != "":
			rooms[l.room] = append(rooms[l.room], string(l.phone))
		case l.sound != nil:
			entries = append(entries, fmt.Sprint(l.phone, ":", l.sound.Prompts[0]))
		case l.stage == Up:
			entries = append(entries, fmt.Sprint(l.phone, ":silence"))
		case l.inbound:
			entries = append(entries, fmt.Sprint(l.phone, ":calling"))
		default:
			entries = append(entries, fmt.Sprint(l.phone, ":ringing"))
		}
	}
	for _, phones := range rooms {
		entry := ""
		for _, phone := range slices.Sorted(slices.Values(phones)) {
			entry += "+" + phone
		}
		entries = append(entries, entry[1:])
	}
	slices.Sort(entries)
	return entries
}

// engage starts or ends a call that is not ours.
func (p *fakePBX) engage(phone telephony.Phone, engaged bool) {
	p.mu.Lock()
	p.engaged[phone] = engaged
	p.mu.Unlock()
	p.emit(PhoneChanged{Phone: phone, Active: true})
}

func (*fakePBX) RepeatsStages() bool { return true }
