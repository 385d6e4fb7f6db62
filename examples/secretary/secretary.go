package main

import (
	"context"
	"slices"

	"telefonista/features"
)

var secretary = features.Service{
	Name:  "acme-secretary",
	Title: features.Text{Portuguese: "Secretariado", English: "Secretary"},
	Codes: []features.Code{{
		Digits:      "41",
		Activate:    &features.Procedure{Fields: []string{"N"}, Optional: 1, Run: activate},
		Deactivate:  &features.Procedure{Run: deactivate},
		Interrogate: &features.Procedure{Run: interrogate},
	}, {
		Name:       "acme-secretary-pass",
		Digits:     "42",
		Title:      features.Text{Portuguese: "Deixar passar um número", English: "Let a number through"},
		Activate:   &features.Procedure{Fields: []string{"N"}, Run: list},
		Deactivate: &features.Procedure{Fields: []string{"N"}, Run: unlist},
	}},
	Checks: []features.Check{{
		At: features.BeforeForwarding,
		Explanation: features.Text{
			Portuguese: "As chamadas de {who} passam pelo secretariado.",
			English:    "The calls of {who} go by their secretary.",
		},
		Decide: screen,
	}},
}

// filter is what a manager has set.
type filter struct {
	Active bool `json:"active"`
	// To is the secretary's number as it was dialled, and Secretary as calls show it.
	To        string            `json:"to"`
	Secretary features.Number   `json:"secretary"`
	Listed    []features.Number `json:"listed"`
}

const maxListed = 100

var filters = features.NewSetting[filter]("acme-secretary")

// screen lets the secretary through, and the calls that the secretary sends on.
func screen(_ context.Context, call features.Call) features.Decision {
	f := filters.Get(call.Subscriber)
	if !f.Active || call.Caller == f.Secretary || call.SentBy == f.Secretary || slices.Contains(f.Listed, call.Caller) {
		return features.Continue()
	}
	return features.Divert(f.To)
}

// activate is *41*number#, or *41# for the number that was used last.
func activate(_ context.Context, request *features.Request) features.Reply {
	f := filters.Get(request.Subscriber)
	if to := request.Fields[0]; to != "" {
		f.To, f.Secretary = to, request.Canonical(to)
	}
	if !request.MayDivertTo(f.To) {
		return features.Reject(features.Rejected)
	}
	f.Active = true
	filters.Set(request, f)
	return features.Confirm(features.Active, "to "+f.To)
}

// deactivate is #41#.
func deactivate(_ context.Context, request *features.Request) features.Reply {
	f := filters.Get(request.Subscriber)
	f.Active = false
	filters.Set(request, f)
	return features.Confirm(features.Deactivated, "off")
}

// interrogate is *#41#.
func interrogate(_ context.Context, request *features.Request) features.Reply {
	if f := filters.Get(request.Subscriber); f.Active {
		return features.Answer(features.Active.WithNumber(f.To))
	}
	return features.Answer(features.Inactive)
}

// list is *42*number#.
func list(_ context.Context, request *features.Request) features.Reply {
	f, caller := filters.Get(request.Subscriber), request.Canonical(request.Fields[0])
	switch {
	case request.Fields[0] == "": // or every withheld number would pass
		return features.Reject(features.BadInput)
	case slices.Contains(f.Listed, caller):
		return features.Answer(features.Accepted)
	case len(f.Listed) >= maxListed:
		return features.Reject(features.Rejected)
	}
	f.Listed = append(f.Listed, caller)
	filters.Set(request, f)
	return features.Confirm(features.Accepted, "listed "+string(caller))
}

// unlist is #42*number#.
func unlist(_ context.Context, request *features.Request) features.Reply {
	f, caller := filters.Get(request.Subscriber), request.Canonical(request.Fields[0])
	i := slices.Index(f.Listed, caller)
	if i < 0 {
		return features.Reject(features.Rejected)
	}
	f.Listed = slices.Delete(f.Listed, i, i+1)
	filters.Set(request, f)
	return features.Confirm(features.Deactivated, "unlisted "+string(caller))
}
