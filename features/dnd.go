package features

import (
	"cmp"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// doNotDisturb is DND (ETS 300 363, 6).
var doNotDisturb = Service{
	Name: string(telephony.DND), Title: Text{"Não incomodar", "Do not disturb"}, section: privacySection,
	Codes: []Code{{
		Digits: "26", // *26*service*number*announcement#
		Activate: &Procedure{rare: 3, read: func(f *fields) telephony.Order {
			basic, number, announcement := f.basic(), f.subscriber(), f.optional(1, len(dndAnnouncements))
			return telephony.Order{For: number, Command: telephony.SetDND{Basic: basic, DNDState: telephony.DNDState{Active: true, Announcement: announcement}}}
		}},
		Deactivate: &Procedure{rare: 2, read: func(f *fields) telephony.Order {
			return telephony.Order{Command: telephony.SetDND{Basic: f.basic()}, For: f.subscriber()}
		}},
		Interrogate: &Procedure{rare: 2, read: func(f *fields) telephony.Order {
			return telephony.Order{Command: askDND(f.basic()), For: f.subscriber()}
		}},
	}},
	Checks:   []Check{{At: atDoNotDisturb, apply: (*router).doNotDisturb}},
	commands: []handler{handle(setDND), handle(toggleDND), handle(scheduleDND)},
}

var ruleDND = rule("dnd", Text{"Não incomodar", "Do not disturb"},
	Text{"{who} tem o não incomodar ativo.", "{who} has do not disturb on."})

func (r *router) doNotDisturb(h hop) *telephony.Verdict {
	callee := h.callee
	if !r.stoppedByDND(callee) {
		return nil
	}
	stopped := callStoppedByDND(callerSeenBy(callee, r.Attempt.Caller), r.Attempt.Basic)
	announcement := cmp.Or(callee.DoNotDisturb.At(r.Attempt.Basic).Announcement, 1)
	if r.mayConsult(callee) {
		refused := router{Verdict: telephony.Verdict{Attempt: r.Attempt, Trace: r.Trace}} // the call is not rejected yet (6.2.2.2)
		if refused.passBy(callee); callee.DND.Notify {
			refused.tell(callee, stopped)
		}
		r.IfRefused = &refused.Verdict
		return r.consult(callee, announcement)
	}
	if callee.DND.Notify {
		r.tell(callee, stopped)
	}
	if callee.DND.Voicemail {
		return r.lastResort(callee, r.Voicemail.Busy, telephony.CauseBusy, notToBeDisturbed(announcement))
	}
	return r.refuse(telephony.CauseBusy, notToBeDisturbed(announcement))
}

func (r *router) stoppedByDND(callee *telephony.Subscriber) bool {
	if !callee.DNDActive(r.Attempt.Basic) {
		if !r.InForce(callee.Schedules.DND, callee, r.dir.Now) || !callee.Has(telephony.DND, r.Attempt.Basic) {
			return false
		}
		r.note(ruleScheduled, callee.Number, string(callee.Schedules.DND))
	}
	r.note(ruleDND, callee.Number, "")
	if r.Attempt.Override.Invoked && beats(r.Attempt.Override, callee) {
		r.note(ruleOverridden, callee.Number, "")
		return false
	}
	return true
}

// callerSeenBy returns the identity for the notice of a rejected call (6.3.1, 6.3.4).
func callerSeenBy(s *telephony.Subscriber, caller telephony.Party) string {
	switch {
	case caller.Hidden() && !s.DND.SeesWithheld:
		return ""
	case caller.Name == "" || caller.Number == "":
		return caller.Name + string(caller.Number)
	default:
		return caller.Name + " " + string(caller.Number)
	}
}

func setDND(ch *change, c telephony.SetDND) telephony.Reply {
	basics := ch.Granted(telephony.DND, c.Basic)
	if len(basics) == 0 {
		return rejected(telephony.ReasonNotGranted)
	}
	for _, basic := range basics {
		ch.DoNotDisturb.Set(basic, c.DNDState)
	}
	// 6.2.2.1.1: all the subscriber's phones learn of the change.
	ch.tells = append(ch.tells, telephony.Tell{To: ch.Subscriber, Notice: dndChanged(c.Active)})
	return ch.switched(c.Active, c.Basic)
}

func toggleDND(ch *change, _ telephony.ToggleDND) telephony.Reply {
	return setDND(ch, telephony.SetDND{DNDState: telephony.DNDState{Active: !ch.DNDActive(telephony.Voice)}})
}

func scheduleDND(ch *change, c telephony.ScheduleDND) telephony.Reply {
	if c.Schedule.Check() != nil {
		return refused(notice.BadInput, telephony.ReasonBadSchedule)
	}
	ch.Schedules.DND = c.Schedule
	return ch.done(notice.Accepted, "schedule "+string(c.Schedule), telephony.AllBasics)
}

func askDND(asked telephony.Basic) telephony.Command {
	return keyed{telephony.DND, func(ch *change) telephony.Reply {
		var active []int
		for basic := range asked.Each() {
			if ch.DNDActive(basic) || ch.Has(telephony.DND, basic) && ch.site.InForce(ch.Schedules.DND, ch.Subscriber, ch.dir.Now) {
				active = append(active, int(basic))
			}
		}
		if active == nil {
			return answered(notice.Inactive)
		}
		return answered(dndStatus(active, ch.DND.Protection))
	}}
}

var (
	dndOn    = notice.Plain("dnd-on", "NÃO INCOMODAR ATIVO", "DO NOT DISTURB ON")
	dndOff   = notice.Plain("dnd-off", "NÃO INCOMODAR INATIVO", "DO NOT DISTURB OFF")
	dndLevel = notice.Show(" NÍVEL ", " LEVEL ").Say(notice.Record("level", "nível", "level"))
	dndStop  = notice.Show("NÃO INCOMODAR: CHAMADA REJEITADA", "DO NOT DISTURB: CALL REJECTED").Say(
		notice.Record("dnd-call-rejected", "não incomodar, chamada rejeitada", "do not disturb, call rejected"))

	dndAnnouncements = map[int]notice.Prompt{
		1: notice.Record("dnd-general", "o assinante não deseja ser incomodado",
			"the person you have called does not wish to be disturbed"),
		2: notice.Record("dnd-meeting", "o assinante está em reunião", "the person you have called is in a meeting"),
		3: notice.Record("dnd-away", "o assinante está ausente", "the person you have called is away"),
	}

	basicServices = map[telephony.Basic]notice.Notice{
		telephony.Voice: notice.Plain("voice", "VOZ", "VOICE"),
		telephony.Video: notice.Plain("video", "VÍDEO", "VIDEO"),
		telephony.Fax:   notice.Plain("fax", "FAX", "FAX"),
	}
)

// dndStatus answers an interrogation with the basic services that are covered (1
// voice, 2 video, 3 fax) and the protection level.
func dndStatus(services []int, level int) notice.Notice {
	n := dndOn.WithList(services).Saying(dndOn.Speech()...)
	for _, service := range services {
		n = n.Say(basicServices[telephony.Basic(service)].Speech()...)
	}
	return n.Then(dndLevel).WithCount(level)
}

// dndChanged tells a subscriber's phones of the new state.
func dndChanged(active bool) notice.Notice {
	if active {
		return dndOn
	}
	return dndOff
}

// notToBeDisturbed is for the caller. The announcement is 2 for "in a meeting", 3
// for "away", and anything else for the general one.
func notToBeDisturbed(announcement int) notice.Notice {
	prompt, exists := dndAnnouncements[announcement]
	if !exists {
		prompt = dndAnnouncements[1]
	}
	return notice.Show("NÃO INCOMODAR", "DO NOT DISTURB").Say(prompt)
}

// callStoppedByDND tells the subscriber of one rejected call. The caller may
// be empty.
func callStoppedByDND(caller string, service telephony.Basic) notice.Notice {
	n := dndStop.From(caller)
	if name, exists := basicServices[service]; exists {
		return n.With(" (").Then(name).With(")")
	}
	return n
}
