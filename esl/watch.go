package esl

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strconv"
	"time"

	"telefonista/esl/internal/socket"
	"telefonista/internal/calls/switchboard"
	"telefonista/internal/telephony"
)

var _ switchboard.Watcher = (*pbx)(nil)

// watch is what we keep of a channel that the PBX carries. The adapter's mutex guards it.
type watch struct {
	handedBack bool
	// attempt is the call that it was handed back with.
	attempt *telephony.Attempt
	// subscriber is true of a subscriber's own leg, and outside of a trunk's.
	subscriber, outside bool
	// callsOutside is true if the legs that are made for it are a trunk's.
	callsOutside bool
	// checked is true once a REFER or a 302 by its partner would bring it to us.
	checked bool
	// guarded channels get none of the keys that the site binds for callers.
	guarded bool

	// caller is the channel for which the PBX has made this one.
	caller *channel
	// A 302 is two events, in either order: this channel's return, and the callee's end.
	redirect     *socket.Event
	redirectedBy *channel
	// replaced is true of a phone's legs after its attended transfer, which may linger for 2 s.
	replaced bool
	// awaits is the phone's leg whose ringing call this one has been transferred to.
	// FreeSWITCH bridges it on answer, whatever has become of it meanwhile.
	awaits *channel
	// unreported is true while it is bridged for early media only.
	unreported bool
	// shielded is the channel from which its keys are being kept.
	shielded *channel
}

func (c *channel) describe() switchboard.Channel {
	return switchboard.Channel{Leg: c.id, Phone: c.phone, CallerID: callerIDOf(c.latest)}
}

// reportOffer follows the site's own bridge, and whatever else rings a leg for a caller.
func (f *pbx) reportOffer(c *channel, e socket.Event) {
	caller := f.channels[switchboard.LegID(e.Variable("originator"))]
	if !f.site.LeavesCalls() || e.Inbound() || c.ours || caller == nil || caller.ours {
		return
	}
	c.watch.caller, c.watch.outside = caller, caller.watch.callsOutside && !e.Loopback()
	f.listener.Handle(switchboard.Offered{Caller: caller.describe(), Callee: c.describe()})
}

// transferNews is how long the report of a transfer may follow the move that it made.
const transferNews = 200 * time.Millisecond

// reportConnection takes a new bridge. If a party has moved from another, it
// first lets a transfer be checked against the calls as they were.
func (f *pbx) reportConnection(ctx context.Context, one, other *channel, moved bool) {
	one.watch.awaits, other.watch.awaits = nil, nil
	if !f.site.LeavesCalls() || one.ours || other.ours {
		return
	}
	if one.watch.subscriber || other.watch.subscriber {
		for _, c := range []*channel{one, other} {
			if !c.watch.checked {
				go f.divertTransfers(ctx, c.id) //nolint:errcheck // a lost connection is reported by Attach
			}
		}
	}
	if !moved {
		f.reportIfConnected(one)
		return
	}
	time.AfterFunc(transferNews, func() {
		f.mu.Lock()
		defer f.mu.Unlock()
		if one.partner == other {
			f.reportIfConnected(one)
		}
	})
}

func (f *pbx) reportIfConnected(c *channel) {
	connected, isCall := connection(c, c.partner)
	if c.watch.unreported, c.partner.watch.unreported = !isCall, !isCall; isCall {
		f.listener.Handle(connected)
	}
}

// connection is a call if both channels are the PBX's, answered and still bridged.
func connection(one, other *channel) (connected switchboard.Connected, isCall bool) {
	if !isOlder(one, other) {
		one, other = other, one
	}
	// The caller is answered a moment after the callee, by the bridge itself.
	isCall = !one.ours && !other.ours && one.posture != ended && other.posture != ended && other.stage == switchboard.Up
	return switchboard.Connected{Parties: [2]switchboard.Channel{one.describe(), other.describe()}}, isCall
}

func isOlder(one, other *channel) bool {
	created := func(c *channel) int64 {
		microseconds, _ := strconv.ParseInt(c.latest.Get("Caller-Channel-Created-Time"), 10, 64)
		return microseconds
	}
	return cmp.Or(cmp.Compare(created(one), created(other)), cmp.Compare(one.id, other.id)) < 0
}

// reportProgress takes the ringing or answer of a channel that is not ours.
func (f *pbx) reportProgress(c *channel, e socket.Event) {
	if c.ours {
		return
	}
	if target := e.Variable("sip_redirected_to"); target != "" && !e.Inbound() {
		// FreeSWITCH has called another host, on the same channel.
		f.listener.Handle(switchboard.Redirected{On: c.on(), Target: target})
	}
	if c.watch.unreported && c.partner != nil && c.partner.partner == c {
		f.reportIfConnected(c)
	}
}

// Watch has the transfers that either party asks for come to us. Keys need
// nothing: FreeSWITCH reports all that it passes on.
func (f *pbx) Watch(ctx context.Context, own, peer switchboard.Channel) error {
	var trunk bool
	_ = f.with(own.Leg, func(c *channel) { c.watch.subscriber = true })
	_ = f.with(peer.Leg, func(c *channel) { trunk, c.watch.outside = c.watch.outside && f.current, false })
	err := errors.Join(f.divertTransfers(ctx, peer.Leg), f.divertTransfers(ctx, own.Leg))
	if err == nil && trunk && !f.isAnotherServersPhone(ctx, peer.Leg) {
		err = f.set(ctx, peer.Leg, refusingTransfers...)
	}
	return err
}

// refusingTransfers mark a trunk's channel. The generated dialplan refuses its
// REFER, and the two parties are joined again.
var refusingTransfers = []string{"confirm_blind_transfer=true", "telefonista_trunk=true"}

// CheckTransfers covers a leg's partner, since that is the one whom a REFER moves.
func (f *pbx) CheckTransfers(ctx context.Context, leg switchboard.LegID) error {
	var partner *channel
	if err := f.with(leg, func(c *channel) { c.watch.subscriber, partner = true, c.partner }); err != nil || partner == nil {
		return err
	}
	return f.divertTransfers(ctx, partner.id)
}

// divertTransfers makes a channel come to us when its partner moves it.
func (f *pbx) divertTransfers(ctx context.Context, leg switchboard.LegID) error {
	if f.isAnotherServersToMove(ctx, leg) {
		return nil
	}
	var home string
	_ = f.with(leg, func(c *channel) {
		if f.current && !c.ours && !c.watch.checked {
			home, c.watch.checked = cmp.Or(c.siteValue("force_transfer_context"), c.latest.Get("Caller-Context")), true
		}
	})
	if f.config.isWayIn(home) {
		home = f.config.PBXContext
	} else if !contextName.MatchString(home) {
		return nil
	}
	return f.set(ctx, leg, f.config.checkingTransfers(), "telefonista_home="+home)
}

// Withholds goes by the headers of the party's INVITE.
func (f *pbx) Withholds(_ context.Context, leg switchboard.LegID) (withholds bool, err error) {
	err = f.with(leg, func(c *channel) { withholds = callerIDOf(c.latest).Withheld })
	return withholds, err
}

// Engaged looks through the channels that we know of.
func (f *pbx) Engaged(_ context.Context, phones []telephony.Phone) (bool, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	for _, c := range f.channels {
		// A leg that still rings for a caller whom we have taken over is about to end.
		givenUp := c.watch.caller != nil && c.watch.caller.ours && !c.active
		if !c.ours && !givenUp && !c.watch.replaced && slices.Contains(phones, c.phone) {
			return true, nil
		}
	}
	return false, nil
}
