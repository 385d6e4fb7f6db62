package features

import (
	"context"
	"reflect"
	"slices"
	"time"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
)

// Control returns the means to change the subscribers of a store.
func (s *services) Control(store telephony.Store) telephony.Control { return control{s, store} }

// control checks, stores and records each change, whichever door it came through.
type control struct {
	services *services
	store    telephony.Store
}

// handler carries out one type of command.
type handler struct {
	command reflect.Type
	apply   func(*change, telephony.Command) telephony.Reply
	// others, if set, names more subscribers that change in the same atomic step.
	others func(telephony.Command, *telephony.Subscriber) []Number
}

func handle[C telephony.Command](apply func(*change, C) telephony.Reply) handler {
	return handler{command: reflect.TypeFor[C](), apply: func(ch *change, c telephony.Command) telephony.Reply { return apply(ch, c.(C)) }}
}

func handleWithOthers[C telephony.Command](apply func(*change, C) telephony.Reply, others func(C, *telephony.Subscriber) []Number) handler {
	h := handle(apply)
	h.others = func(c telephony.Command, subject *telephony.Subscriber) []Number { return others(c.(C), subject) }
	return h
}

// keyed is a command that only the keypad gives, such as an interrogation.
type keyed struct {
	service telephony.Service
	apply   func(*change) telephony.Reply
}

func (k keyed) Needs() telephony.Service { return k.service }

func (s *services) handler(command telephony.Command) handler {
	switch command.(type) {
	case keyed:
		return handle(func(ch *change, k keyed) telephony.Reply { return k.apply(ch) })
	case telephony.Switch:
		return handle(switchService)
	default:
		return s.handlers[reflect.TypeOf(command)]
	}
}

// switchService does what the service's own code would.
func switchService(ch *change, c telephony.Switch) telephony.Reply {
	code := ch.services.codes[mmi.Function(c.Service)]
	if c.Active {
		return code.Activate.run(ch, nil)
	}
	return code.Deactivate.run(ch, nil)
}

// Run carries out an order. A change is stored before it is confirmed: with an
// error, the reply is a refusal.
func (d control) Run(ctx context.Context, actor telephony.Actor, order telephony.Order) (telephony.Reply, error) {
	subject, reply := actor.Subscriber, rejected(telephony.ReasonNotAllowed)
	var err error
	if subject == nil || order.For != "" && order.For != subject.Number {
		if !mayControl(actor, order.For) {
			return reply, nil
		}
		if subject, err = d.store.Subscriber(ctx, order.For); err != nil {
			return refused(notice.Unavailable, telephony.ReasonNotAllowed), err
		} else if subject == nil {
			return reply, nil
		}
	}
	numbers, h := []Number{subject.Number}, d.services.handler(order.Command)
	if h.others != nil {
		numbers = append(numbers, h.others(order.Command, subject)...)
	} else if subject.BarsAccess {
		numbers = append(numbers, subject.MSN...)
	}
	var stale bool
	tells, err := d.edit(ctx, numbers, func(ch *change) {
		ch.actor, ch.service, reply = actor, order.Command.Needs(), rejected(telephony.ReasonNotGranted)
		if stale = order.If != nil && !order.If(ch.Subscriber); !stale && ch.offers(ch.service) {
			before := ch.costlyTargets()
			ch.Holders = subject.Holders
			reply = h.apply(ch, order.Command)
			ch.recordCostlyTargets(before)
		}
	})
	if stale {
		return reply, telephony.ErrChanged
	} else if err != nil {
		return refused(notice.Unavailable, telephony.ReasonNotAllowed), err
	}
	reply.Tells = tells
	return reply, nil
}

// edit changes the first of some subscribers, if it exists, with the others at hand.
func (d control) edit(ctx context.Context, numbers []Number, apply func(*change)) (tells []telephony.Tell, err error) {
	numbers = append(numbers[:1:1], slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(numbers))), func(n Number) bool { return n == numbers[0] })...)
	err = d.store.Update(ctx, numbers, func(found []*telephony.Subscriber) ([]telephony.Record, error) {
		if tells = nil; found[0] == nil {
			return nil, nil
		}
		others := slices.DeleteFunc(slices.Clone(found[1:]), func(s *telephony.Subscriber) bool { return s == nil })
		ch := &change{Subscriber: found[0], others: others, site: d.services.site, services: d.services, dir: telephony.Stored(ctx, d.store), now: time.Now()}
		apply(ch)
		tells = ch.tells
		return ch.records, nil
	})
	if err != nil {
		return nil, err
	}
	return tells, nil
}

// mayControl covers MSN and remote control (ETS 300 363, 6.2.2.1).
func mayControl(a telephony.Actor, number Number) bool {
	return a.Subscriber == nil || a.Subscriber.Owns(number) || a.Subscriber.Attendant
}
