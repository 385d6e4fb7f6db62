package admin

import (
	"errors"

	"telefonista/internal/telephony"
	"telefonista/internal/web/access"
)

// readable is a directory whose subscribers are rebuilt from what somebody may
// read of them. No answer that comes from it can depend on the rest, so there
// is nothing to find by comparing answers.
type readable struct {
	telephony.Directory
	site *telephony.Site
	by   access.Identity
}

func (r readable) Subscriber(number telephony.Number) (*telephony.Subscriber, error) {
	s, err := r.Directory.Subscriber(number)
	if err != nil {
		return nil, errors.New(storeAway)
	} else if s == nil {
		return nil, nil
	}
	return view(r.site, s, r.by).rebuilt(), nil
}

func (s Subscriber) rebuilt() *telephony.Subscriber {
	known := telephony.NewSubscriber(s.Number)
	known.Name, known.Zone, known.Grants = s.Name, s.Zone, telephony.Grants{}
	for _, service := range s.Services {
		known.Grants[service] = []telephony.Basic{telephony.AllBasics}
	}
	known.DoNotDisturb, known.Forwarding, known.Schedules = s.DND, s.Forwarding, s.Schedules
	if p := s.Private; p != nil {
		known.Selective, known.Screening, known.Abbreviations = p.Selective, p.Screening, p.Abbreviations
		known.Barring, known.RejectAnonymous, known.CallWaiting = p.Barring, p.RejectAnonymous, p.CallWaiting
		known.Also = p.Also
		for _, entry := range p.BlockList {
			if !entry.Withheld {
				known.BlockList = append(known.BlockList, entry)
			}
		}
	}
	return known
}

func (r readable) LastCall(number telephony.Number) (*telephony.PastCall, error) {
	if !owner.admits(r.by, string(number)) {
		return nil, nil
	}
	return r.Directory.LastCall(number)
}
