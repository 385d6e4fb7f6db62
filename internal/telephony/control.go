package telephony

import (
	"context"
	"errors"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony/mmi"
)

// Controller turns codes into orders, and carries orders out. Package features implements it.
type Controller interface {
	// Order turns a keypad code into an order.
	Order(code mmi.Code) (Order, error)
	// Malformed returns the answer to an error of the keypad's parser, Order or Request.
	Malformed(err error) notice.Notice
	// RefusedInCall tells the codes that must be dialled as a call of their own.
	RefusedInCall(function mmi.Function) bool
	// Control returns the means to change the subscribers of a store.
	Control(store Store) Control
}

// Control changes subscribers. Each change is one atomic step, so of several
// servers exactly one gets a job.
type Control interface {
	// Run carries out an order. A change is stored before it is confirmed: with an
	// error, the reply is a refusal.
	Run(ctx context.Context, actor Actor, order Order) (Reply, error)

	// ClaimWakeUp returns the subscriber and an alarm if the caller, and nobody else,
	// is to ring for it now. The caller then calls TriedWakeUp.
	ClaimWakeUp(ctx context.Context, number Number) (*Subscriber, *Alarm, []Tell, error)
	// TriedWakeUp counts a try, and sets the next in case this one is not answered.
	TriedWakeUp(ctx context.Context, number Number, alarm Alarm) error
	// EndWakeUp takes the result of a try.
	EndWakeUp(ctx context.Context, number Number, alarm Alarm, result WakeUpResult) ([]Tell, error)

	// AttendQueue moves a destination's completion queue on. Active says that the
	// destination has made or taken a call since the last time.
	AttendQueue(ctx context.Context, dir Directory, destination Number, active bool) (QueueTurn, error)
	// EndRecall takes the result of a recall, and lets the queue move on.
	EndRecall(ctx context.Context, requester, destination Number, result RecallResult) ([]Tell, error)
}

// ErrNotAnOrder is returned for a code that acts on calls and not on settings.
var ErrNotAnOrder = errors.New("the code changes no setting")

// ErrNoSubscriber is returned for a change to a number that is not provisioned.
var ErrNoSubscriber = errors.New("no such subscriber")

// ErrChanged is returned for an order whose condition no longer holds.
var ErrChanged = errors.New("the subscriber has changed meanwhile")

// Store keeps the subscribers.
type Store interface {
	// Subscriber returns nil if the number is not a subscriber's. The result
	// may be shared, so it must not be changed.
	Subscriber(ctx context.Context, number Number) (*Subscriber, error)
	// LastCall returns the last call that rang a subscriber, or nil.
	LastCall(ctx context.Context, number Number) (*PastCall, error)
	// Update lets edit change private copies of the subscribers, nil for
	// those that do not exist, and stores them with edit's records, all or
	// nothing. It calls edit again if another change came between.
	Update(ctx context.Context, numbers []Number, edit func([]*Subscriber) ([]Record, error)) error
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

// Reply is the result of an order.
type Reply struct {
	Notice   notice.Notice
	Accepted bool
	// Reason is set if it is not accepted. The keypad's texts are the standard's, which say less.
	Reason Reason
	Tells  []Tell
}
