package esl

import (
	"strings"
	"time"

	"telefonista/esl/internal/socket"
	"telefonista/internal/calls/switchboard"
	"telefonista/internal/telephony"
)

// FreeSWITCH carries out a phone's REFER by itself. It sends the other party
// to a context of ours, or bridges the two other parties. We learn of it from
// these variables, when the phone's channel leaves its bridge, parks or ends.
var transferVariables = []string{"transfer_disposition=", "transfer_destination=", "refer_uuid="}

// replacedPatience is how long the end of a replaced channel waits for the news
// of the transfer, which comes with the phone's other channel.
const replacedPatience = 300 * time.Millisecond

func (f *pbx) reportTransfer(c *channel, e socket.Event) {
	if c.transferred || e.Variable("transfer_disposition") != "recv_replace" {
		return
	}
	c.transferred = true
	if target, blind := strings.CutPrefix(e.Variable("transfer_destination"), "blind:"); blind {
		f.listener.Handle(switchboard.Referred{On: c.on(), Target: target})
		return
	}
	with := switchboard.LegID(e.Variable("refer_uuid"))
	other := f.channels[with]
	for _, leaving := range []*channel{c, other} {
		if leaving != nil {
			leaving.unpair()
			leaving.watch.replaced = true
		}
	}
	if other != nil && !other.ours && other.stage < switchboard.Up && other.partner == nil && c.partner != nil {
		c.partner.watch.awaits = other
	}
	switch {
	case !c.ours && (other == nil || !other.ours):
		f.listener.Handle(switchboard.Transferred{On: c.on(), With: with})
	case other == nil || c.ours && other.ours:
		f.listener.Handle(switchboard.Replaced{On: c.on(), With: with})
	case c.ours:
		f.standIn(c, other)
	case other.ours:
		f.standIn(other, c)
	}
}

// standIn takes over the far end of a phone's call that was not ours.
func (f *pbx) standIn(replaced, foreign *channel) {
	if replaced.partner == nil && foreign.watch.subscriber {
		return // ours still rings, so FreeSWITCH makes it a blind transfer to the same number
	} else if foreign.watch.subscriber {
		f.listener.Handle(switchboard.Replaced{On: replaced.on(), With: foreign.id, Direct: true})
	} else if by := foreign.partner; by != nil {
		by.ours, by.visit = true, &visit{}
		f.listener.Handle(switchboard.Replaced{On: replaced.on(), By: by.id, With: foreign.id})
	}
}

func (f *pbx) reportEnd(c *channel, e socket.Event, cause telephony.Cause) {
	end, listener := switchboard.Ended{On: c.on(), Cause: cause}, f.listener
	if e.Variable("transfer_disposition") == "replaced" {
		time.AfterFunc(replacedPatience, func() { listener.Handle(end) })
	} else if !f.awaitsPicker(c, e, end) {
		listener.Handle(end)
	}
}
