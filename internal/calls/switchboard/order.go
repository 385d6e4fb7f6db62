package switchboard

import (
	"cmp"
	"context"
	"errors"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
)

// Order carries out a code that concerns settings, and refuses any other.
func (d Decider) Order(ctx context.Context, by *telephony.Subscriber, code mmi.Code) Decision {
	decision, _ := d.order(ctx, by, code)
	return decision
}

func (d Decider) order(ctx context.Context, by *telephony.Subscriber, code mmi.Code) (decision Decision, accepted bool) {
	order, err := d.Site.Order(code)
	if errors.Is(err, telephony.ErrNotAnOrder) {
		return Decision{Notice: notice.Rejected}, false
	} else if err != nil {
		return Decision{Notice: d.Site.Malformed(err)}, false
	}
	decision, accepted = d.run(ctx, by, order)
	d.Log.Info("code", "from", by.Number, "function", code.Function, "action", code.Action, "accepted", accepted)
	return decision, accepted
}

func (d Decider) run(ctx context.Context, by *telephony.Subscriber, order telephony.Order) (decision Decision, accepted bool) {
	reply, err := d.Site.Control(d.Store).Run(ctx, telephony.Actor{Subscriber: by, Door: telephony.ByKeypad}, order)
	if err != nil {
		d.Log.Warn("cannot store a change", "error", err)
	}
	decision = Decision{Notice: reply.Notice, Tells: reply.Tells}
	if reply.Accepted {
		decision.Changed = cmp.Or(order.For, by.Number)
	}
	return decision, reply.Accepted
}
