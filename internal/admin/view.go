package admin

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"strings"

	"telefonista/internal/access"
	"telefonista/internal/features"
	"telefonista/internal/roster"
)

// Subscriber is as much of one as the caller may see. It never has the PIN.
type Subscriber struct {
	Number     features.Number                                            `json:"number"`
	Name       string                                                     `json:"name"`
	Services   []features.Service                                         `json:"services" doc:"Those that are granted"`
	DND        features.PerBasic[features.Undisturbed]                    `json:"dnd"`
	Forwarding map[features.Condition]features.PerBasic[features.Forward] `json:"forwarding,omitempty"`
	Schedules  features.Schedules                                         `json:"schedules"`
	Zone       string                                                     `json:"zone,omitempty" doc:"Of the schedules and the wake-up, unless it is the site's"`
	WakeUp     *features.Alarm                                            `json:"wake_up,omitempty"`
	Private    *Private                                                   `json:"private,omitempty" doc:"For administrators and the subscriber"`
	Provision  *features.Provision                                        `json:"provision,omitempty" doc:"For administrators: the subscriber's own values, as PUT takes them"`
	Effective  *features.Provision                                        `json:"effective_provision,omitempty" doc:"For administrators: the provision with the site's defaults"`
	Inherited  []features.Column                                          `json:"inherited,omitempty" doc:"For administrators: the columns that have the site's default"`
	// Version is the ETag.
	Version string `json:"-"`
}

// Private is what is no attendant's business.
type Private struct {
	Selective       map[features.Condition]features.Selection `json:"selective,omitempty"`
	Screening       map[int]features.ScreeningList            `json:"screening,omitempty"`
	BlockList       []features.Blocked                        `json:"block_list,omitempty" doc:"A withheld number is left empty"`
	Abbreviations   map[int]string                            `json:"abbreviations,omitempty"`
	Barring         features.Barring                          `json:"barring"`
	RejectAnonymous bool                                      `json:"acr"`
	CallWaiting     bool                                      `json:"call_waiting"`
	Awaited         []features.Awaited                        `json:"completions,omitempty"`
}

func view(s *features.Subscriber, by access.Identity) Subscriber {
	v := Subscriber{
		Number: s.Number, Name: s.Name, Services: []features.Service{}, DND: s.Undisturbed,
		Forwarding: s.Forwarding, Schedules: s.Schedules, Zone: s.Zone, WakeUp: s.Alarm,
	}
	for _, service := range features.Services() {
		if s.Has(service, features.AllBasics) {
			v.Services = append(v.Services, service)
		}
	}
	if owner.admits(by, string(s.Number)) {
		v.Private = &Private{s.Selective, s.Screening, masked(s.BlockList), s.Abbreviations, s.Barring, s.RejectAnonymous, s.CallWaiting, s.Completion.Awaited}
	}
	if by.Role == access.Administrator {
		v.Provision, v.Effective, v.Inherited = &roster.Own(s).Provision, &s.Provision, s.Inherited
		v.Version = wholeVersion(s)
	} else {
		v.Version = v.shownVersion()
	}
	return v
}

func masked(list []features.Blocked) (shown []features.Blocked) {
	for _, entry := range list {
		shown = append(shown, features.Blocked{Number: entry.Shown(), Withheld: entry.Withheld})
	}
	return shown
}

// wholeVersion changes with what people edit. The PIN's hash and withheld numbers
// stay out, or it could be used to guess them.
func wholeVersion(s *features.Subscriber) string {
	s = roster.Own(s)
	settings := s.Settings
	settings.BlockList = masked(s.BlockList)
	return etag(features.Subscriber{Provision: s.Provision, Settings: settings, PIN: features.PIN{Salt: s.PIN.Salt, MustChange: s.PIN.MustChange}, Alarm: s.Alarm})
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

func etag[T Subscriber | features.Subscriber](of T) string {
	hash := sha256.New()
	_ = json.NewEncoder(hash).Encode(of) // it was read from JSON
	return fmt.Sprintf(`"%x"`, hash.Sum(nil)[:8])
}

// Subject names a subscriber, and perhaps the version that the caller has seen.
type Subject struct {
	Number  features.Number `path:"number" maxLength:"40"`
	IfMatch string          `header:"If-Match" doc:"The ETag; the change fails with 412 if it is no longer that"`
}

func (in Subject) subject() Subject { return in }

func (in Subject) matches(s *features.Subscriber, by access.Identity) bool {
	return in.IfMatch == "" || in.IfMatch == "*" || strings.Contains(in.IfMatch, view(s, by).Version)
}

type tagged struct {
	ETag string `header:"ETag"`
	Body Subscriber
}
