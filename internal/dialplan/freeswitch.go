package dialplan

// ForFreeSWITCH returns the contexts for the dialplan folder.
func (p Plan) ForFreeSWITCH() (Dialplan, error) { return p.render("freeswitch.xml.tmpl") }

// ConferenceProfile returns the profile for conference.conf.xml.
func (p Plan) ConferenceProfile() (Dialplan, error) { return p.render("conference.xml.tmpl") }

// Way is a way in, with the context that takes its calls while no server does.
type Way struct{ Name, Otherwise string }

// Way is for the templates.
func (Plan) Way(name, otherwise string) Way { return Way{name, otherwise} }
