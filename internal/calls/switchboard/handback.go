package switchboard

import (
	"errors"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// sentBack is the verdict with which a call went back to the PBX's dialplan.
type sentBack struct {
	Attempt telephony.Attempt `json:"attempt"`
	Callee  telephony.Party   `json:"callee"`
	Label   string            `json:"label,omitempty"`
}

// mayGoBack tells whether the caller's leg is as the PBX's dialplan gave it to us.
func (g *group) mayGoBack(c *call) bool {
	l := g.leg(c.caller().Leg)
	return l != nil && l.MayGoBack && l.Stage < Early && l.Speech == nil &&
		len(c.Offers) == 0 && c.ReturnTo == "" && len(g.placesOn(l)) == 1
}

// handBack leaves a call to the PBX, and watches it from here on.
func (g *group) handBack(c *call, v telephony.Verdict) (done bool) {
	l, sent := g.leg(c.caller().Leg), &sentBack{Attempt: v.Attempt, Callee: calleeOf(g.site, &v)}
	if v.Action == telephony.Ring {
		c.callee = v.Callee
	}
	back := NewHandBack(g.site, &v, l.showsTexts(), l.Language)
	back.Leg, back.Phone = l.ID, l.Phone
	err := g.watcher.HandBack(g.ctx, back)
	if !g.check("hand a call back", err) && !errors.Is(err, ErrGone) {
		return false
	}
	c.Watched, c.Sent, c.InBand = true, sent, false
	l.Watched, l.MayGoBack, l.Shown = true, false, back.Sees
	if l.Messages && back.Sees != (Display{}) {
		g.outbox = append(g.outbox, message{[]telephony.Phone{l.Phone}, back.Sees.Name})
	}
	if sent.Label = back.Label; sent.Label != "" && v.Callee.Messages {
		g.outbox = append(g.outbox, message{v.Callee.Phones, sent.Label})
	}
	g.checkTransfers(l)
	return true
}

// NewHandBack describes a verdict that GoesBack, to a caller who may or may not be shown texts.
func NewHandBack(site *telephony.Site, v *telephony.Verdict, showsTexts bool, language notice.Language) HandBack {
	back, callee := HandBack{Verdict: v}, calleeOf(site, v)
	if text := DiversionNotice(v.Attempt, callee.Number); !text.IsZero() {
		if back.Sees = (&offer{Attempt: v.Attempt, Callee: callee}).shownToCaller(false); showsTexts {
			back.Sees.Name = text.Text(language)
		}
	}
	// Another network's diversion is no service of ours.
	if v.Action == telephony.Ring && (v.Group != nil || v.Attempt.TellCaller() != "") {
		back.Label = site.Label(v)
	}
	return back
}

// calleeOf is whom a verdict that connects leads to.
func calleeOf(site *telephony.Site, v *telephony.Verdict) telephony.Party {
	switch v.Action {
	case telephony.Ring:
		return site.Party(v.Callee)
	case telephony.Dial:
		return telephony.Party{Number: site.Plan.Canonical(v.Attempt.Target), Outside: v.Outside}
	default:
		return telephony.Party{Number: v.Callee.Number, Name: v.Callee.Name}
	}
}

// DiversionNotice is what a caller may be told of a call's diversions, if anything.
func DiversionNotice(a telephony.Attempt, target telephony.Number) notice.Notice {
	switch a.TellCaller() {
	case telephony.TellDiverted:
		return notice.Diverted
	case telephony.TellWithNumber:
		return notice.DivertedTo(string(target))
	default:
		return notice.Notice{}
	}
}

// checkTransfers keeps a subscriber who has barring or a closed user group from
// getting round it by the PBX's own transfer keys.
func (g *group) checkTransfers(l *leg) {
	if l.restricted {
		g.check("take a phone's transfers through its checks", g.watcher.CheckTransfers(g.ctx, l.ID))
	}
}

// attemptFrom returns the facts of the call that a leg was handed back with, or nil.
func (s *state) attemptFrom(origin LegID) *telephony.Attempt {
	c := find(s.Calls, func(c *call) bool { return c.Sent != nil && !c.established() && c.caller().Leg == origin })
	if c == nil {
		return nil
	}
	return &c.Sent.Attempt
}
