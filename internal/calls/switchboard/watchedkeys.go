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
func (kr *keyReader) watchedKey(l *leg, key byte) {
	p, hasActive := kr.state.foreground(l)
	if l.Owner == "" || !hasActive || !p.call.established() || p.call.Basic == telephony.Fax {
		return
	}
	if _, holds := kr.watcher.(KeyHolder); holds {
		outcome := kr.collect(l, key, false)
		if kr.holdKeys(l, outcome.Relay); outcome.Code != "" {
			kr.keyedCode(l, outcome.Code)
		}
		return
	}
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

// holdKeys has a KeyHolder keep a watched leg's keys for as long as they may be
// a code. Pass is those that have turned out to be none.
func (kr *keyReader) holdKeys(l *leg, pass string) {
	holder, holds := kr.watcher.(KeyHolder)
	wasHeld, inCode := l.keysHeld, l.collector.Len() > 0
	switch l.keysHeld = holds && inCode; {
	case !holds:
	case inCode && !wasHeld: // the PBX has passed the opening key on
		kr.check("hold keys back", holder.HoldKeys(kr.ctx, l.ID, ""))
	case inCode && pass != "":
		kr.check("hold keys back", holder.HoldKeys(kr.ctx, l.ID, pass))
	case !inCode && wasHeld:
		kr.check("pass on keys", holder.PassKeys(kr.ctx, l.ID, pass))
	}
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
