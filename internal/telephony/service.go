package telephony

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"telefonista/internal/speech/notice"
)

// Service is a supplementary service that the administrator can grant.
type Service string

// The standard services, by the names that files and records use.
const (
	CFU         Service = "cfu"   // forwarding, unconditional
	CFB         Service = "cfb"   // forwarding on busy
	CFNR        Service = "cfnr"  // forwarding on no reply
	CFNRc       Service = "cfnrc" // forwarding when not reachable
	SCF         Service = "scf"   // selective forwarding
	CD          Service = "cd"    // call deflection
	DND         Service = "dnd"   // do not disturb
	DNDO        Service = "dndo"  // do not disturb override
	OCB         Service = "ocb"   // outgoing barring, user controlled
	ICB         Service = "icb"   // incoming barring, user controlled
	ACR         Service = "acr"   // anonymous call rejection
	CLIR        Service = "clir"  // withholding one's number for a call
	CUG         Service = "cug"   // closed user groups
	Abbreviated Service = "abbreviated"
	Hold        Service = "hold"
	CW          Service = "cw" // call waiting
	Transfer    Service = "transfer"
	ThreeParty  Service = "three_party"
	Conference  Service = "conference"
	Portability Service = "portability"
	MCID        Service = "mcid" // malicious call identification
	CCBS        Service = "ccbs" // completion of calls to a busy subscriber
	CCNR        Service = "ccnr" // completion of calls on no reply
	WakeUp      Service = "wakeup"

	RecurringWakeUp Service = "recurring_wakeup"
	RingAlso        Service = "ring_also"
	CallReturn      Service = "call_return"
	MissedCalls     Service = "missed_calls"
)

// Offered is a service as a site has it.
type Offered struct {
	Name  Service
	Title notice.Phrase
}

// ServiceNames lists the site's services, the added ones last.
func (s *Site) ServiceNames() []Service {
	names := make([]Service, len(s.Services))
	for i, service := range s.Services {
		names[i] = service.Name
	}
	return names
}

// ParseService reads one of the site's services by its name.
func (s *Site) ParseService(name string) (Service, error) {
	if names := s.ServiceNames(); !slices.Contains(names, Service(name)) {
		return "", fmt.Errorf("%q is not a service; the services are %v", name, names)
	}
	return Service(name), nil
}

// Grants says which services a subscriber has, and for which basic services.
// Nil is the default grant; an empty map grants nothing.
type Grants map[Service][]Basic

// exportOrder is the order in which files have always listed grants.
var exportOrder = []Service{
	CFU, CFB, CFNR, CFNRc, SCF, CD, DND, DNDO, OCB, ICB, ACR, CLIR, CUG, Abbreviated,
	Hold, CW, Transfer, ThreeParty, Conference, Portability, MCID, CCBS, CCNR, WakeUp,
}

// Services lists those that are named, whether this program has them or not.
func (g Grants) Services() []Service {
	rank := func(s Service) uint { return uint(slices.Index(exportOrder, s)) } // the others last
	return slices.SortedFunc(maps.Keys(g), func(a, b Service) int { return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(a, b)) })
}

// Has tells whether the service is granted for the basic service, or with
// AllBasics for any of them.
func (s *Subscriber) Has(service Service, basic Basic) bool {
	basics, listed := s.Grants[service]
	switch {
	case listed:
		return basic == AllBasics || slices.Contains(basics, basic) || slices.Contains(basics, AllBasics)
	case service == DNDO: // a level is a grant
		return s.Override.Level > 0
	case service == CUG: // and so is a membership
		return len(s.Groups.Memberships) > 0
	default:
		return s.Grants == nil && service != MCID
	}
}

// Granted lists the single basic services, of those asked, that have the service.
func (s *Subscriber) Granted(service Service, asked Basic) []Basic {
	return slices.DeleteFunc(slices.Collect(asked.Each()), func(b Basic) bool { return !s.Has(service, b) })
}
