package signalling

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"telefonista/internal/telephony"
	"telefonista/internal/telephony/numbering"
)

// maxDiversions bounds what a caller's headers can make us carry.
const maxDiversions = 16

// Diversions returns the turns that a call has taken, first to last. A network
// that sends both headers describes the same turns twice, so the longer account counts.
func (h Headers) Diversions(plan *numbering.Plan) []telephony.Diversion {
	direct := telephony.Attempt{Diversions: fromDiversion(h.Diversion)}
	history := telephony.Attempt{Diversions: h.fromHistory(plan)}
	if history.DiversionCount() > direct.DiversionCount() {
		direct = history
	}
	return direct.Diversions[:min(len(direct.Diversions), maxDiversions)]
}

var knownReasons = []telephony.Condition{
	telephony.Always, telephony.WhenBusy, telephony.WhenNoReply, telephony.WhenUnreachable, telephony.Deflected,
}

// fromDiversion reads RFC 5806, whose newest entry comes first.
func fromDiversion(header string) (diversions []telephony.Diversion) {
	for _, a := range slices.Backward(parseAddresses(header)) {
		d := telephony.Diversion{By: telephony.Party{Number: a.number()}, Reason: telephony.UnknownReason}
		if reason := telephony.Condition(a.params["reason"]); slices.Contains(knownReasons, reason) {
			d.Reason = reason
		}
		d.By.Withheld = cmp.Or(a.params["privacy"], "off") != "off"
		count, _ := strconv.ParseUint(a.params["counter"], 10, 8) // saturates; anything unreadable counts as one
		d.Count = int(count)
		diversions = append(diversions, d)
	}
	return diversions
}

// FormatDiversion writes the value of a Diversion header. Its last entry is
// the number first called, and its counters add up to the count.
func FormatDiversion(diversions []telephony.Diversion, domain string) string {
	var entries []string
	for _, d := range slices.Backward(diversions) {
		entry := fmt.Sprintf("<sip:%s@%s>;reason=%s;counter=%d", cmp.Or(d.By.Number, "anonymous"), domain, d.Reason, max(d.Count, 1))
		if d.By.Hidden() {
			entry += ";privacy=full"
		}
		entries = append(entries, entry)
	}
	return strings.Join(entries, ",")
}
