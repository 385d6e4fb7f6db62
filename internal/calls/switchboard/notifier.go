package switchboard

import (
	"strings"
	"time"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// notifier decides what each leg is told, and queues the messages for phones.
type notifier struct {
	*env
	state *state

	// outbox holds the messages to send once the calls have been served.
	outbox []message
}

// notify shows and speaks a notice on a leg, in place of any earlier one.
func (nt *notifier) notify(l *leg, n notice.Notice) {
	if n.IsZero() {
		return
	}
	nt.display(l, n)
	nt.speak(l, n.Speech()...)
}

// notifyEnd gives a notice to a call's party. If they have put that call on hold, it is only shown.
func (nt *notifier) notifyEnd(e *end, n notice.Notice) {
	switch l := nt.state.leg(e.Leg); {
	case l == nil:
	case e.Held:
		nt.display(l, n)
	default:
		nt.notify(l, n)
	}
}

// dropNotice ends a notice that no longer holds.
func (l *leg) dropNotice() { l.Speech, l.Text = nil, "" }

func (l *leg) showsTexts() bool { return l.Phone != "" || l.Relays }

// display is the text of a notice alone. Texts go to subscribers' phones only.
func (nt *notifier) display(l *leg, n notice.Notice) {
	by := nt.deliveryOf(l, n)
	if l.Text = ""; by.Display {
		nt.show(l, n)
	}
	if by.Message {
		nt.message(l, n)
	}
}

func (nt *notifier) show(l *leg, n notice.Notice) {
	l.Text, l.TextUntil = n.Text(l.Language), time.Now().Add(nt.site.Timers.Display)
	l.repeatText = l.Text == l.Shown.Name && l.Stage == Up
}

// displayWaiting goes with each waiting tone. A MESSAGE stays on the phone, so one for each call is enough.
func (nt *notifier) displayWaiting(l *leg, o *offer) {
	if l.toldOf != o || !nt.site.Texts.Once {
		nt.display(l, notice.CallWaiting)
	} else if nt.deliveryOf(l, notice.CallWaiting).Display {
		nt.show(l, notice.CallWaiting)
	}
	l.toldOf = o
}

func (nt *notifier) speak(l *leg, prompts ...notice.Prompt) {
	if !l.NoAnnouncements && len(prompts) > 0 {
		l.Speech, l.SpeechUntil, l.newSpeech = prompts, time.Now().Add(nt.site.Timers.Announcement), true
	}
}

func (l *leg) played(event Played) {
	if l.Playing == nil || l.Playing.ID != event.Sound {
		return
	}
	l.Playing, l.Speech = nil, nil
	l.toneFailed = event.Failed
}

// expireNotice keeps a text on display for as long as it is being spoken.
func (l *leg) expireNotice() {
	if due(&l.SpeechUntil) {
		l.Speech = nil
	}
	if l.Speech == nil && due(&l.TextUntil) {
		l.Text = ""
	}
}

// displayOf is a party as a phone may show it.
func displayOf(p telephony.Party, language notice.Language) Display {
	if p.Hidden() {
		return Display{Name: notice.Anonymous.Text(language)}
	}
	return Display{p.Name, p.Spelling()}
}

func joinWords(first, second string) string { return strings.TrimSpace(first + " " + second) }

// reply gives the result of a code. One that was dialled as a call is answered
// for it, and hung up after it.
func (nt *notifier) reply(l *leg, result notice.Notice) {
	if !nt.state.inUse(l) && l.Cause == 0 {
		l.Accepted = true
	}
	nt.notify(l, result)
}

func (nt *notifier) tellConferees(c *call, except *end, n notice.Notice) {
	for _, e := range without(c.Ends[1:], except) {
		nt.notifyEnd(e, n)
	}
}

func (nt *notifier) answerDeflector(o *offer, result notice.Notice) {
	l := nt.state.leg(o.Deflector)
	if o.Deflector = ""; l != nil {
		nt.reply(l, result)
	}
}

// disconnect gives a leg its last notice and its cause. Settle then hangs it up, unless it
// carries another call.
func (nt *notifier) disconnect(l *leg, cause telephony.Cause, why notice.Notice) {
	if why.IsZero() && nt.state.atDialTone(l) {
		why = notice.CallHeld // a reminder of the call that remains
	}
	l.Speech = nil
	nt.notify(l, why)
	if !nt.state.inUse(l) {
		l.Cause = cause
	}
}

func (nt *notifier) phoneHoldChanged(l *leg, onHold bool) {
	if l.PhoneHold == onHold {
		return
	}
	l.PhoneHold = onHold
	switch p, hasActive := nt.state.foreground(l); {
	case !hasActive || p.call.multiparty():
	case p.call.Watched && (p.far() == nil || !nt.state.leg(p.far().Leg).Notices):
	case onHold:
		nt.tellFar(p, notice.CallHeld)
	default:
		nt.tellFar(p, p.retrievedNotice())
	}
}

// tellFar replaces the notice of the other party of a two-party call.
func (nt *notifier) tellFar(p callEnd, n notice.Notice) {
	far := p.far()
	if far == nil {
		return
	}
	if l := nt.state.leg(far.Leg); l != nil && !far.Held {
		l.dropNotice()
	}
	nt.notifyEnd(far, n)
}

// tellCaller shows a text while the call rings, and speaks it if the site asks. If the PBX cannot
// repeat a provisional response, the text goes with the start of early media, or else with the answer.
func (nt *notifier) tellCaller(c *call, caller *leg, n notice.Notice) {
	nt.display(caller, n)
	if nt.site.Texts.SpeaksTo(c.Offers[0].Attempt) {
		nt.speak(caller, n.Speech()...)
	}
	switch {
	case nt.pbx.RepeatsStages() || caller.Text == "":
	case caller.Stage == Ringing:
		c.InBand = true
	case caller.Stage == Early:
		caller.TextUntil = time.Time{}
	}
}

// setConnectedParty changes the party that an end is shown, and that MCID would record.
func (nt *notifier) setConnectedParty(e *end, other telephony.Party) {
	language := nt.site.Language(nil)
	if l := nt.state.leg(e.Leg); l != nil {
		language = l.Language
	}
	e.Sees = displayOf(other, language)
	if v := nt.state.incomingCall(e.Incoming); v != nil {
		v.Attempt.Caller = other
	}
}

// tellIfWanted gives a notice in a watched call, if the subscriber has asked for such notices.
func (nt *notifier) tellIfWanted(e *end, n notice.Notice) {
	if l := nt.state.leg(e.Leg); l != nil && l.Notices {
		nt.notifyEnd(e, n)
	}
}
