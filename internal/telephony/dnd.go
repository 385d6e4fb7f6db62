package telephony

import (
	"cmp"

	"telefonista/internal/speech/notice"
)

// dndAnnouncements is how many announcements a subscriber can choose from.
const dndAnnouncements = 3

// Undisturbed is the state of do not disturb for one basic service.
type Undisturbed struct {
	Active bool `json:"active,omitempty"`
	// Announcement is what callers hear; zero means the first.
	Announcement int `json:"announcement,omitempty"`
}

// DNDOptions are the subscription parameters of ETS 300 363, 6.2.1.
type DNDOptions struct {
	Protection int `json:"protection,omitempty"`
	// Notify tells the subscriber of each rejected call.
	Notify bool `json:"notify,omitempty"`
	// SeesWithheld is the override category of 6.3.3.
	SeesWithheld bool `json:"sees_withheld,omitempty"`
	// Voicemail sends the calls that it stops to the mailbox.
	Voicemail bool `json:"voicemail,omitempty"`
}

// WantsQuiet tells whether do not disturb is in force for a basic service.
func (s *Subscriber) WantsQuiet(basic Basic) bool {
	return s.Undisturbed.At(basic).Active && s.Has(DND, basic)
}

func (r *router) stoppedByDND(callee *Subscriber) bool {
	if !callee.WantsQuiet(r.Attempt.Basic) {
		if !r.holds(callee.Schedules.DND, callee, r.dir.Now) || !callee.Has(DND, r.Attempt.Basic) {
			return false
		}
		r.note(RuleScheduled, callee.Number, string(callee.Schedules.DND))
	}
	r.note(RuleDND, callee.Number, "")
	if r.Attempt.Override.Invoked && r.Attempt.Override.beats(callee) {
		r.note(RuleOverridden, callee.Number, "")
		return false
	}
	return true
}

func (r *router) doNotDisturb(callee *Subscriber) Verdict {
	if callee.DND.Notify {
		r.tell(callee, notice.CallStoppedByDND(callee.sees(r.Attempt.Caller), int(r.Attempt.Basic)))
	}
	announcement := cmp.Or(callee.Undisturbed.At(r.Attempt.Basic).Announcement, 1)
	if r.mayConsult(callee) {
		return r.consult(callee, announcement)
	}
	if callee.DND.Voicemail {
		return r.lastResort(callee, r.Voicemail.Busy, CauseBusy, notice.DoNotDisturb(announcement))
	}
	return r.refuse(CauseBusy, notice.DoNotDisturb(announcement))
}

// sees returns the identity for the notice of a rejected call (6.3.1, 6.3.4).
func (s *Subscriber) sees(caller Party) string {
	switch {
	case caller.Hidden() && !s.DND.SeesWithheld:
		return ""
	case caller.Name == "" || caller.Number == "":
		return caller.Name + string(caller.Number)
	default:
		return caller.Name + " " + string(caller.Number)
	}
}

// SetDND activates or deactivates do not disturb.
type SetDND struct {
	Basic Basic
	Undisturbed
}

func (SetDND) service() Service { return DND }

func (c SetDND) apply(ch *change) Reply {
	basics := ch.granted(DND, c.Basic)
	if len(basics) == 0 {
		return refused(notice.Rejected)
	}
	for _, basic := range basics {
		ch.Undisturbed.Set(basic, c.Undisturbed)
	}
	// 6.2.2.1.1: all the subscriber's phones learn of the change.
	ch.tells = append(ch.tells, Tell{ch.Subscriber, notice.DNDChanged(c.Active)})
	return ch.switched(c.Active, c.Basic)
}

// AskDND interrogates do not disturb.
type AskDND struct{ Basic Basic }

func (AskDND) service() Service { return DND }

func (c AskDND) apply(ch *change) Reply {
	var active []int
	for basic := range c.Basic.Each() {
		if ch.WantsQuiet(basic) || ch.Has(DND, basic) && ch.site.holds(ch.Schedules.DND, ch.Subscriber, ch.dir.Now) {
			active = append(active, int(basic))
		}
	}
	if active == nil {
		return answered(notice.Inactive)
	}
	return answered(notice.DNDOn(active, ch.DND.Protection))
}
