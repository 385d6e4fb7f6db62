package switchboard

import (
	"slices"
	"strings"
	"time"

	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
)

// watchedKey takes a key from a subscriber's leg in a call that the PBX has
// connected. The PBX passes keys on itself, but for the start of a code.
func (g *group) watchedKey(l *leg, key byte) {
	p, attending := g.foreground(l)
	if l.Owner == "" || !attending || !p.call.established() || p.call.Basic == telephony.Fax {
		return
	}
	if _, holds := g.watcher.(KeyHolder); holds {
		outcome := g.collect(l, key, false)
		if g.holdKeys(l, outcome.Relay); outcome.Code != "" {
			g.keyedCode(l, outcome.Code)
		}
		return
	}
	if time.Since(l.lastKey) > g.site.Timers.Dialling || len(l.recentKeys) > mmi.MaxLength {
		l.recentKeys = ""
	}
	l.recentKeys, l.lastKey = l.recentKeys+string(key), time.Now()
	wasInFields := l.collector.InFields()
	code := g.collect(l, key, true).Code
	startsFields := l.collector.InFields() && !wasInFields
	switch {
	case code == "" && !startsFields:
	case g.pbxHasKeys(l, max(len(code), l.collector.Len())):
		l.collector.Flush()
	case startsFields:
		g.takeOver(p.call) // to keep the fields from the far end
	default:
		l.recentKeys = ""
		g.keyedCode(l, code)
	}
}

// holdKeys has a KeyHolder keep a watched leg's keys for as long as they may be
// a code. Pass is those that have turned out to be none.
func (g *group) holdKeys(l *leg, pass string) {
	holder, holds := g.watcher.(KeyHolder)
	wasHeld, inCode := l.keysHeld, l.collector.Len() > 0
	switch l.keysHeld = holds && inCode; {
	case !holds:
	case inCode && !wasHeld: // the PBX has passed the opening key on
		g.check("hold keys back", holder.HoldKeys(g.ctx, l.ID, ""))
	case inCode && pass != "":
		g.check("hold keys back", holder.HoldKeys(g.ctx, l.ID, pass))
	case !inCode && wasHeld:
		g.check("pass on keys", holder.PassKeys(g.ctx, l.ID, pass))
	}
}

// pbxHasKeys tells whether a leg's last keys have gone to one of the PBX's own
// features, which then began at or before them.
func (g *group) pbxHasKeys(l *leg, count int) bool {
	own, err := g.watcher.OwnKeys(g.ctx, l.ID)
	return !g.check("read the PBX's own keys", err) || slices.ContainsFunc(own, func(keys string) bool {
		start := strings.Index(l.recentKeys, keys)
		return start >= 0 && start <= len(l.recentKeys)-count
	})
}

// takeOver makes a watched call one that we carry, so that settle joins its
// legs. If that fails, the PBX goes on with it. A call that still rings loses
// its offers, as the PBX gives them up.
func (g *group) takeOver(c *call) (ours bool) {
	if !c.Watched {
		return true
	}
	if !g.takeEnds(c.Ends...) {
		return false
	}
	c.Watched, c.Sent, c.Offers = false, nil, nil
	return true
}

func (g *group) takeEnds(ends ...*end) (ours bool) {
	var legs []LegID
	for _, e := range ends {
		legs = append(legs, e.Leg)
	}
	if !g.check("take a call over", g.watcher.TakeOver(g.ctx, legs...)) {
		return false
	}
	for _, id := range legs {
		l := g.leg(id)
		l.Watched, l.keysHeld = false, false
	}
	g.log.Info("taken over", "legs", len(legs))
	return true
}

// takeOverLine takes the calls that a procedure moves, the active one first.
// With fewer than it needs the procedure will refuse, so they are left alone.
func (g *group) takeOverLine(ln line, moves int) (ours bool) {
	calls := ln.calls()
	if moves == 1 && !ln.attending() || len(calls) < moves && ln.attending() {
		return true
	}
	calls = calls[:min(len(calls), moves)]
	if slices.ContainsFunc(calls, func(p place) bool { return p.call.Watched && !p.call.established() }) {
		return false // the PBX would give up ringing
	}
	return !slices.ContainsFunc(calls, func(p place) bool { return !g.takeOver(p.call) })
}
