package doctor

import (
	"slices"
	"strings"

	"telefonista/internal/settings/config"
	"telefonista/internal/telephony/mmi"
	"telefonista/keypad"
)

// catchAll is a code that only a pattern for everything would answer. Asterisk
// tells whether a code is answered, but not by which pattern.
const catchAll = "*0987"

// dialledCodes are the strings that Telefonista takes from the PBX.
func (in installation) dialledCodes() (dialled []string) {
	if in.PBX == config.Asterisk {
		dialled = []string{catchAll}
	}
	for _, opening := range slices.Concat(in.Site.Codes.Openings(), in.Site.Codes.StarOpenings()) {
		if dialled = append(dialled, opening+"#"); !in.Site.Codes.NeedsHash(opening) {
			dialled = append(dialled, opening)
		}
	}
	return dialled
}

func (in installation) clashes() Check {
	check := Check{Subject: "Codes"}
	if slices.Contains(in.pbx.Answered, catchAll) {
		check.Skipped = "the PBX's dialplan answers every code"
	} else if len(in.pbx.Answered) > 0 {
		mend := "Set keypad.require_hash, so that codes without a # stay the PBX's, or move ours with keypad.codes"
		if in.Services.Keypad.RequireHash {
			mend = "Move ours with keypad.codes"
		}
		check.fault("Telefonista takes %s from the PBX. %s.", strings.Join(slices.Compact(slices.Sorted(slices.Values(in.pbx.Answered))), " "), mend)
	}
	if fs := in.pbx.FreeSWITCH; fs != nil && fs.UnreadPatterns != nil {
		check.note("We cannot read the patterns %s. See that they match none of our codes.", list(fs.UnreadPatterns))
	}
	return check
}

const onlyWhenWatching = "this is for ARI with `carry: when_needed`"

func (in installation) keyHooks() Check {
	wrong := in.pbx.Asterisk.WrongHooks
	check := Check{Subject: "Key hooks", Skipped: wrong.Skipped}
	if !in.watches() {
		check.Skipped = onlyWhenWatching
	} else if len(wrong.Value) > 0 {
		check.fault("[applicationmap] lacks the hooks for %s, so in a call those keys go unseen or reach the far end. Put the output of %s there, and reload features.",
			list(wrong.Value), in.command("features"))
	}
	return check
}

func (in installation) shadowedCodes() Check {
	check := Check{Subject: "Codes in a call", Skipped: in.pbx.Asterisk.Features.Skipped}
	if !in.watches() {
		check.Skipped = onlyWhenWatching
	}
	for _, feature := range in.pbx.Asterisk.Features.Value {
		codes := shadowed(in.Site.Codes, feature.Keys)
		if codes == nil {
			continue
		}
		where, section := "where it is in DYNAMIC_FEATURES", "applicationmap"
		if feature.Options != "" {
			where, section = "where Dial() has "+strings.Join(strings.Split(feature.Options, ""), " or "), "featuremap"
		}
		mend := "Move it in [" + section + "] of features.conf"
		if in.isFreePBX() {
			mend = "Move it in Feature Codes"
		}
		// No choice of digits gets a code away from a lone * or #.
		if strings.ContainsAny(feature.Keys, "0123456789") {
			mend += ", or ours with keypad.codes"
		}
		check.note("The PBX's %s, %s, shadows %s %s. %s.", feature.Name, feature.Keys, list(codes), where, mend)
	}
	return check
}

// shadowed returns the codes that begin with a feature's keys. Asterisk runs
// the feature as soon as it has them all.
func shadowed(codes *keypad.Table, keys string) (openings []string) {
	starts := codes.InCallStarts()
	for _, opening := range codes.InCallOpenings() {
		// These have no hooks, and withholding is only dialled.
		if opening[0] == '#' && opening[1:] != codes.Digits(mmi.Withhold) {
			starts = append(starts, opening+"#", opening+"*")
		}
	}
	for _, start := range starts {
		if strings.HasPrefix(start, keys) {
			openings = append(openings, start[:len(start)-1])
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(openings)))
}

func (in installation) eventLog() Check {
	logs := in.pbx.Asterisk.LogsEvents
	check := Check{Subject: "PINs", Skipped: logs.Skipped}
	if logs.Value {
		check.note("CEL stores every dialled string, so the PIN in a code such as %s reaches its table. Limit who can read it, or set enable = no in cel.conf.",
			in.Site.Codes.Format(mmi.Code{Action: mmi.Activate, Function: mmi.OverrideBarring, Fields: []string{"PIN"}}))
	}
	return check
}
