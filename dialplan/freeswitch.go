package dialplan

// ForFreeSWITCH returns the contexts for the dialplan folder.
func (p Plan) ForFreeSWITCH() (Dialplan, error) {
	dialplan, err := p.render("freeswitch.xml.tmpl")
	dialplan.Text = p.withOwnNames(dialplan.Text)
	return dialplan, err
}

// ConferenceProfile returns the profile for conference.conf.xml.
func (p Plan) ConferenceProfile() (Dialplan, error) { return p.render("conference.xml.tmpl") }

// Way is a way in, with the context that takes its calls while no server does.
type Way struct {
	Name, Otherwise string
	// Tenant is a tenant's domain. Its calls are marked, so that FusionPBX sends none to us twice.
	Tenant string
}

// Way is for the templates.
func (p Plan) Way(name, otherwise string) Way {
	way := Way{Name: name, Otherwise: otherwise}
	if p.FreeSWITCH.Tenant {
		way.Tenant = p.FreeSWITCH.Domain
	}
	return way
}
