package telephony

import (
	"fmt"
	"regexp"

	"telefonista/internal/speech/notice"
)

// Sites has, for each other PBX that shares the subscribers, the digits by
// which this PBX's dialplan reaches it.
type Sites map[string]string

var sitePrefix = regexp.MustCompile(`^[0-9*#]{1,16}$`)

func (s Sites) check() error {
	for name, prefix := range s {
		if name == "" || CheckSiteName(name) != nil || !sitePrefix.MatchString(prefix) {
			return fmt.Errorf("sites.%s: want a site's name and up to 16 digits, not %q", name, prefix)
		}
	}
	return nil
}

// IsRemote tells whether a subscriber, who may be nil, has their phones on another PBX.
func (s *Site) IsRemote(subscriber *Subscriber) bool {
	return subscriber != nil && s.Sites[subscriber.Site] != ""
}

// cross ends the checks where they need the callee's phones.
func (r *router) cross(callee *Subscriber) Verdict {
	r.note(RuleOtherSite, callee.Number, callee.Site)
	r.mayComplete(callee, false, false)
	r.Action, r.Carry = Cross, carriesOtherSite
	return r.Verdict
}

// summon rings a requester whom another site recalls. No service diverts or stops that.
func (r *router) summon(callee *Subscriber) Verdict {
	if r.Callee = callee; r.dir.Presence(callee) != Free {
		r.note(RuleBusy, callee.Number, "")
		return r.refuse(CauseBusy, notice.Notice{})
	}
	r.note(RuleRing, callee.Number, "")
	r.Action, r.Carry = Ring, carriesRecall
	return r.Verdict
}
