package switchboard

import (
	"slices"

	"telefonista/internal/telephony"
)

// missedCall is a call that has passed by a subscriber who wants to know, unless somebody takes it yet.
type missedCall struct {
	Call string `json:"call"`
	telephony.HistoryEntry
}

// addEntry puts a call in a subscriber's history, and keeps it for a notice if they want one.
func (h *history) addEntry(call string, entry telephony.HistoryEntry) {
	h.journal.addHistory(entry)
	_, worthTelling := entry.WhyMissed()
	again := slices.ContainsFunc(h.state.MissedCalls, func(m *missedCall) bool { return m.Call == call && m.Subscriber == entry.Subscriber })
	if entry.Notify && entry.Kind == telephony.MissedCall && worthTelling && !again {
		h.state.MissedCalls = append(h.state.MissedCalls, &missedCall{call, entry})
	}
}

// reviewMissed tells subscribers of the calls that have ended untaken.
func (h *history) reviewMissed(nt *notifier) {
	h.state.MissedCalls = slices.DeleteFunc(h.state.MissedCalls, func(m *missedCall) bool {
		if slices.ContainsFunc(h.state.Calls, func(c *call) bool { return c.ID == m.Call }) {
			return false
		}
		if to := h.subscriber(m.Subscriber); to != nil {
			tells, record := h.site.MissedCall(to, m.HistoryEntry)
			nt.tell(tells...)
			h.journal.record(record)
		}
		return true
	})
}
