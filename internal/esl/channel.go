package esl

import (
	"context"
	"strings"
	"sync"
	"time"

	"telefonista/internal/features"
	"telefonista/internal/switchboard"
)

// posture is where a channel is. FreeSWITCH moves a channel in its own time,
// and drops one that is moved again on the way.
type posture uint8

const (
	moving posture = iota
	parked
	bridged
	conferring
	ended
)

// channel is what we know of any channel of the PBX. The adapter's mutex guards it.
type channel struct {
	id switchboard.LegID
	// uuid is FreeSWITCH's name for it: the id, except that a loopback chooses its own.
	uuid  string
	phone features.Phone
	ours  bool
	// active channels do more than ring.
	active bool

	posture posture
	// moved closes when the posture changes.
	moved   chan struct{}
	partner *channel

	// The rest is for our own channels.
	stage switchboard.Stage
	// dialled and exit are where an inbound one goes if it is released.
	dialled, exit string
	preparation   sync.Once
	// created is false until FreeSWITCH has it, and doom what to end it with then.
	created bool
	doom    features.Cause
	// anonymous is true if a 433 has come to the far side of its loopback.
	anonymous bool
	// transferred is true once its phone's REFER has been reported.
	transferred bool
	// holdUntold is true once FreeSWITCH has lost track of its phone's hold.
	holdUntold bool
	display    display
}

func (c *channel) setPosture(p posture) {
	if c.posture != ended {
		c.posture = p
		close(c.moved)
		c.moved = make(chan struct{})
	}
}

// unpair notes that a channel has left its bridge, so that its partner must too.
func (c *channel) unpair() {
	if p := c.partner; p != nil && p.partner == c && p.posture == bridged {
		p.setPosture(moving)
	}
}

func newChannel(id switchboard.LegID) *channel {
	return &channel{id: id, uuid: string(id), moved: make(chan struct{})}
}

// channelOf returns the channel that an event introduces, and lists it under both its names.
func (f *FreeSWITCH) channelOf(e event) *channel {
	id := legOf(e)
	if e.variable("loopback_leg") == "A" && e.variable("telefonista_leg") != "" {
		id = switchboard.LegID(e.variable("telefonista_leg"))
	}
	c := f.channelLocked(id)
	c.uuid, c.created, f.channels[legOf(e)] = string(legOf(e)), true, c
	return c
}

func (f *FreeSWITCH) uuidOf(id switchboard.LegID) string {
	uuid := string(id)
	_ = f.with(id, func(c *channel) { uuid = c.uuid })
	return uuid
}

func (f *FreeSWITCH) channelLocked(id switchboard.LegID) *channel {
	c := f.channels[id]
	if c == nil {
		c = newChannel(id)
		f.channels[id] = c
	}
	return c
}

// with runs edit on a channel that we know, under the mutex.
func (f *FreeSWITCH) with(id switchboard.LegID, edit func(*channel)) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	c := f.channels[id]
	if c == nil {
		return switchboard.ErrGone
	}
	edit(c)
	return nil
}

// movePatience is how long a channel may take over a move.
const movePatience = time.Second

// settled waits for a channel to come to rest, and says where.
func (f *FreeSWITCH) settled(ctx context.Context, id switchboard.LegID) posture {
	for patience := f.patience(movePatience); ; {
		now, moved := ended, chan struct{}(nil)
		_ = f.with(id, func(c *channel) { now, moved = c.posture, c.moved })
		if now != moving {
			return now
		}
		select {
		case <-moved:
		case <-patience:
			return moving
		case <-ctx.Done():
			return moving
		}
	}
}

// ownVariables make a channel ours: it outlives its bridges, is written to when
// idle so that sounds can be laid over it, and tells its phone nothing by itself.
var ownVariables = []string{
	"telefonista_owned=true", "park_after_bridge=true", "hangup_after_bridge=false", "uuid_bridge_park_on_cancel=true",
	"continue_on_fail=true", "park_after_early_bridge=true", // for a partner that ends unanswered
	"hold_hangup_xfer_exten=park:inline", // or, leaving a bridge on hold, it may take its partner down
	"force_transfer_context=telefonista-refer", "force_transfer_dialplan=XML", "max_session_transfers=10000",
	"send_silence_when_idle=-1", "bridge_generate_comfort_noise=-1", "hold_music=silence",
	"ignore_display_updates=true", "update_ignore_ua=true", "sip_cid_in_1xx=false",
}

