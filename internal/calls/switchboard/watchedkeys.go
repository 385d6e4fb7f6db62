package switchboard

import (
	"slices"
	"strings"
	"time"

	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
)

// watchedKey takes a key from a subscriber's leg in a watched call. The PBX itself passes
// keys to the far end, except those that open a code.
func (kr *keyReader) watchedKey(l *leg, keyed Keyed) {
	p, hasActive := kr.state.foreground(l)
	if l.Owner == "" || !hasActive || !p.call.established() || p.call.Basic == telephony.Fax {
		if keyed.Kept {
			l.undecided = append(l.undecided, keyed)
			kr.passKeys(l)
		}
		return
	}
	if holder, holds := kr.watcher.(KeyHolder); holds {
		kr.holdKey(holder, l, keyed, p.mayBeTraced(l))
		return
	}
	key := keyed.Key
	if time.Since(l.lastKey) > kr.site.Timers.Dialling || len(l.recentKeys) > mmi.MaxLength {
		l.recentKeys = ""
	}
	l.recentKeys, l.lastKey = l.recentKeys+string(key), time.Now()
	wasInFields := l.collector.InFields()
	code := kr.collect(l, key, true).Code
	startsFields := l.collector.InFields() && !wasInFields
	switch {
	case code == "" && !startsFields:
	case kr.pbxHasKeys(l, max(len(code), l.collector.Len())):
		l.collector.Flush()
	case startsFields:
		kr.handover.takeOver(p.call) // to keep the fields from the far end
	default:
		l.recentKeys = ""
		kr.keyedCode(l, code)
	}
}

// holdKey has a KeyHolder keep a watched leg's keys from the start of a code
// until the next pause. Those that are no code are played meanwhile, so that
// no later key can overtake them.
func (kr *keyReader) holdKey(holder KeyHolder, l *leg, keyed Keyed, discreet bool) {
	l.undecided = append(l.undecided, keyed)
	outcome := kr.collect(l, keyed.Key, discreet)
	pass := l.decide(len(outcome.Relay))
	if pass != "" || l.collector.Len() > 0 && !l.keysHeld {
		l.keysHeld = true
		kr.check("hold keys back", holder.HoldKeys(kr.ctx, l.ID, pass))
	}
	if outcome.Code != "" {
		l.undecided = nil
		kr.keyedCode(l, outcome.Code)
	}
}

// passKeys gives up on a code, and lets the PBX pass the leg's keys on again unless they are always held.
func (kr *keyReader) passKeys(l *leg) {
	l.collector.Flush()
	holder, holds := kr.watcher.(KeyHolder)
	p, hasActive := kr.state.foreground(l)
	switch l.keysHeld = holds && hasActive && p.mayBeTraced(l); {
	case l.keysHeld:
		kr.check("hold keys back", holder.HoldKeys(kr.ctx, l.ID, l.decide(len(l.undecided))))
	case holds:
		kr.check("pass on keys", holder.PassKeys(kr.ctx, l.ID, l.decide(len(l.undecided))))
	}
}

// holdTracersKeys has a KeyHolder keep keys from the start wherever MCID may be
// asked for, as it would else pass the first on.
func (tr *tracker) holdTracersKeys(parties [2]Channel) {
	holder, holds := tr.watcher.(KeyHolder)
	for _, party := range parties {
		if l := tr.state.leg(party.Leg); holds && l != nil && l.Watched && !l.keysHeld {
			if p, hasActive := tr.state.foreground(l); hasActive && p.mayBeTraced(l) {
				l.keysHeld = tr.check("hold keys back", holder.HoldKeys(tr.ctx, l.ID, ""))
			}
		}
	}
}

// decide takes the first undecided keys as the far end's, and returns those that it lacks.
func (l *leg) decide(count int) (lacking string) {
	count = min(count, len(l.undecided))
	for _, keyed := range l.undecided[:count] {
		if keyed.Kept {
			lacking += string(keyed.Key)
		}
	}
	l.undecided = l.undecided[count:]
	return lacking
}

// pbxHasKeys tells whether one of the PBX's own feature codes began at or before a leg's
// last count keys. If so, those keys are the PBX's.
func (kr *keyReader) pbxHasKeys(l *leg, count int) bool {
	own, err := kr.watcher.OwnKeys(kr.ctx, l.ID)
	return !kr.check("read the PBX's own keys", err) || slices.ContainsFunc(own, func(keys string) bool {
		start := strings.Index(l.recentKeys, keys)
		return start >= 0 && start <= len(l.recentKeys)-count
	})
}
