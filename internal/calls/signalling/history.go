package signalling

import (
	"cmp"
	"regexp"
	"strings"

	"telefonista/internal/telephony"
	"telefonista/internal/telephony/numbering"
)

// sipCauses are those of RFC 4458.
var sipCauses = map[string]telephony.Condition{
	"302": telephony.Always, "486": telephony.WhenBusy, "408": telephony.WhenNoReply,
	"503": telephony.WhenUnreachable, "480": telephony.Deflected, "487": telephony.Deflected,
}

var q850Causes = map[string]telephony.Condition{
	"17": telephony.WhenBusy, "18": telephony.WhenNoReply, "19": telephony.WhenNoReply, "20": telephony.WhenUnreachable,
}

// translation is the cause of a service number's translation, which is no diversion (RFC 8119).
const translation = "380"

// reasonHeader finds a Reason (RFC 3326) in the headers of a URI.
var reasonHeader = regexp.MustCompile(`(?:^|[&,])\s*(?:reason=)?\s*(sip|q\.850)\s*;\s*cause\s*=\s*(\d+)`)

// reason is what an entry says of why its target gave the call up.
func (a address) reason() (reason telephony.Condition) {
	for _, match := range reasonHeader.FindAllStringSubmatch(a.headers, -1) {
		causes := sipCauses
		if match[1] != "sip" {
			causes = q850Causes
		}
		reason = cmp.Or(reason, causes[match[2]])
	}
	return reason
}

// continues tells whether an entry is the user of the one before, by another spelling or address.
func (a address) continues(before address, plan *numbering.Plan) bool {
	if number := a.number(); number != "" && plan.Canonical(string(number)) == plan.Canonical(string(before.number())) {
		return true
	}
	cause := a.params["cause"]
	return cause == translation || cause == "" && (a.user == before.user || a.params["rc"] != "" || a.params["np"] != "")
}

// fromHistory reads RFC 7044, where each entry is a target. Why one gave the call
// up is in the next one's cause, or in its own Reason.
func (h Headers) fromHistory(plan *numbering.Plan) (diversions []telephony.Diversion) {
	entries, allPrivate := parseAddresses(h.HistoryInfo), h.asksPrivacy("history", "header")
	var next telephony.Diversion // by the user whom the call has reached
	for i := 1; i < len(entries); i++ {
		by, to := entries[i-1], entries[i]
		next.By.Number = cmp.Or(next.By.Number, by.number())
		next.By.Withheld = next.By.Withheld || allPrivate || strings.Contains(by.headers, "privacy=history")
		next.Reason = cmp.Or(by.reason(), next.Reason)
		if to.continues(by, plan) {
			continue
		}
		if i == len(entries)-1 { // some networks put the Reason on the last target, which has given nothing up
			next.Reason = cmp.Or(next.Reason, to.reason())
		}
		next.Reason = cmp.Or(sipCauses[to.params["cause"]], next.Reason, telephony.UnknownReason)
		diversions, next = append(diversions, next), telephony.Diversion{}
	}
	return diversions
}
