package features

import (
	"context"
	"slices"
	"time"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

const (
	// queueRound is the longest that a queue goes unattended, in case a change
	// of a phone was missed.
	queueRound = 30 * time.Second
	// recallMargin is how long past its time a recall may still report, before
	// its server is taken to have died.
	recallMargin = 5 * time.Second
)

var (
	recallCancelled = notice.Plain("recall-cancelled", "RECHAMADA CANCELADA", "CALLBACK CANCELLED")
	recallExpired   = notice.Plain("recall-expired", "RECHAMADA EXPIRADA", "CALLBACK EXPIRED")
)

// AttendQueue moves a destination's queue on. Active says that the destination
// has made or taken a call since the last time.
func (d control) AttendQueue(ctx context.Context, dir telephony.Directory, destination Number, active bool) (turn telephony.QueueTurn, err error) {
	stored, err := d.store.Subscriber(ctx, destination)
	if err != nil || stored == nil {
		return telephony.QueueTurn{Empty: err == nil}, err
	}
	numbers := []Number{destination}
	for _, request := range stored.Completion.Queue {
		numbers = append(numbers, request.Requester())
	}
	tells, err := d.edit(ctx, numbers, func(ch *change) {
		turn = telephony.QueueTurn{Destination: ch.Subscriber}
		c := &ch.Completion
		if slices.ContainsFunc(c.Queue, func(r telephony.CompletionRequest) bool { return !slices.Contains(numbers, r.Requester()) }) {
			return // a request has just come, and has made the job due again
		}
		ch.dropExpired()
		if turn.Recall = ch.serveQueue(dir, active); turn.Recall != nil {
			turn.Requester = ch.other(turn.Recall.Requester())
		}
		c.Due, turn.Empty = nextDue(c, ch.now), len(c.Queue) == 0
	})
	if err != nil {
		return telephony.QueueTurn{}, err
	}
	turn.Tells = tells
	return turn, nil
}

func (ch *change) dropExpired() {
	for _, r := range slices.Clone(ch.Completion.Queue) {
		if !r.Expires.After(ch.now) || ch.other(r.Requester()) == nil {
			ch.endRequest(r, "expired", recallExpired)
		}
	}
}

func (ch *change) serveQueue(dir telephony.Directory, active bool) (recall *telephony.CompletionRequest) {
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
	if stopKeeping(c); dir.Presence(ch.Subscriber) != telephony.Free {
		return nil
	}
	for _, r := range slices.Clone(c.Queue) {
		requester := ch.other(r.Requester())
		switch {
		case r.Dormant || r.NotBefore.After(ch.now) || dir.Presence(requester) != telephony.Free: // suspended
		case guardUntil.After(ch.now):
			c.KeptFor, c.Until = requester.Number, guardUntil
			return nil
		case ch.services.Complete(ch.dir, requester, r).Action != telephony.Ring:
			ch.endRequest(r, "cancelled", recallCancelled)
		default:
			c.KeptFor, c.Recalling, c.Until = requester.Number, true, ch.now.Add(ch.site.Timers.Recall+recallMargin)
			return &r
		}
	}
	return nil
}

func nextDue(c *telephony.Completion, now time.Time) time.Time {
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
func (ch *change) endRequest(r telephony.CompletionRequest, result string, why notice.Notice) {
	requester := ch.other(r.Requester())
	withdraw(requester, ch.Subscriber, r.Requester(), ch.Number, ch.now)
	ch.records = append(ch.records, telephony.Record{
		Time: ch.now, Kind: telephony.CompletedCall, Subscriber: r.Requester(), Door: telephony.ByTimer, Service: r.Service, Detail: result + " toward " + string(ch.Number),
	})
	if requester != nil && !why.IsZero() {
		ch.tells = append(ch.tells, telephony.Tell{To: requester, Notice: why.WithNumber(string(ch.Number))})
	}
}

// EndRecall takes the result, and lets the queue move on.
func (d control) EndRecall(ctx context.Context, requester, destination Number, result telephony.RecallResult) ([]telephony.Tell, error) {
	return d.edit(ctx, []Number{destination, requester}, func(ch *change) {
		c := &ch.Completion
		r := c.Request(requester)
		if r == nil {
			return
		}
		if c.Due = ch.now; c.KeptFor == requester {
			stopKeeping(c)
		}
		switch result {
		case telephony.Completed:
			ch.endRequest(*r, "completed", notice.Notice{})
		case telephony.Cancelled:
			ch.endRequest(*r, "cancelled", recallCancelled)
		case telephony.RequesterBusy:
			r.NotBefore = ch.now.Add(queueRound)
		case telephony.DestinationDeclined:
			r.Dormant = true // or the requester would be recalled again and again
		case telephony.DestinationBusy:
		}
	})
}

// recall rings a requester whom another site recalls. No service diverts or stops that.
func (r *router) recall(callee *telephony.Subscriber) *telephony.Verdict {
	if r.Callee = callee; r.dir.Presence(callee) != telephony.Free {
		r.note(ruleBusy, callee.Number, "")
		return r.refuse(telephony.CauseBusy, notice.Notice{})
	}
	r.note(ruleRing, callee.Number, "")
	r.Action, r.Carry = telephony.Ring, carriesRecall
	return &r.Verdict
}
