package switchboard

import (
	"time"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// sentBack is the verdict with which a call went back to the PBX's dialplan.
type sentBack struct {
	Attempt telephony.Attempt `json:"attempt"`
	Callee  telephony.Party   `json:"callee"`
	Label   string            `json:"label,omitempty"`
	At      time.Time         `json:"at,omitzero"`
	// Offered is true once the PBX has rung anything for the call.
	Offered bool `json:"offered,omitempty"`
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

// attemptFrom returns the facts of the call that a leg was handed back with, or nil.
func (s *state) attemptFrom(origin LegID) *telephony.Attempt {
	c := find(s.Calls, func(c *call) bool { return c.Sent != nil && !c.established() && c.caller().Leg == origin })
	if c == nil {
		return nil
	}
	return &c.Sent.Attempt
}
