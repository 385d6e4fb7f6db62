package switchboard

import (
	"errors"

	"telefonista/internal/features"
	"telefonista/internal/keypad"
	"telefonista/internal/notice"
)

// code acts on a subscriber's code, dialled as a call or keyed in one.
func (g *group) code(l *leg, by *features.Subscriber, code keypad.Code) {
	procedure, actsOnCalls := procedureFor(code)
	switch {
	case g.inUse(l) && g.floods.Refuses(l.Phone):
		g.reply(l, notice.Rejected)
	case actsOnCalls:
		g.invoke(l, by, procedure, code)
	case code.Function == keypad.OverrideDND:
		g.insist(l, by)
	case features.IsBarringCode(code.Function) && g.inUse(l):
		g.reply(l, notice.Rejected)
	default:
		g.reply(l, g.order(by, code).Notice)
	}
}

// order carries out a code that concerns settings.
func (g *group) order(by *features.Subscriber, code keypad.Code) features.Reply {
	order, err := g.site.Order(code)
	if errors.Is(err, features.ErrNotAnOrder) {
		return features.Reply{Notice: notice.Rejected}
	} else if err != nil {
		return features.Reply{Notice: features.Malformed(err)}
	}
	reply := g.carry(by, order)
	g.log.Info("code", "from", by.Number, "function", code.Function, "action", code.Action, "accepted", reply.Accepted)
	return reply
}

func (g *group) carry(by *features.Subscriber, order features.Order) features.Reply {
	reply, err := g.desk.Run(g.ctx, features.Actor{Subscriber: by, Door: features.ByKeypad}, order)
	g.check("store a change", err)
	g.tell(reply.Tells...)
	return reply
}

// reply gives the result of a code. One that was dialled as a call is answered
// for it, and hung up after it.
func (g *group) reply(l *leg, result notice.Notice) {
	if !g.inUse(l) && l.Cause == 0 {
		l.Accepted = true
	}
	g.notify(l, result)
}