// prepare takes a channel over, the first time that it is called.
func (f *FreeSWITCH) prepare(ctx context.Context, id switchboard.LegID) (err error) {
	var once *sync.Once
	var inbound bool
	if err := f.with(id, func(c *channel) { once, inbound = &c.preparation, c.exit != "" }); err != nil {
		return err
	}
	once.Do(func() {
		if inbound {
			if deleted, _ := f.send(ctx, command{line: "api sched_del " + string(id), urgent: true}); strings.HasSuffix(deleted, " 0") {
				err = f.disown(id) // we were too slow, and it has taken the fallback
				return
			}
		}
		err = f.set(ctx, id, ownVariables...)
	})
	return err
}

func (f *FreeSWITCH) disown(id switchboard.LegID) error {
	_ = f.with(id, func(c *channel) {
		c.ours = false
		f.listener.Handle(switchboard.Ended{On: switchboard.On{Leg: id}})
	})
	return switchboard.ErrGone
}

// set takes name=value, or name= to unset. No caller's text may be in them.
func (f *FreeSWITCH) set(ctx context.Context, id switchboard.LegID, assignments ...string) error {
	return f.on(ctx, id, "uuid_setvar_multi", strings.Join(assignments, ";"))
}

// snapshot reads every channel afresh.
func (f *FreeSWITCH) snapshot(ctx context.Context) (switchboard.Snapshot, error) {
	snapshot := switchboard.Snapshot{Answered: map[switchboard.LegID]bool{}, Rooms: map[switchboard.RoomID][]switchboard.LegID{}}
	listing, err := f.api(ctx, listChannels)
	if err != nil {
		return snapshot, err
	}
	rows, err := parseChannels(listing)
	if err != nil {
		return snapshot, err
	}
	var dumps []event
	for _, row := range rows {
		if dump, err := f.api(ctx, "uuid_dump", row.UUID); err == nil { // else it has just ended
			dumps = append(dumps, parseEvent(dump))
		}
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	clear(f.channels)
	for _, dump := range dumps {
		if c := f.adopt(dump); c.ours {
			snapshot.Answered[c.id] = c.stage == switchboard.Up
			if room := switchboard.RoomID(dump.variable("telefonista_room")); room != "" && c.posture != parked {
				snapshot.Rooms[room] = append(snapshot.Rooms[room], c.id)
			}
		}
	}
	return snapshot, nil
}

func (f *FreeSWITCH) adopt(dump event) *channel {
	c := f.channelOf(dump)
	c.phone, c.holdUntold = f.phoneOf(dump), true
	c.ours = madeByUs(c.id) || dump.variable("telefonista_owned") == "true"
	c.stage = map[string]switchboard.Stage{"early": switchboard.Early, "answered": switchboard.Up}[dump.get("Answer-State")]
	c.active = c.stage == switchboard.Up || dump.get("Call-Direction") == "inbound"
	switch state := dump.get("Channel-State"); {
	case state == "CS_EXCHANGE_MEDIA" || state == "CS_SOFT_EXECUTE":
		c.posture = bridged
	case state == "CS_EXECUTE" && dump.variable("current_application") == "conference":
		c.posture = conferring
	default:
		c.posture = parked
	}
	return c
}

func legOf(e event) switchboard.LegID { return switchboard.LegID(e.get("Unique-ID")) }

func madeByUs(id switchboard.LegID) bool { return strings.HasPrefix(string(id), switchboard.IDPrefix) }

// phoneOf returns the user whom FreeSWITCH authenticated or is ringing. The
// names in the caller's profile can be forged.
func (f *FreeSWITCH) phoneOf(e event) features.Phone {
	user, domain := e.variable("dialed_user"), e.variable("dialed_domain")
	if e.get("Call-Direction") == "inbound" {
		user, domain = e.variable("user_name"), e.variable("domain_name")
	}
	if !strings.HasPrefix(e.get("Channel-Name"), "sofia/") || domain != f.config.Domain {
		return ""
	}
	return features.Phone(user)
}
