package switchboard

import (
	"encoding/json"
	"maps"
	"slices"

	"telefonista/internal/telephony"
)

// LiveCall is a call in progress, as the API shows it.
type LiveCall struct {
	ID string `json:"id"`
	// Conference is the conference's id, whose owner is the first party.
	Conference int         `json:"conference,omitempty"`
	Parties    []LiveParty `json:"parties"`
}

// LiveParty has no number and no name if they are withheld.
type LiveParty struct {
	Number   telephony.Number `json:"number,omitempty"`
	Name     string           `json:"name,omitempty"`
	State    string           `json:"state" enum:"calling,ringing,waiting,talking,holding,suspended,isolated"`
	Conferee int              `json:"conferee,omitempty"`
}

// Describe lists the calls of saved call sets.
func Describe(saved map[CallSetID]json.RawMessage) []LiveCall {
	calls := []LiveCall{}
	for _, id := range slices.Sorted(maps.Keys(saved)) {
		var s state
		if json.Unmarshal(saved[id], &s) != nil {
			continue // the board reports it
		}
		for _, c := range s.Calls {
			calls = append(calls, s.describe(c))
		}
	}
	return calls
}

func (s *state) describe(c *call) LiveCall {
	live := LiveCall{ID: c.ID}
	add := func(p telephony.Party, state string, conferee int) {
		if p.Hidden() {
			p = telephony.Party{}
		}
		live.Parties = append(live.Parties, LiveParty{p.Number, p.Name, state, conferee})
	}
	if c.Conference != nil {
		live.Conference = c.Conference.ID
	}
	for _, e := range c.Ends {
		if c.Timed == nil {
			add(e.Party, s.stateOf(callEnd{e, c}), e.Conferee)
		}
	}
	for _, o := range c.Offers {
		if o.Waiting {
			add(o.Callee, "waiting", 0)
		} else {
			add(o.Callee, "ringing", 0)
		}
	}
	return live
}

func (s *state) stateOf(p callEnd) string {
	switch l := s.leg(p.Leg); {
	case l == nil:
		return "suspended"
	case p.Isolated:
		return "isolated"
	case !p.call.established():
		return "calling"
	case p.Link == "" && (p.Held || l.PhoneHold):
		return "holding"
	default:
		return "talking"
	}
}
