package telephony

import (
	"slices"
	"time"

	"telefonista/internal/speech/notice"
)

// Completion is a subscriber's part in CCBS and CCNR (keypad standard, 8 and 9).
type Completion struct {
	// Awaited lists the subscriber's own requests, oldest first. Each is in
	// its destination's Queue too.
	Awaited []Awaited `json:"awaited,omitempty"`

	Queue []CompletionRequest `json:"queue,omitempty"`
	// KeptFor is the requester for whom the destination is kept, during the
	// idle guard and then the recall. Either ends at Until.
	KeptFor   Number    `json:"kept_for,omitempty"`
	Recalling bool      `json:"recalling,omitempty"`
	Until     time.Time `json:"until,omitzero"`
	Due       time.Time `json:"due,omitzero"`
}

// Awaited is a request as its requester has it.
type Awaited struct {
	Service     Service   `json:"service"`
	Destination Number    `json:"destination"`
	Expires     time.Time `json:"expires"`
}

// CompletionRequest is a request as its destination has it.
type CompletionRequest struct {
	Service Service `json:"service"`
	// Attempt is the call that failed, with its CLIR and closed user group.
	Attempt Attempt `json:"attempt"`
	// Phone is the one that asked.
	Phone   Phone     `json:"phone,omitempty"`
	Expires time.Time `json:"expires"`
	// Dormant requests wait for the destination to make or take a call.
	Dormant bool `json:"dormant,omitempty"`
	// NotBefore spares a requester whose phone refused a recall as busy.
	NotBefore time.Time `json:"not_before,omitzero"`
}

// Requester is who asked.
func (r CompletionRequest) Requester() Number { return r.Attempt.Caller.Number }

// Destination is whom they wait for.
func (r CompletionRequest) Destination() Number { return Number(r.Attempt.Target) }

// CompletionRights is how a call stands toward call completion.
type CompletionRights struct {
	// OnBusy and OnNoReply say what the caller could ask for.
	OnBusy    bool `json:"on_busy,omitempty"`
	OnNoReply bool `json:"on_no_reply,omitempty"`
	// Recalled marks the call that completes a request.
	Recalled bool `json:"recalled,omitempty"`
	// Summons marks the recall itself, on its way to a requester at another site.
	Summons bool `json:"summons,omitempty"`
}

// Request returns a requester's place in the queue, or nil.
func (c *Completion) Request(of Number) *CompletionRequest {
	if i := slices.IndexFunc(c.Queue, func(r CompletionRequest) bool { return r.Requester() == of }); i >= 0 {
		return &c.Queue[i]
	}
	return nil
}

// keptForRecall tells whether the callee is kept for another caller than this.
func (r *router) keptForRecall(callee *Subscriber) bool {
	a, kept := r.Attempt, callee.Completion.KeptFor
	// The time counts too, as nothing releases a destination while the store is away.
	return kept != "" && !a.Completion.Recalled && (!a.Caller.Subscriber || a.Caller.Number != kept) &&
		r.dir.Now().Before(callee.Completion.Until.Add(recallMargin))
}

// mayComplete notes what the caller could ask for if the call fails. That is
// toward the subscriber who was dialled, wherever the call goes next.
func (r *router) mayComplete(callee *Subscriber, busy, rang bool) (may bool) {
	a := r.Attempt
	if !a.Caller.Subscriber || len(a.Diversions) > 0 || a.ViaGroup || a.TransferredBy != nil || a.Caller.Number == callee.Number {
		return false
	}
	a.Target, a.Override = string(callee.Number), Override{} // ETS 300 363, 7.3.11
	r.Missed = &PastCall{Attempt: a, Busy: busy, Rang: rang}
	return true
}

// Complete routes the call that a request stands for, with the checks of today
// and the CLIR and group of the first call. It rings the destination or fails.
func (s *Site) Complete(dir Directory, requester *Subscriber, request CompletionRequest) Verdict {
	first := request.Attempt
	r := s.router(dir, Attempt{Caller: s.Party(requester), Basic: first.Basic, Target: first.Target, Completion: CompletionRights{Recalled: true}})
	r.Attempt.Caller.Withheld = first.Caller.Withheld
	group := requester.Groups.choiceOf(first.Closed.Group)
	if group != nil {
		group.OutgoingAccess = !first.Closed.Confined
	}
	v := r.outgoing(requester, s.Plan.Read(first.Target), Request{Group: group})
	if len(v.Attempt.Diversions) > 0 || v.Action != Ring && v.Action != Cross && v.Action != Refuse {
		return Verdict{Attempt: first, Cause: CauseRejected, Notice: notice.NotEstablished}
	}
	return v
}

