package switchboard

import (
	"crypto/rand"
	"encoding/binary"
	"fmt"
	"regexp"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// Ticket is dialled in place of a number when a call goes to another site, which looks up
// the call's details under it in the store. So the details survive any trunk, and no caller
// can forge them. It is longer than any real number.
type Ticket string

var ticketPattern = regexp.MustCompile(`^99\d{18}$`)

func newTicket() Ticket {
	var random [8]byte
	_, _ = rand.Read(random[:]) // it cannot fail
	return Ticket(fmt.Sprintf("99%018d", binary.BigEndian.Uint64(random[:])%1e18))
}

// offerRemote offers a call to the site of its callee. Without the store it still
// gets there, as any call from a trunk.
func (rg *ringer) offerRemote(c *call, o *offer, callee *telephony.Subscriber) {
	target, ticket := string(callee.Number), newTicket()
	o.Remote, o.Attempt.Target = true, target
	if rg.check("hand over a call", rg.store.Deposit(rg.ctx, ticket, o.Attempt)) {
		target = string(ticket)
	}
	dial := Dial{Target: rg.site.Sites[callee.Site] + target, Caller: o.Attempt.Caller, Diversions: telephony.Released(o.Attempt.Diversions), Peer: c.caller().Leg}
	dial.Caller.Number = dial.Caller.Spelling()
	rg.dial(o, rg.legTable.addLeg(LegID(newID())), dial)
	rg.reviewOffer(c, o)
}

// arriveRemote routes a call that another site has sent.
func (rt *router) arriveRemote(l *leg, ticket Ticket) {
	attempt, err := rt.store.Redeem(rt.ctx, ticket)
	if !rt.check("take over a call", err) || attempt == nil {
		rt.notifier.disconnect(l, telephony.CauseUnallocated, notice.Notice{})
		return
	}
	l.NoAnnouncements = l.NoAnnouncements || attempt.Completion.Recall || attempt.ViaGroup
	dir := rt.directory(l.ID)
	verdict := rt.site.Arrive(dir, *attempt)
	if verdict.Action == telephony.Cross && len(verdict.Attempt.Diversions) == len(attempt.Diversions) {
		// Each site believes that the callee is at the other, so the call would loop.
		rt.notifier.disconnect(l, telephony.CauseRoutingError, notice.Notice{})
		return
	}
	rt.carryOut(rt.state.newCall(l, attempt.Caller), verdict, dir)
}

// noteRemoteEnd keeps what the other site has found, for call completion.
func (c *call) noteRemoteEnd(o *offer) {
	if c.Missed != nil && len(o.Attempt.Diversions) == 0 {
		c.Missed.Busy = o.Cause == telephony.CauseBusy
	}
}
