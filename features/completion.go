package features

import (
	"slices"
	"time"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// Completion of calls to a busy subscriber, and on no reply (keypad standard, 8 and 9).
var (
	completionOnBusy = Service{
		Name: string(telephony.CCBS), Title: Text{"Rechamar quando livre", "Call back when free"}, section: remindersSection, needsCalls: true,
		Codes:    completionCode("17", telephony.CCBS),
		commands: []handler{handleWithOthers(requestCompletion, failedDestination), handleWithOthers(cancelCompletion, awaitedDestinations)},
	}
	completionOnNoReply = Service{
		Name: string(telephony.CCNR), Title: Text{"Rechamar quando presente", "Call back when present"}, section: remindersSection, needsCalls: true,
		Codes: completionCode("18", telephony.CCNR),
	}
)

// completionCode's request lacks the call that failed, which only the switchboard knows.
func completionCode(digits string, service telephony.Service) []Code {
	return []Code{{
		Digits: digits, Activate: gives(telephony.RequestCompletion{Service: service}),
		Deactivate: gives(telephony.CancelCompletion{Service: service}), Interrogate: gives(askCompletion(service)),
	}}
}

var (
	queue             = notice.Plain("queue", "LISTA DE ESPERA", "WAITING LIST")
	queueFull         = notice.Plain("queue-full", "LISTA DE ESPERA CHEIA", "WAITING LIST FULL")
	queueEmpty        = notice.Plain("queue-empty", "LISTA DE ESPERA VAZIA", "WAITING LIST EMPTY")
	queueEntryDeleted = notice.Plain("queue-entry-deleted", "ENTRADA APAGADA DA LISTA DE ESPERA", "ENTRY DELETED FROM WAITING LIST")

	sayAnd        = notice.Record("and", "e", "and")
	sayCompletion = notice.Record("completion-offer",
		"para ser chamado quando ficar livre, marque", "to be called back when it is free, dial")
)

// busyWithCompletion says the keys that ask for a recall, and leaves time to press them.
func busyWithCompletion(keys string) notice.Notice {
	return notice.Busy.Say(sayCompletion).Say(notice.Spell(keys)...).Say(notice.BusyTone)
}

// queueOf lists the numbers that a subscriber is waiting for.
func queueOf(numbers []string) notice.Notice {
	if len(numbers) == 0 {
		return queueEmpty
	}
	n := queue.With(" *")
	for i, number := range numbers {
		if i > 0 {
			n = n.Say(sayAnd) // or the digits of two numbers would run together
		}
		n = n.With(number + "*").Say(notice.Spell(number)...)
	}
	return n
}

// keptForRecall tells whether the callee is kept for another caller than this.
func (r *router) keptForRecall(callee *telephony.Subscriber) bool {
	a, kept := r.Attempt, callee.Completion.KeptFor
	// The time counts too, as nothing releases a destination while the store is away.
	return kept != "" && !a.Completion.Recalled && (!a.Caller.Subscriber || a.Caller.Number != kept) &&
		r.dir.Now().Before(callee.Completion.Until.Add(recallMargin))
}

// mayComplete notes what the caller could ask for if the call fails. That is
// toward the subscriber who was dialled, wherever the call goes next.
func (r *router) mayComplete(callee *telephony.Subscriber, busy, rang bool) (may bool) {
	a := r.Attempt
	if !a.Caller.Subscriber || len(a.Diversions) > 0 || a.ViaGroup || a.TransferredBy != nil || a.Caller.Number == callee.Number {
		return false
	}
	a.Target, a.Override = string(callee.Number), telephony.Override{} // ETS 300 363, 7.3.11
	r.Missed = &telephony.PastCall{Attempt: a, Busy: busy, Rang: rang}
	return true
}

// Complete routes the call that a request stands for, with the checks of today
// and the CLIR and group of the first call. It rings the destination or fails.
func (s *services) Complete(dir telephony.Directory, requester *telephony.Subscriber, request telephony.CompletionRequest) telephony.Verdict {
	first := request.Attempt
	r := s.router(dir, telephony.Attempt{Caller: s.site.Party(requester), Basic: first.Basic, Target: first.Target, Completion: telephony.CompletionRights{Recalled: true}})
	r.Attempt.Caller.Withheld = first.Caller.Withheld
	group := choiceOf(requester.Groups, first.Closed.Group)
	if group != nil {
		group.OutgoingAccess = !first.Closed.Confined
	}
	v := r.outgoing(requester, s.site.Plan.Read(first.Target), telephony.Request{Group: group})
	if len(v.Attempt.Diversions) > 0 || v.Action != telephony.Ring && v.Action != telephony.Cross && v.Action != telephony.Refuse {
		return telephony.Verdict{Attempt: first, Cause: telephony.CauseRejected, Notice: notice.NotEstablished}
	}
	return *v
}

// awaited leaves out what has expired, as a destination that was deleted
// cannot say so.
func (ch *change) awaited() []telephony.Awaited {
	return slices.DeleteFunc(slices.Clone(ch.Completion.Awaited), func(a telephony.Awaited) bool { return !a.Expires.After(ch.now) })
}

// withdraw takes a request from both sides, either of which may be nil.
func withdraw(requester, destination *telephony.Subscriber, from, to Number, now time.Time) {
	if requester != nil {
		c := &requester.Completion
		c.Awaited = slices.DeleteFunc(c.Awaited, func(a telephony.Awaited) bool { return a.Destination == to })
	}
	if destination != nil {
		c := &destination.Completion
		c.Queue = slices.DeleteFunc(c.Queue, func(r telephony.CompletionRequest) bool { return r.Requester() == from })
		if c.Due = now; c.KeptFor == from {
			stopKeeping(c)
		}
	}
}

func stopKeeping(c *telephony.Completion) { c.KeptFor, c.Recalling, c.Until = "", false, time.Time{} }

func failedDestination(c telephony.RequestCompletion, _ *telephony.Subscriber) []Number {
	if c.Call == nil {
		return nil
	}
	return []Number{Number(c.Call.Attempt.Target)}
}

func requestCompletion(ch *change, c telephony.RequestCompletion) telephony.Reply {
	call := c.Call
	if call == nil || c.Service == telephony.CCBS && !call.Busy || c.Service == telephony.CCNR && !call.Rang ||
		!call.Ended.IsZero() && ch.now.Sub(call.Ended) > ch.site.Timers.Retention {
		return refused(notice.NotActive, telephony.ReasonNotAllowed)
	}
	request := telephony.CompletionRequest{Service: c.Service, Attempt: call.Attempt, Phone: c.Phone, Expires: ch.now.Add(ch.site.Timers.CCBS)}
	if c.Service == telephony.CCNR {
		request.Expires, request.Dormant = ch.now.Add(ch.site.Timers.CCNR), !call.Busy
	}
	destination, awaited := ch.other(request.Destination()), ch.awaited()
	switch limit := ch.site.Limits.Completions; {
	case !ch.Has(c.Service, call.Attempt.Basic):
		return rejected(telephony.ReasonNotGranted)
	case destination == nil || destination.Completion.Request(ch.Number) != nil || ch.services.Complete(ch.dir, ch.Subscriber, request).Action == telephony.Refuse:
		return refused(notice.NotActive, telephony.ReasonNotAllowed)
	case len(awaited) >= limit || len(destination.Completion.Queue) >= limit:
		return refused(queueFull, telephony.ReasonListFull)
	}
	ch.Completion.Awaited = slices.Concat(awaited, []telephony.Awaited{{Service: c.Service, Destination: destination.Number, Expires: request.Expires}})
	destination.Completion.Queue, destination.Completion.Due = append(destination.Completion.Queue, request), ch.now
	return ch.done(notice.Active, "toward "+string(destination.Number), telephony.AllBasics)
}

func awaitedDestinations(_ telephony.CancelCompletion, s *telephony.Subscriber) (numbers []Number) {
	for _, a := range s.Completion.Awaited {
		numbers = append(numbers, a.Destination)
	}
	return numbers
}

func cancelCompletion(ch *change, c telephony.CancelCompletion) telephony.Reply {
	for _, a := range slices.Backward(ch.awaited()) {
		if a.Service == c.Service && (c.Destination == "" || c.Destination == a.Destination) {
			withdraw(ch.Subscriber, ch.other(a.Destination), ch.Number, a.Destination, ch.now)
			return ch.done(queueEntryDeleted, "cancelled toward "+string(a.Destination), telephony.AllBasics)
		}
	}
	return refused(queueEmpty, telephony.ReasonNotListed)
}

func askCompletion(service telephony.Service) telephony.Command {
	return keyed{service, func(ch *change) telephony.Reply {
		var numbers []string
		for _, a := range ch.awaited() {
			if a.Service == service {
				numbers = append(numbers, string(a.Destination))
			}
		}
		return answered(queueOf(numbers))
	}}
}
