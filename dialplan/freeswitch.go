package dialplan

import (
	"telefonista/internal/settings/printout"
)

// ForFreeSWITCH returns the contexts for the dialplan folder.
func (p plan) ForFreeSWITCH() (printout.Printout, error) {
	dialplan, err := p.render("freeswitch.xml.tmpl")
	dialplan.Text = p.withOwnNames(dialplan.Text)
	return dialplan, err
}

// ConferenceProfile returns the profile for conference.conf.xml.
func (p plan) ConferenceProfile() (printout.Printout, error) { return p.render("conference.xml.tmpl") }

// way is a way in, with the context that takes its calls while no server does.
type way struct {
	Name, Otherwise string
	// Tenant is a tenant's domain. Its calls are marked, so that FusionPBX sends none to us twice.
	Tenant string
}

// Way is for the templates.
func (p plan) Way(name, otherwise string) way {
	way := way{Name: name, Otherwise: otherwise}
	if p.FreeSWITCH.Tenant {
		way.Tenant = p.FreeSWITCH.Domain
	}
	return way
}
