package switchboard

import (
	"crypto/rand"
	"encoding/binary"
	"fmt"
	"regexp"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// Ticket is dialled in place of a number when a call goes to another site,
// which finds the call's facts under it in the store. So they cross any trunk,
// and no caller can forge them. It is longer than any real number.
type Ticket string

var ticketPattern = regexp.MustCompile(`^99\d{18}$`)

func newTicket() Ticket {
	var random [8]byte
	_, _ = rand.Read(random[:]) // it cannot fail
	return Ticket(fmt.Sprintf("99%018d", binary.BigEndian.Uint64(random[:])%1e18))
}

// cross offers a call to the site of its callee. Without the store it still
// gets there, as any call from a trunk.
func (g *group) cross(c *call, o *offer, callee *telephony.Subscriber) {
	target, ticket := string(callee.Number), newTicket()
	o.Remote, o.Attempt.Target = true, target
	if g.check("hand over a call", g.store.Deposit(g.ctx, ticket, o.Attempt)) {
		target = string(ticket)
	}
	dial := Dial{Target: g.site.Sites[callee.Site] + target, Caller: o.Attempt.Caller, Diversions: telephony.Released(o.Attempt.Diversions), Peer: c.caller().Leg}
	g.dial(o, g.addLeg(LegID(newID())), dial)
	g.reviewOffer(c, o)
}

// redeem takes over a call that another site has sent.
func (g *group) redeem(l *leg, ticket Ticket) {
	attempt, err := g.store.Redeem(g.ctx, ticket)
	if !g.check("take over a call", err) || attempt == nil {
		g.dismiss(l, telephony.CauseUnallocated, notice.Notice{})
		return
	}
	l.Deaf = l.Deaf || attempt.Completion.Recall || attempt.ViaGroup
	world := g.world(l.ID)
	verdict := g.site.Arrive(world, *attempt)
	if verdict.Action == telephony.Cross && len(verdict.Attempt.Diversions) == len(attempt.Diversions) {
		// Each site takes the callee for the other's.
		g.dismiss(l, telephony.CauseRoutingError, notice.Notice{})
		return
	}
	g.carryOut(g.newCall(l, attempt.Caller), verdict, world)
}

// noteRemoteEnd keeps what the other site has found, for call completion.
func (c *call) noteRemoteEnd(o *offer) {
	if c.Missed != nil && len(o.Attempt.Diversions) == 0 {
		c.Missed.Busy = o.Cause == telephony.CauseBusy
	}
}
