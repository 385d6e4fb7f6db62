package switchboard

import (
	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
)

// code acts on a subscriber's code, dialled as a call or keyed in one.
func (g *group) code(l *leg, by *telephony.Subscriber, code mmi.Code) {
	procedure, actsOnCalls := procedureFor(code)
	switch {
	case g.inUse(l) && g.floods.Refuses(l.Phone):
		g.reply(l, notice.Rejected)
	case actsOnCalls:
		g.invoke(l, by, procedure, code)
	case code.Function == mmi.OverrideDND:
		g.insist(l, by)
	case g.site.RefusedInCall(code.Function) && g.inUse(l):
		g.reply(l, notice.Rejected)
	default:
		g.act(l, g.decider().Order(g.ctx, by, code))
	}
}

// order carries out a command that a procedure has made up.
func (g *group) order(by *telephony.Subscriber, command telephony.Command) (result notice.Notice, accepted bool) {
	d, accepted := g.decider().run(g.ctx, by, telephony.Order{Command: command})
	g.tell(d.Tells...)
	return d.Notice, accepted
}

// reply gives the result of a code. One that was dialled as a call is answered
// for it, and hung up after it.
func (g *group) reply(l *leg, result notice.Notice) {
	if !g.inUse(l) && l.Cause == 0 {
		l.Accepted = true
	}
	g.notify(l, result)
}
