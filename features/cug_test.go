package features

import (
	"testing"

	"telefonista/internal/telephony"
)

func TestClosedUserGroups(t *testing.T) {
	sales, board := telephony.Membership{Index: 1, Group: "sales"}, telephony.Membership{Index: 2, Group: "board"}
	member := func(m telephony.Membership, barred telephony.Direction) telephony.ClosedGroups {
		m.Barred = barred
		return telephony.ClosedGroups{Memberships: []telephony.Membership{m}, Preferential: &m.Index}
	}
	out := func(g telephony.ClosedGroups) telephony.ClosedGroups { g.OutgoingAccess = true; return g }
	in := func(g telephony.ClosedGroups) telephony.ClosedGroups { g.IncomingAccess = true; return g }
	undecided := telephony.ClosedGroups{Memberships: []telephony.Membership{sales, board}}
	nobody := telephony.ClosedGroups{}

	const within, ordinary = "within the group", "202 rings"
	for name, test := range map[string]struct {
		caller, callee telephony.ClosedGroups
		dialled, want  string
	}{
		"no member invokes a group":       {nobody, nobody, "*01*01#202", refusedNonMember},
		"unknown index":                   {member(sales, ""), member(sales, ""), "*01*07#202", refusedFacility},
		"no preferential":                 {undecided, member(sales, ""), "202", refusedFacility},
		"no preferential, with access":    {out(undecided), nobody, "*01#202", ordinary},
		"both members":                    {member(sales, ""), member(sales, ""), "202", within},
		"by index":                        {undecided, member(board, ""), "*01*02#202", within},
		"preferential, spelt out":         {member(sales, ""), member(sales, ""), "*01*#202", within},
		"access on both sides":            {out(member(sales, "")), in(member(board, "")), "202", ordinary},
		"access, callee in no group":      {out(member(sales, "")), nobody, "*01*0#202", ordinary},
		"index with access":               {out(member(sales, "")), nobody, "*01*01*0#202", ordinary},
		"index without access":            {out(member(sales, "")), nobody, "*01*01#202", refusedNonMember},
		"access asked but not subscribed": {member(sales, ""), nobody, "*01*0#202", refusedNonMember},
		"caller barred within":            {member(sales, telephony.Outgoing), member(sales, ""), "202", refusedFacility},
		"callee barred within":            {member(sales, ""), member(sales, telephony.Incoming), "202", refusedFacility},
		"barred within, but with access":  {out(member(sales, telephony.Outgoing)), in(member(sales, "")), "202", ordinary},
		"another group":                   {out(member(sales, "")), member(board, ""), "202", refusedNonMember},
		"outside without access":          {member(sales, ""), nobody, mobile, refusedNonMember},
		"ordinary call to a member":       {nobody, member(sales, ""), "202", refusedFacility},
		"ordinary call, with access":      {nobody, in(member(sales, "")), "202", ordinary},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t)
			w.subscribers["201"].Groups, w.subscribers["202"].Groups = test.caller, test.callee
			v := w.call("201", test.dialled)
			got := v.Result()
			if v.Action == telephony.Ring && v.Group != nil {
				got = within
			}
			if got != test.want {
				t.Errorf("got %q, want %q", got, test.want)
			}
		})
	}
}
