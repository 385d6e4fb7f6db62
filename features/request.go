package features

import (
	"cmp"
	"context"
	"log/slog"
	"maps"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// Request is a code that a subscriber has keyed.
type Request struct {
	Subscriber Subscriber
	// Fields are what followed the code: digits, perhaps after a +, or nothing.
	// There is one for each of the procedure's, and those left out are empty.
	Fields []string

	// change holds a copy of the subscriber, which is kept only if the reply confirms.
	change *change
}

// Canonical returns a number in the form in which a [Call] has it.
func (r *Request) Canonical(number string) Number { return r.change.site.Plan.Canonical(number) }

// MayDivertTo tells whether forwarding would accept a target: a number that is
// not the subscriber's own, nor an emergency number, nor barred to them.
func (r *Request) MayDivertTo(number string) bool {
	return r.change.refusesTarget(number, telephony.Voice) == ""
}

// Reply is the result of a [Request]. The zero value rejects it.
type Reply struct {
	notice            notice.Notice
	accepted, changed bool
	detail            string
	reason            telephony.Reason
	fault             error
}

// Confirm stores what the request has set, with a usage record that has the
// detail, and then tells the subscriber.
func Confirm(what Notice, detail string) Reply {
	return Reply{notice: what.notice, accepted: true, changed: true, detail: detail}
}

// Answer tells the subscriber something, and stores nothing.
func Answer(what Notice) Reply { return Reply{notice: what.notice, accepted: true} }

// Reject refuses the request, and stores nothing.
func Reject(why Notice) Reply { return Reply{notice: why.notice} }

// run gives a procedure a request, and keeps what it has set if it confirms.
func (p *Procedure) run(ch *change, fields []string) telephony.Reply {
	draft, profile := *ch, *ch.Subscriber
	draft.Subscriber, profile.State = &profile, maps.Clone(profile.State)
	request := &Request{Subscriber: subscriberOf(&profile), Fields: make([]string, len(p.Fields)), change: &draft}
	copy(request.Fields, fields)
	switch reply := p.Run(context.Background(), request); {
	case reply.fault != nil:
		slog.Error("a service failed; its code is refused", "service", ch.service, "error", reply.fault)
		return refused(notice.Unavailable, telephony.ReasonNotAllowed)
	case reply.changed:
		ch.Settings = profile.Settings
		return ch.done(reply.notice, reply.detail, telephony.AllBasics)
	case reply.accepted:
		return answered(reply.notice)
	default:
		return refused(cmp.Or(reply.notice, notice.Rejected), cmp.Or(reply.reason, telephony.ReasonNotAllowed))
	}
}
