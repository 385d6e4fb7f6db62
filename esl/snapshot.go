package esl

import (
	"context"

	"telefonista/internal/calls/switchboard"
)

// snapshot reads every channel afresh.
func (f *FreeSWITCH) snapshot(ctx context.Context) (switchboard.Snapshot, error) {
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
		if partner := f.channels[switchboard.LegID(c.latest.variable("bridge_to"))]; partner != nil {
			c.partner, c.posture = partner, bridged
		}
		if !c.ours {
			snapshot.Others[c.id] = true
			f.adoptWatched(ctx, c, &snapshot)
			continue
		}
		snapshot.Answered[c.id] = c.stage == switchboard.Up
		if room := switchboard.RoomID(c.latest.variable("telefonista_room")); room != "" && c.posture != parked {
			snapshot.Rooms[room] = append(snapshot.Rooms[room], c.id)
		}
	}
	return snapshot, nil
}

func (f *FreeSWITCH) dumpChannels(ctx context.Context) (dumps []event, err error) {
	listing, err := f.api(ctx, listChannels)
	if err != nil {
		return nil, err
	}
	rows, err := parseChannels(listing)
	for _, row := range rows {
		if dump, err := f.api(ctx, "uuid_dump", row.UUID); err == nil { // else it has just ended
			dumps = append(dumps, parseEvent(dump))
		}
	}
	return dumps, err
}

func (f *FreeSWITCH) adopt(dump event) *channel {
	c := f.channelOf(dump)
	c.phone, c.holdUntold = f.phoneOf(dump), true
	c.ours = madeByUs(c.id) && f.config.hasDialled(dump) || dump.variable("telefonista_owned") == f.config.owner()
	c.stage = map[string]switchboard.Stage{"early": switchboard.Early, "answered": switchboard.Up}[dump.get("Answer-State")]
	c.active = c.stage == switchboard.Up || dump.inbound()
	c.siteKeys = !c.ours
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

// adoptWatched takes up a channel that is the PBX's, or that an earlier server
// may have claimed and then left waiting.
func (f *FreeSWITCH) adoptWatched(ctx context.Context, c *channel, snapshot *switchboard.Snapshot) {
	dump := c.latest
	if f.config.isWayIn(dump.get("Caller-Context")) && dump.variable("current_application") == "park" {
		c.staleTask = dump.variable("last_sched_id")
		go f.announceAgain(ctx, c.id, dump)
	}
	c.watch.checked = dump.variable("force_transfer_context") == f.config.Own(movedContext)
	f.current = f.current || c.watch.checked
	if dump.variable("drop_dtmf") == "true" && dump.variable("drop_dtmf_masking_digits") == noKey {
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
func (f *FreeSWITCH) announceAgain(ctx context.Context, id switchboard.LegID, dump event) {
	task, dialled := dump.variable("last_sched_id"), dump.get("Caller-Destination-Number")
	if isWord(task) && isWord(dialled) {
		_, _ = f.api(ctx, "sched_del", task)
		_ = f.on(ctx, id, "uuid_transfer", dialled, "XML", dump.get("Caller-Context"))
	}
}
