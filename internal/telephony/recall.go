package telephony

import (
	"context"
	"slices"
	"time"

	"telefonista/internal/speech/notice"
)

const (
	// queueRound is the longest that a queue goes unattended, in case a change
	// of a phone was missed.
	queueRound = 30 * time.Second
	// recallMargin is how long past its time a recall may still report, before
	// its server is taken to have died.
	recallMargin = 5 * time.Second
)

// QueueTurn is what a destination's queue needs now.
type QueueTurn struct {
	// Recall, if not nil, is the caller's to make, and then to end by EndRecall.
	Recall                 *CompletionRequest
	Requester, Destination *Subscriber
	Tells                  []Tell
	// Empty queues need no watching.
	Empty bool
}

// AttendQueue moves a destination's queue on. Active says that the destination
// has made or taken a call since the last time.
func (d Desk) AttendQueue(ctx context.Context, dir Directory, destination Number, active bool) (turn QueueTurn, err error) {
	stored, err := d.Store.Subscriber(ctx, destination)
	if err != nil || stored == nil {
		return QueueTurn{Empty: err == nil}, err
	}
	numbers := []Number{destination}
	for _, request := range stored.Completion.Queue {
		numbers = append(numbers, request.Requester())
	}
	tells, err := d.attend(ctx, numbers, func(ch *change) {
		turn = QueueTurn{Destination: ch.Subscriber}
		c := &ch.Completion
		if slices.ContainsFunc(c.Queue, func(r CompletionRequest) bool { return !slices.Contains(numbers, r.Requester()) }) {
			return // a request has just come, and has made the job due again
		}
		ch.dropExpired()
		if turn.Recall = ch.serveQueue(dir, active); turn.Recall != nil {
			turn.Requester = ch.other(turn.Recall.Requester())
		}
		c.Due, turn.Empty = c.nextDue(ch.now), len(c.Queue) == 0
	})
	if err != nil {
		return QueueTurn{}, err
	}
	turn.Tells = tells
	return turn, nil
}

func (ch *change) dropExpired() {
	for _, r := range slices.Clone(ch.Completion.Queue) {
		if !r.Expires.After(ch.now) || ch.other(r.Requester()) == nil {
			ch.endRequest(r, "expired", notice.CompletionExpired)
		}
	}
}

func (ch *change) serveQueue(dir Directory, active bool) (recall *CompletionRequest) {
	c := &ch.Completion
	for i := range c.Queue {
		c.Queue[i].Dormant = c.Queue[i].Dormant && !active
	}
	if c.Recalling && c.Until.After(ch.now) || len(c.Queue) == 0 {
		return nil
	}
	guardUntil := c.Until
	if active || c.KeptFor == "" || c.Recalling {
		guardUntil = ch.now.Add(ch.site.Timers.IdleGuard)
	}
	if c.release(); dir.Presence(ch.Subscriber) != Free {
		return nil
	}
	for _, r := range slices.Clone(c.Queue) {
		requester := ch.other(r.Requester())
		switch {
		case r.Dormant || r.NotBefore.After(ch.now) || dir.Presence(requester) != Free: // suspended
		case guardUntil.After(ch.now):
			c.KeptFor, c.Until = requester.Number, guardUntil
			return nil
		case ch.site.Complete(ch.dir, requester, r).Action != Ring:
			ch.endRequest(r, "cancelled", notice.CompletionCancelled)
		default:
			c.KeptFor, c.Recalling, c.Until = requester.Number, true, ch.now.Add(ch.site.Timers.Recall+recallMargin)
			return &r
		}
	}
	return nil
}

func (c *Completion) nextDue(now time.Time) time.Time {
	due := now.Add(queueRound)
	times := []time.Time{c.Until}
	for _, r := range c.Queue {
		times = append(times, r.Expires, r.NotBefore)
	}
	for _, t := range times {
		if t.After(now) && t.Before(due) {
			due = t
		}
	}
	return due
}

// endRequest is for a change to the destination. Why, if set, tells the requester.
func (ch *change) endRequest(r CompletionRequest, result string, why func(destination string) notice.Notice) {
	requester := ch.other(r.Requester())
	withdraw(requester, ch.Subscriber, r.Requester(), ch.Number, ch.now)
	ch.records = append(ch.records, Record{
		Time: ch.now, Kind: CompletedCall, Subscriber: r.Requester(), Door: ByTimer, Service: r.Service, Detail: result + " toward " + string(ch.Number),
	})
	if requester != nil && why != nil {
		ch.tells = append(ch.tells, Tell{requester, why(string(ch.Number))})
	}
}

// RecallResult is what became of a request that was served.
type RecallResult uint8

// The results.
const (
	// Completed: the requester has reached the destination, in whatever way.
	Completed RecallResult = iota
	// Cancelled: the recall was not answered, or a service now stops the call.
	Cancelled
	// RequesterBusy, DestinationBusy and DestinationDeclined keep the request
	// in its place. The last two differ in who said so: the PBX, or the phone.
	RequesterBusy
	DestinationBusy
	DestinationDeclined
)

// EndRecall takes the result, and lets the queue move on.
func (d Desk) EndRecall(ctx context.Context, requester, destination Number, result RecallResult) ([]Tell, error) {
	return d.attend(ctx, []Number{destination, requester}, func(ch *change) {
		c := &ch.Completion
		r := c.Request(requester)
		if r == nil {
			return
		}
		if c.Due = ch.now; c.KeptFor == requester {
			c.release()
		}
		switch result {
		case Completed:
			ch.endRequest(*r, "completed", nil)
		case Cancelled:
			ch.endRequest(*r, "cancelled", notice.CompletionCancelled)
		case RequesterBusy:
			r.NotBefore = ch.now.Add(queueRound)
		case DestinationDeclined:
			r.Dormant = true // or the requester would be recalled again and again
		case DestinationBusy:
		}
	})
}
