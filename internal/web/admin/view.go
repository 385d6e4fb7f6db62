package admin

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"strings"

	"telefonista/internal/settings/roster"
	"telefonista/internal/telephony"
	"telefonista/internal/web/access"
)

// Subscriber is as much of one as the caller may see. It never has the PIN.
type Subscriber struct {
	Number     telephony.Number                                              `json:"number"`
	Name       string                                                        `json:"name"`
	Services   []telephony.Service                                           `json:"services" doc:"Those that are granted"`
	DND        telephony.PerBasic[telephony.DNDState]                        `json:"dnd"`
	Forwarding map[telephony.Condition]telephony.PerBasic[telephony.Forward] `json:"forwarding,omitempty"`
	Schedules  telephony.Schedules                                           `json:"schedules"`
	Zone       string                                                        `json:"zone,omitempty" doc:"Of the schedules and the wake-up, unless it is the site's"`
	WakeUp     *telephony.Alarm                                              `json:"wake_up,omitempty"`
	Recurring  *telephony.Alarm                                              `json:"recurring_wake_up,omitempty"`
	Private    *Private                                                      `json:"private,omitempty" doc:"For administrators and the subscriber"`
	Provision  *telephony.Provision                                          `json:"provision,omitempty" doc:"For administrators: the subscriber's own values, as PUT takes them"`
	Effective  *telephony.Provision                                          `json:"effective_provision,omitempty" doc:"For administrators: the provision with the site's defaults"`
	Inherited  []telephony.Column                                            `json:"inherited,omitempty" doc:"For administrators: the columns that have the site's default"`
	// Version is the ETag.
	Version string `json:"-"`
}

// Private is what is no attendant's business.
type Private struct {
	Selective       map[telephony.Condition]telephony.Selection `json:"selective,omitempty"`
	Screening       map[int]telephony.ScreeningList             `json:"screening,omitempty"`
	BlockList       []telephony.Blocked                         `json:"block_list,omitempty" doc:"A withheld number is left empty"`
	Abbreviations   map[int]string                              `json:"abbreviations,omitempty"`
	Barring         telephony.Barring                           `json:"barring"`
	RejectAnonymous bool                                        `json:"acr"`
	CallWaiting     bool                                        `json:"call_waiting"`
	Awaited         []telephony.Awaited                         `json:"completions,omitempty"`
	Also            telephony.SecondNumber                      `json:"ring_also,omitzero"`
	MissedCalls     telephony.MissedCallNotices                 `json:"missed_calls,omitzero"`
}

func view(site *telephony.Site, s *telephony.Subscriber, by access.Identity) Subscriber {
	v := Subscriber{
		Number: s.Number, Name: s.Name, Services: []telephony.Service{}, DND: s.DoNotDisturb,
		Forwarding: s.Forwarding, Schedules: s.Schedules, Zone: s.Zone, WakeUp: s.Alarm, Recurring: s.Recurring,
	}
	for _, service := range site.ServiceNames() {
		if s.Has(service, telephony.AllBasics) {
			v.Services = append(v.Services, service)
		}
	}
	if owner.admits(by, string(s.Number)) {
		v.Private = &Private{s.Selective, s.Screening, masked(s.BlockList), s.Abbreviations, s.Barring, s.RejectAnonymous, s.CallWaiting, s.Completion.Awaited, s.Also, s.MissedCalls}
	}
	if by.Role == access.Administrator {
		v.Provision, v.Effective, v.Inherited = &roster.Own(s).Provision, &s.Provision, s.Inherited
		v.Version = wholeVersion(s)
	} else {
		v.Version = v.shownVersion()
	}
	return v
}

func masked(list []telephony.Blocked) (shown []telephony.Blocked) {
	for _, entry := range list {
		shown = append(shown, telephony.Blocked{Number: entry.Shown(), Withheld: entry.Withheld})
	}
	return shown
}

// wholeVersion changes with what people edit. The PIN's hash and withheld numbers
// stay out, or it could be used to guess them.
func wholeVersion(s *telephony.Subscriber) string {
	s = roster.Own(s)
	settings := s.Settings
	settings.BlockList = masked(s.BlockList)
	return etag(telephony.Subscriber{Provision: s.Provision, Settings: settings, PIN: telephony.PIN{Salt: s.PIN.Salt, MustChange: s.PIN.MustChange}, Alarm: s.Alarm, Recurring: s.Recurring})
}

// shownVersion covers only what is shown. A hash of more would let its reader
// try out short numbers or barring until it matched.
func (s Subscriber) shownVersion() string {
	if s.Private != nil {
		edited := *s.Private
		edited.Awaited, s.Private = nil, &edited
	}
	return etag(s)
}

func etag[T Subscriber | telephony.Subscriber](of T) string {
	hash := sha256.New()
	_ = json.NewEncoder(hash).Encode(of) // it was read from JSON
	return fmt.Sprintf(`"%x"`, hash.Sum(nil)[:8])
}

// Subject names a subscriber, and perhaps the version that the caller has seen.
type Subject struct {
	Number  telephony.Number `path:"number" maxLength:"40"`
	IfMatch string           `header:"If-Match" doc:"The ETag; the change fails with 412 if it is no longer that"`
}

func (in Subject) subject() Subject { return in }

func (in Subject) matches(site *telephony.Site, s *telephony.Subscriber, by access.Identity) bool {
	return in.IfMatch == "" || in.IfMatch == "*" || strings.Contains(in.IfMatch, view(site, s, by).Version)
}

type tagged struct {
	ETag string `header:"ETag"`
	Body Subscriber
}
