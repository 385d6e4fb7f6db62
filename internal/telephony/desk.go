package telephony

import (
	"context"
	"errors"
	"slices"
	"time"

	"telefonista/internal/speech/notice"
)

// ErrNoSubscriber is returned for a change to a number that is not provisioned.
var ErrNoSubscriber = errors.New("no such subscriber")

// ErrChanged is returned for an order whose condition no longer holds.
var ErrChanged = errors.New("the subscriber has changed meanwhile")

// Store keeps the subscribers.
type Store interface {
	// Subscriber returns nil if the number is not a subscriber's. The result
	// may be shared, so it must not be changed.
	Subscriber(ctx context.Context, number Number) (*Subscriber, error)
	// Update lets edit change private copies of the subscribers, nil for
	// those that do not exist, and stores them with edit's records, all or
	// nothing. It calls edit again if another change came between.
	Update(ctx context.Context, numbers []Number, edit func([]*Subscriber) ([]Record, error)) error
}

// Command is one thing asked of a subscriber's services.
type Command interface {
	// service is the grant that the command needs.
	service() Service
	apply(*change) Reply
}

// twoSided commands change other subscribers too, in the same atomic step.
type twoSided interface {
	concerns(subject *Subscriber) []Number
}

// Order is a command and the subscriber whom it concerns.
type Order struct {
	// For is empty for the actor's own number.
	For     Number
	Command Command
	// If, when set, must hold for the subscriber, or the order fails with ErrChanged.
	If func(*Subscriber) bool
}

// Actor is who gives an order.
type Actor struct {
	// Subscriber is nil for an Account of the API, which has checked its role.
	Subscriber *Subscriber
	Account    string
	Door       Door
	// Administrator needs no PIN.
	Administrator bool
}

// Name is how the actor stands in the records.
func (a Actor) Name() Number {
	if a.Subscriber != nil {
		return a.Subscriber.Number
	}
	return Number(a.Account)
}

// mayControl covers MSN and remote control (ETS 300 363, 6.2.2.1).
func (a Actor) mayControl(number Number) bool {
	return a.Subscriber == nil || a.Subscriber.Owns(number) || a.Subscriber.Attendant
}

// Reply is the result of an order.
type Reply struct {
	Notice   notice.Notice
	Accepted bool
	Tells    []Tell
}

func refused(why notice.Notice) Reply   { return Reply{Notice: why} }
func answered(what notice.Notice) Reply { return Reply{Notice: what, Accepted: true} }

// Desk carries out orders.
type Desk struct {
	Site  *Site
	Store Store
}

// Run carries out an order. A change is stored before it is confirmed: with an
// error, the reply is a refusal.
func (d Desk) Run(ctx context.Context, actor Actor, order Order) (Reply, error) {
	subject, reply := actor.Subscriber, refused(notice.Rejected)
	var err error
	if subject == nil || order.For != "" && order.For != subject.Number {
		if !actor.mayControl(order.For) {
			return reply, nil
		}
		if subject, err = d.Store.Subscriber(ctx, order.For); err != nil {
			return refused(notice.Unavailable), err
		} else if subject == nil {
			return reply, nil
		}
	}
	numbers := []Number{subject.Number}
	if command, ok := order.Command.(twoSided); ok {
		numbers = append(numbers, command.concerns(subject)...)
	} else if subject.BarsAccess {
		numbers = append(numbers, subject.MSN...)
	}
	var stale bool
	tells, err := d.attend(ctx, numbers, func(ch *change) {
		ch.actor, ch.service, reply = actor, order.Command.service(), refused(notice.Rejected)
		if stale = order.If != nil && !order.If(ch.Subscriber); !stale && ch.offers(ch.service) {
			before := d.Site.costlyTargets(ch.Subscriber)
			ch.Holders = subject.Holders
			reply = order.Command.apply(ch)
			ch.recordCostlyTargets(before)
		}
	})
	if stale {
		return reply, ErrChanged
	} else if err != nil {
		return refused(notice.Unavailable), err
	}
	reply.Tells = tells
	return reply, nil
}

// attend changes the first of some subscribers, if it exists, with the others at hand.
func (d Desk) attend(ctx context.Context, numbers []Number, edit func(*change)) (tells []Tell, err error) {
	numbers = append(numbers[:1:1], slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(numbers))), func(n Number) bool { return n == numbers[0] })...)
	err = d.Store.Update(ctx, numbers, func(found []*Subscriber) ([]Record, error) {
		if tells = nil; found[0] == nil {
			return nil, nil
		}
		others := slices.DeleteFunc(slices.Clone(found[1:]), func(s *Subscriber) bool { return s == nil })
		ch := &change{Subscriber: found[0], others: others, site: d.Site, dir: Stored(ctx, d.Store), now: time.Now()}
		edit(ch)
		tells = ch.tells
		return ch.records, nil
	})
	if err != nil {
		return nil, err
	}
	return tells, nil
}

// change is a command at work on a private copy of its subscriber.
type change struct {
	*Subscriber
	// others are the numbers that share its barring, or its call completion.
	others  []*Subscriber
	site    *Site
	dir     Directory
	now     time.Time
	actor   Actor
	service Service

	records []Record
	tells   []Tell
}

// offers tells whether the subscriber has a service, and this server can give it.
func (ch *change) offers(service Service) bool {
	if ch.site.Unattended && (service == WakeUp || service == CCBS || service == CCNR) {
		return false
	}
	return service == "" || ch.Has(service, AllBasics)
}

func (ch *change) other(number Number) *Subscriber {
	if i := slices.IndexFunc(ch.others, func(s *Subscriber) bool { return s.Number == number }); i >= 0 {
		return ch.others[i]
	}
	return nil
}

func (ch *change) record(detail string) {
	ch.records = append(ch.records, Record{
		Time: ch.now, Kind: ServiceChange, Subscriber: ch.Number,
		Actor: ch.actor.Name(), Door: ch.actor.Door, Service: ch.service, Detail: detail,
	})
}

// done records a change and confirms it.
func (ch *change) done(confirmation notice.Notice, detail string, basic Basic) Reply {
	if basic != AllBasics {
		detail += " for " + basic.String()
	}
	ch.record(detail)
	return answered(confirmation)
}

// switched is done for a service that is either on or off.
func (ch *change) switched(on bool, basic Basic) Reply {
	if on {
		return ch.done(notice.Active, "on", basic)
	}
	return ch.done(notice.Deactivated, "off", basic)
}

// Stored returns a Directory that reads the store and takes every phone to be free.
func Stored(ctx context.Context, store Store) Directory { return stored{ctx, store} }

type stored struct {
	ctx   context.Context
	store Store
}

func (s stored) Subscriber(number Number) (*Subscriber, error) {
	return s.store.Subscriber(s.ctx, number)
}
func (stored) Now() time.Time                  { return time.Now() }
func (stored) Presence(*Subscriber) Presence   { return Free }
func (stored) Engagement(*Subscriber) Presence { return Free }
