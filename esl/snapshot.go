package esl

import (
	"context"

	"telefonista/esl/internal/socket"
	"telefonista/internal/calls/switchboard"
)

// snapshot reads every channel afresh.
func (f *pbx) snapshot(ctx context.Context) (switchboard.Snapshot, error) {
	dumps, err := f.dumpChannels(ctx)
	if err != nil {
		return switchboard.Snapshot{}, err
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	clear(f.channels)
	var channels []*channel
	for _, dump := range dumps {
		channels = append(channels, f.adopt(dump))
	}
	snapshot := switchboard.Snapshot{
		Answered: map[switchboard.LegID]bool{}, Rooms: map[switchboard.RoomID][]switchboard.LegID{}, Others: map[switchboard.LegID]bool{},
	}
	for _, c := range channels {
		if partner := f.channels[switchboard.LegID(c.latest.Variable("bridge_to"))]; partner != nil {
			c.partner, c.posture = partner, bridged
		}
		if !c.ours {
			snapshot.Others[c.id] = true
			f.adoptWatched(ctx, c, &snapshot)
			continue
		}
		snapshot.Answered[c.id] = c.stage == switchboard.Up
		if room := switchboard.RoomID(c.latest.Variable("telefonista_room")); room != "" && c.posture != parked {
			snapshot.Rooms[room] = append(snapshot.Rooms[room], c.id)
		}
	}
	return snapshot, nil
}

func (f *pbx) dumpChannels(ctx context.Context) (dumps []socket.Event, err error) {
	listing, err := f.api(ctx, listChannels)
	if err != nil {
		return nil, err
	}
	rows, err := parseChannels(listing)
	for _, row := range rows {
		if dump, err := f.api(ctx, "uuid_dump", row.UUID); err == nil { // else it has just ended
			dumps = append(dumps, socket.ParseEvent(dump))
		}
	}
	return dumps, err
}

func (f *pbx) adopt(dump socket.Event) *channel {
	c := f.channelOf(dump)
	c.phone, c.holdUntold = f.phoneOf(dump), true
	c.ours = madeByUs(c.id) && f.config.hasDialled(dump) || dump.Variable("telefonista_owned") == f.config.owner()
	c.stage = map[string]switchboard.Stage{"early": switchboard.Early, "answered": switchboard.Up}[dump.Get("Answer-State")]
	c.active = c.stage == switchboard.Up || dump.Inbound()
	c.siteKeys = !c.ours
	switch state := dump.Get("Channel-State"); {
	case state == "CS_EXCHANGE_MEDIA" || state == "CS_SOFT_EXECUTE":
		c.posture = bridged
	case state == "CS_EXECUTE" && dump.Variable("current_application") == "conference":
		c.posture = conferring
	default:
		c.posture = parked
	}
	return c
}

// adoptWatched takes up a channel that is the PBX's, or that an earlier server
// may have claimed and then left waiting.
func (f *pbx) adoptWatched(ctx context.Context, c *channel, snapshot *switchboard.Snapshot) {
	dump := c.latest
	if f.config.isWayIn(dump.Get("Caller-Context")) && dump.Variable("current_application") == "park" {
		c.staleTask = dump.Variable("last_sched_id")
		go f.announceAgain(ctx, c.id, dump)
	}
	c.watch.checked = dump.Variable("force_transfer_context") == f.config.Own(movedContext)
	f.current = f.current || c.watch.checked
	if dump.Variable("drop_dtmf") == "true" && dump.Variable("drop_dtmf_masking_digits") == noKey {
		go f.on(ctx, c.id, "uuid_drop_dtmf", "off", "mask_digits", noKey) //nolint:errcheck // a lost connection is reported by Attach
	}
	// Each call counts once: at the leg that is older.
	if p := c.partner; p != nil && f.site.LeavesCalls() && isOlder(c, p) {
		if connected, isCall := connection(c, p); isCall {
			snapshot.Connections = append(snapshot.Connections, connected)
		}
	}
}

// announceAgain sends a call that waits through its context once more.
func (f *pbx) announceAgain(ctx context.Context, id switchboard.LegID, dump socket.Event) {
	task, dialled := dump.Variable("last_sched_id"), dump.Get("Caller-Destination-Number")
	if isWord(task) && isWord(dialled) {
		_, _ = f.api(ctx, "sched_del", task)
		_ = f.on(ctx, id, "uuid_transfer", dialled, "XML", dump.Get("Caller-Context"))
	}
}
