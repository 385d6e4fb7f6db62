package lab

import (
	"maps"
	"net/netip"
	"slices"
)

// Installation is how much of Telefonista is in Asterisk's configuration.
type Installation int

// The installations.
const (
	// Installed has every step of the guide.
	Installed Installation = iota
	// GroupsUnchanged leaves the ring group and the queue calling phones directly.
	GroupsUnchanged
	// NotInstalled is the site as it was before, with no server running.
	NotInstalled
)

// asteriskSite is what the templates are filled with.
type asteriskSite struct {
	Dir, Modules, Data        string
	SIP, HTTP, AMI            netip.AddrPort
	Password, ControlPassword string
	Installed, GroupsAttached bool
	Accounts                  []Account
	// Numbers are those of the accounts, each once.
	Numbers []string
	// Named has the endpoints of each number that is not just the name of its one endpoint.
	Named     map[string][]string
	Recorded  []string
	Endpoints map[string][]string
	Globals   map[string]string
}

func (l *Lab) asteriskSite() asteriskSite {
	site := asteriskSite{
		Dir:             l.path("asterisk"),
		SIP:             l.ports.sip,
		HTTP:            l.ports.control,
		AMI:             l.ports.ami,
		Password:        l.state.SIPPassword,
		ControlPassword: l.state.ControlPassword,
		Installed:       l.options.Installation != NotInstalled,
		GroupsAttached:  l.options.Installation == Installed,
		Accounts:        l.Accounts(),
		Named:           map[string][]string{},
		Recorded:        l.options.Recorded,
		Endpoints:       l.options.Endpoints,
		Globals:         l.options.Globals,
	}
	if site.Recorded == nil {
		site.Recorded = []string{"201"}
	}
	for _, account := range site.Accounts {
		site.Named[account.Number] = append(site.Named[account.Number], account.User)
	}
	site.Numbers = slices.Sorted(maps.Keys(site.Named))
	maps.DeleteFunc(site.Named, func(number string, endpoints []string) bool { return slices.Equal(endpoints, []string{number}) })
	return site
}

// Records tells whether a number's calls are recorded.
func (s asteriskSite) Records(number string) bool { return slices.Contains(s.Recorded, number) }
