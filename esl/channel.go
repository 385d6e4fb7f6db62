package esl

import (
	"cmp"
	"context"
	"strings"
	"time"

	"telefonista/esl/internal/socket"
	"telefonista/internal/calls/switchboard"
	"telefonista/internal/telephony"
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
	phone telephony.Phone
	ours  bool
	// active channels do more than ring.
	active bool

	posture posture
	// moved closes when the posture changes.
	moved   chan struct{}
	partner *channel

	// latest is the last event that had all its variables.
	latest socket.Event
	// userAgent is its phone's.
	userAgent string
	// acknowledged is set while an answer waits for the SDP in its ACK.
	acknowledged chan struct{}
	// changed has the site's values of the variables that we have set.
	changed map[string]string
	stage   switchboard.Stage
	// holding is true while its phone's hold key is down.
	holding bool
	// siteKeys is true if the site's dialplan may have bound keys on it.
	siteKeys bool
	// dropsKeys is true while the keys that are sent to it go nowhere.
	dropsKeys bool
	// catching tells a takeover that the digit matcher has its keys.
	catching func()

	watch watch
	visit *visit
	// staleTask marks an announcement from before we took stock, which will be made again.
	staleTask string

	// created is false until FreeSWITCH has it, and doom what to end it with then.
	created bool
	doom    telephony.Cause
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
	return &channel{id: id, uuid: string(id), moved: make(chan struct{}), changed: map[string]string{}, visit: &visit{}}
}

// channelOf returns the channel that an event introduces, and lists it under both its names.
func (f *pbx) channelOf(e socket.Event) *channel {
	id := legOf(e)
	if e.Variable("loopback_leg") == "A" && e.Variable("telefonista_leg") != "" {
		id = switchboard.LegID(e.Variable("telefonista_leg"))
	}
	c := f.channelLocked(id)
	c.uuid, c.created, c.latest, f.channels[legOf(e)] = string(legOf(e)), true, e, c
	return c
}

func (f *pbx) uuidOf(id switchboard.LegID) string {
	uuid := string(id)
	_ = f.with(id, func(c *channel) { uuid = c.uuid })
	return uuid
}

func (f *pbx) channelLocked(id switchboard.LegID) *channel {
	c := f.channels[id]
	if c == nil {
		c = newChannel(id)
		f.channels[id] = c
	}
	return c
}

// with runs edit on a channel that we know, under the mutex.
func (f *pbx) with(id switchboard.LegID, edit func(*channel)) error {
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
func (f *pbx) settled(ctx context.Context, id switchboard.LegID) posture {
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

func legOf(e socket.Event) switchboard.LegID { return switchboard.LegID(e.Get("Unique-ID")) }

func madeByUs(id switchboard.LegID) bool { return strings.HasPrefix(string(id), switchboard.IDPrefix) }

// phoneOf returns the user of our domain on a channel.
func (f *pbx) phoneOf(e socket.Event) telephony.Phone {
	if user, domain := f.config.userOf(e); domain == f.config.Domain {
		return telephony.Phone(user)
	}
	return ""
}

// userOf returns the user whom FreeSWITCH authenticated or is ringing. The
// names in the caller's profile can be forged.
func (c config) userOf(e socket.Event) (user, domain string) {
	if !strings.HasPrefix(e.Get("Channel-Name"), "sofia/") {
		return "", ""
	}
	user, domain = e.Variable("dialed_user"), e.Variable("dialed_domain")
	if e.Inbound() {
		if user, domain = e.Variable("user_name"), e.Variable("domain_name"); c.Tenant {
			// A route from one tenant to another changes domain_name.
			domain = cmp.Or(e.Variable("requested_domain_name"), domain)
		}
	} else if present, at, named := strings.Cut(e.Variable("presence_id"), "@"); named {
		// group_call() names its members only so.
		user, domain = cmp.Or(user, present), cmp.Or(domain, at)
	}
	return user, domain
}
