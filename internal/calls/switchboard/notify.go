package switchboard

import (
	"strings"
	"time"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// notify shows and speaks a notice on a leg, in place of any earlier one.
func (g *group) notify(l *leg, n notice.Notice) {
	if n.IsZero() {
		return
	}
	g.display(l, n)
	g.speak(l, n.Speech()...)
}

// notifyEnd does not speak into another call that the party has turned to.
func (g *group) notifyEnd(e *end, n notice.Notice) {
	switch l := g.leg(e.Leg); {
	case l == nil:
	case e.Held:
		g.display(l, n)
	default:
		g.notify(l, n)
	}
}

// dropNotice ends a notice that no longer holds.
func (l *leg) dropNotice() { l.Speech, l.Text = nil, "" }

func (l *leg) showsTexts() bool { return l.Phone != "" || l.Relays }

// display is the text of a notice alone. Texts go to subscribers' phones only.
func (g *group) display(l *leg, n notice.Notice) {
	if !l.showsTexts() {
		return
	}
	l.Text, l.TextUntil = n.Text(l.Language), time.Now().Add(g.site.Timers.Display)
	l.again = l.Text == l.Shown.Name && l.Stage == Up
	if l.Messages {
		g.outbox = append(g.outbox, message{[]telephony.Phone{l.Phone}, l.Text})
	}
}

func (g *group) speak(l *leg, prompts ...notice.Prompt) {
	if !l.Deaf && len(prompts) > 0 {
		l.Speech, l.SpeechUntil, l.fresh = prompts, time.Now().Add(g.site.Timers.Announcement), true
	}
}

func (l *leg) played(event Played) {
	if l.Playing == nil || l.Playing.ID != event.Sound {
		return
	}
	l.Playing, l.Speech = nil, nil
	l.silent = event.Failed
}

// expireNotice lets a text stand for as long as it is being spoken.
func (l *leg) expireNotice() {
	if due(&l.SpeechUntil) {
		l.Speech = nil
	}
	if l.Speech == nil && due(&l.TextUntil) {
		l.Text = ""
	}
}

// message is a text for phones, outside any call.
type message struct {
	phones []telephony.Phone
	text   string
}

func (g *group) tell(tells ...telephony.Tell) {
	for _, tell := range tells {
		g.outbox = append(g.outbox, message{tell.To.Phones, tell.Notice.Text(g.site.Language(tell.To))})
	}
}

func (g *group) sendMessages() {
	for _, m := range g.outbox {
		found, err := g.pbx.Locate(g.ctx, m.phones, "")
		g.check("locate phones", err)
		for _, device := range found.Devices {
			g.check("send a message", g.pbx.Message(g.ctx, device, m.text))
		}
	}
	g.outbox = nil
}

// displayOf is a party as a phone may show it.
func displayOf(p telephony.Party, language notice.Language) Display {
	if p.Hidden() {
		return Display{Name: notice.Anonymous.Text(language)}
	}
	return Display{p.Name, p.Number}
}

func joinWords(first, second string) string { return strings.TrimSpace(first + " " + second) }

// Tell sends notices that no call has caused.
func (b *Board) Tell(tells []telephony.Tell) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.newGroup(GroupID(newID())).postLocked(func(g *group) { g.tell(tells...) })
}