// awaited leaves out what has expired, as a destination that was deleted
// cannot say so.
func (ch *change) awaited() []Awaited {
	return slices.DeleteFunc(slices.Clone(ch.Completion.Awaited), func(a Awaited) bool { return !a.Expires.After(ch.now) })
}

// withdraw takes a request from both sides, either of which may be nil.
func withdraw(requester, destination *Subscriber, from, to Number, now time.Time) {
	if requester != nil {
		c := &requester.Completion
		c.Awaited = slices.DeleteFunc(c.Awaited, func(a Awaited) bool { return a.Destination == to })
	}
	if destination != nil {
		c := &destination.Completion
		c.Queue = slices.DeleteFunc(c.Queue, func(r CompletionRequest) bool { return r.Requester() == from })
		if c.Due = now; c.KeptFor == from {
			c.release()
		}
	}
}

func (c *Completion) release() { c.KeptFor, c.Recalling, c.Until = "", false, time.Time{} }

// RequestCompletion asks for a recall after a call that failed.
type RequestCompletion struct {
	Service Service
	// Call is nil if there was none.
	Call  *PastCall
	Phone Phone
}

func (c RequestCompletion) service() Service { return c.Service }

func (c RequestCompletion) concerns(*Subscriber) []Number {
	if c.Call == nil {
		return nil
	}
	return []Number{Number(c.Call.Attempt.Target)}
}

func (c RequestCompletion) apply(ch *change) Reply {
	call := c.Call
	if call == nil || c.Service == CCBS && !call.Busy || c.Service == CCNR && !call.Rang ||
		!call.Ended.IsZero() && ch.now.Sub(call.Ended) > ch.site.Timers.Retention {
		return refused(notice.NotActive)
	}
	request := CompletionRequest{Service: c.Service, Attempt: call.Attempt, Phone: c.Phone, Expires: ch.now.Add(ch.site.Timers.CCBS)}
	if c.Service == CCNR {
		request.Expires, request.Dormant = ch.now.Add(ch.site.Timers.CCNR), !call.Busy
	}
	destination, awaited := ch.other(request.Destination()), ch.awaited()
	switch limit := ch.site.Limits.Completions; {
	case !ch.Has(c.Service, call.Attempt.Basic):
		return refused(notice.Rejected)
	case destination == nil || destination.Completion.Request(ch.Number) != nil || ch.site.Complete(ch.dir, ch.Subscriber, request).Action == Refuse:
		return refused(notice.NotActive)
	case len(awaited) >= limit || len(destination.Completion.Queue) >= limit:
		return refused(notice.QueueFull)
	}
	ch.Completion.Awaited = slices.Concat(awaited, []Awaited{{c.Service, destination.Number, request.Expires}})
	destination.Completion.Queue, destination.Completion.Due = append(destination.Completion.Queue, request), ch.now
	return ch.done(notice.Active, "toward "+string(destination.Number), AllBasics)
}

// CancelCompletion cancels the newest request, or the one toward a destination.
type CancelCompletion struct {
	Service     Service
	Destination Number
}

func (c CancelCompletion) service() Service { return c.Service }

func (CancelCompletion) concerns(s *Subscriber) (numbers []Number) {
	for _, a := range s.Completion.Awaited {
		numbers = append(numbers, a.Destination)
	}
	return numbers
}

func (c CancelCompletion) apply(ch *change) Reply {
	for _, a := range slices.Backward(ch.awaited()) {
		if a.Service == c.Service && (c.Destination == "" || c.Destination == a.Destination) {
			withdraw(ch.Subscriber, ch.other(a.Destination), ch.Number, a.Destination, ch.now)
			return ch.done(notice.QueueEntryDeleted, "cancelled toward "+string(a.Destination), AllBasics)
		}
	}
	return refused(notice.QueueEmpty)
}

// AskCompletion lists the requests.
type AskCompletion struct{ Service Service }

func (c AskCompletion) service() Service { return c.Service }

func (c AskCompletion) apply(ch *change) Reply {
	var numbers []string
	for _, a := range ch.awaited() {
		if a.Service == c.Service {
			numbers = append(numbers, string(a.Destination))
		}
	}
	return answered(notice.Queue(numbers))
}
