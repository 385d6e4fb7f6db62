package telephony

import (
	"cmp"
	"time"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony/numbering"
)

// The no-reply times that a subscriber may choose, in seconds.
const (
	minNoReply = 5
	maxNoReply = 60
)

// Forward is one kind of forwarding for one basic service.
type Forward struct {
	// To is spelt as it was dialled, so that the PBX's routes match it.
	To     string `json:"to"`
	Active bool   `json:"active,omitempty"`
	// Seconds is the no-reply time; zero means the site's.
	Seconds int `json:"seconds,omitempty"`
}

var forwardingServices = map[Condition]Service{Always: CFU, WhenBusy: CFB, WhenNoReply: CFNR, WhenUnreachable: CFNRc}

// forwarding returns where the subscriber sends this call under a condition.
func (r *router) forwarding(s *Subscriber, when Condition) (to string, forwards bool) {
	if r.Attempt.ViaGroup && !r.Forwarding.GroupCalls {
		return "", false
	}
	if to, selected := r.selective(s, when); selected {
		return to, true
	}
	forward := s.Forwarding[when].At(r.Attempt.Basic)
	if when == Always && !forward.Active && r.holds(s.Schedules.Forward, s, r.dir.Now) {
		r.note(RuleScheduled, s.Number, string(s.Schedules.Forward))
		forward = Forward{To: s.Schedules.ForwardTo, Active: true}
	}
	return forward.To, forward.Active && s.Has(forwardingServices[when], r.Attempt.Basic)
}

func (r *router) forwards(s *Subscriber, when Condition) bool {
	_, forwards := r.forwarding(s, when)
	return forwards
}

// noReplyTime is how long the subscriber rings before something else takes
// the call, or zero if nothing would.
func (r *router) noReplyTime(s *Subscriber) time.Duration {
	if !r.forwards(s, WhenNoReply) && !r.takesMessage(r.Voicemail.NoReply) {
		return 0
	}
	chosen := time.Duration(s.Forwarding[WhenNoReply].At(r.Attempt.Basic).Seconds) * time.Second
	return cmp.Or(chosen, r.Timers.NoReply)
}

// StartForwarding registers and activates forwarding, or with no To
// reactivates the stored number.
type StartForwarding struct {
	When    Condition
	Basic   Basic
	To      string
	Seconds int
}

func (c StartForwarding) service() Service { return forwardingServices[c.When] }

func (c StartForwarding) apply(ch *change) Reply {
	c.To = cleaned(c.To)
	forwards := ch.Forwarding[c.When]
	started := false
	for _, basic := range ch.granted(c.service(), c.Basic) {
		forward := forwards.At(basic)
		forward.To, forward.Seconds = cmp.Or(c.To, forward.To), cmp.Or(c.Seconds, forward.Seconds)
		if forward.Active = ch.mayForwardTo(forward.To, basic); forward.Active {
			forwards.Set(basic, forward)
			started = true
		} else if forward.To != "" && !started {
			break // refused for the leading service, so refused as a whole
		}
	}
	if !started {
		return refused(notice.Rejected)
	}
	put(&ch.Forwarding, c.When, forwards)
	if c.To == "" {
		return ch.done(notice.ForwardingReactivated, "on", c.Basic)
	}
	return ch.done(notice.ForwardingRegistered, "to "+c.To, c.Basic)
}

// mayForwardTo refuses a target that could never be reached, or that whoever
// sets it may not dial. The subscriber's checks run again on each call.
func (ch *change) mayForwardTo(to string, basic Basic) bool {
	if _, isNumber := numbering.Clean(to); !isNumber {
		return false
	}
	target := ch.site.Plan.Read(to)
	if target.Number == ch.Number || target.Number == ch.PublicNumber || target.Emergency() {
		return false
	}
	r := ch.site.router(ch.dir, Attempt{Basic: basic, Target: to})
	if by := cmp.Or(ch.actor.Subscriber, ch.Subscriber); !r.barsOutgoing(ch.Subscriber, target, false) && !r.barsOutgoing(by, target, false) {
		return true
	}
	callee, err := r.lookUp(target)
	return err == nil && callee != nil
}

// StopForwarding deactivates forwarding and keeps its number.
type StopForwarding struct {
	When  Condition
	Basic Basic
}

func (c StopForwarding) service() Service { return forwardingServices[c.When] }

func (c StopForwarding) apply(ch *change) Reply {
	if !ch.Has(c.service(), c.Basic) {
		return refused(notice.Rejected)
	}
	if forwards, registered := ch.Forwarding[c.When]; registered {
		for basic := range c.Basic.Each() {
			forwards.slot(basic).Active = false
		}
		ch.Forwarding[c.When] = forwards
	}
	return ch.done(notice.ForwardingDeactivated, "off", c.Basic)
}

// AskForwarding interrogates forwarding.
type AskForwarding struct {
	When  Condition
	Basic Basic
}

func (c AskForwarding) service() Service { return forwardingServices[c.When] }

func (c AskForwarding) apply(ch *change) Reply {
	if !ch.Has(c.service(), c.Basic) {
		return refused(notice.Rejected)
	}
	for _, basic := range ch.granted(c.service(), c.Basic) {
		if forward := ch.Forwarding[c.When].At(basic); forward.Active {
			return answered(notice.ForwardingOn(forward.To))
		}
	}
	return answered(notice.ForwardingOff)
}

// put sets a key of a map that may still be nil.
func put[K comparable, V any](m *map[K]V, key K, value V) {
	if *m == nil {
		*m = map[K]V{}
	}
	(*m)[key] = value
}
