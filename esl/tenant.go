package esl

import (
	"cmp"
	"context"
	"regexp"

	"telefonista/esl/internal/socket"
	"telefonista/internal/calls/switchboard"
	"telefonista/internal/settings"
)

// Every server on a switch gets the events of all its channels. This file tells
// those of one domain from another's. A server that is no tenant keeps the
// first release's names and marks, and leaves the tenants' alone.

// tenantVariable has the domain of the tenant whose server dialled a leg.
const tenantVariable = "telefonista_tenant"

// contextName is a context that can stand in a command.
var contextName = regexp.MustCompile(`^\w[\w.@-]*$`)

// tenant is the domain, or empty for a server that is no tenant.
func (c config) tenant() string {
	if c.Tenant {
		return c.Domain
	}
	return ""
}

// isWayIn tells whether the calls that wait in a context wait for us.
func (c config) isWayIn(context string) bool {
	for name := range ways {
		if c.Own(name) == context {
			return true
		}
	}
	return false
}

// owner is the value of telefonista_owned on the channels that we carry.
func (c config) owner() string { return c.Own("true") }

// hasDialled tells whether a leg that some server dialled is ours.
func (c config) hasDialled(e socket.Event) bool { return e.Variable(tenantVariable) == c.tenant() }

// isOtherDomains tells whether a channel is that of a phone of another domain.
func (c config) isOtherDomains(e socket.Event) bool {
	user, domain := c.userOf(e)
	return user != "" && domain != c.Domain
}

// isAnotherServersToMove is true of a channel that another server carries, or
// that only a phone of that server's can transfer.
func (f *pbx) isAnotherServersToMove(ctx context.Context, leg switchboard.LegID) bool {
	var owner string
	var mover *channel
	_ = f.with(leg, func(c *channel) {
		owner, mover = c.latest.Variable("telefonista_owned"), cmp.Or(c.partner, c.watch.caller)
	})
	return owner != "" && owner != f.config.owner() || mover != nil && f.isAnotherServersPhone(ctx, mover.id)
}

// isAnotherServersPhone is true of another tenant's phone while that tenant's
// server is there to check its transfers. Otherwise it is an outsider like any other.
func (f *pbx) isAnotherServersPhone(ctx context.Context, leg switchboard.LegID) bool {
	other := config{settings.FreeSWITCH{Tenant: true}}
	_ = f.with(leg, func(c *channel) { _, other.Domain = f.config.userOf(c.latest) })
	if other.Domain == f.config.Domain || !word.MatchString(other.Domain) {
		return false
	}
	reply, _ := f.api(ctx, other.heartbeatQuestion())
	return reply == "true"
}
