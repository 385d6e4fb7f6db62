package settings

import (
	"fmt"
	"net"
	"net/url"
	"regexp"
)

// Asterisk says how to reach that PBX, and how its dialplan is laid out.
type Asterisk struct {
	// Interface is ARI, or AGI where the PBX is to carry the calls itself.
	Interface Interface `koanf:"interface"`
	URL       string    `koanf:"url"`
	User      string    `koanf:"user"`
	Password  string    `koanf:"password"`
	// AMIAddress is where the manager interface listens. It takes the same user and password.
	AMIAddress string `koanf:"ami_address"`
	// App is the name of the Stasis application.
	App string `koanf:"app"`
	// PBXContext is the site's own dialplan for what its phones dial.
	PBXContext string `koanf:"pbx_context"`
	// IncomingContext takes outside calls to numbers that are no subscriber's.
	// When it is empty they ring the endpoint of that name, if there is one.
	IncomingContext string `koanf:"incoming_context"`
	// ParkingContext is where the PBX's parking lot has its extension, if phones may use it.
	ParkingContext string `koanf:"parking_context"`
	// SIPDomain is the host in Diversion headers.
	SIPDomain string `koanf:"sip_domain"`
}

// Interface is a way to attach to Asterisk.
type Interface string

// The interfaces.
const (
	ByARI Interface = "ari"
	ByAGI Interface = "agi"
)

// DefaultAsterisk suits an Asterisk on the same host.
func DefaultAsterisk() Asterisk {
	return Asterisk{
		Interface: ByARI, URL: "http://127.0.0.1:8088", AMIAddress: "127.0.0.1:5038", User: "telefonista", App: "telefonista",
		PBXContext: "from-internal", ParkingContext: "parkedcalls", SIPDomain: "localhost",
	}
}

// FreePBXIncoming is the incoming_context by which a configuration is known to be FreePBX's.
const FreePBXIncoming = "telefonista-freepbx"

// IsFreePBX tells whether the settings are those that FreePBX needs.
func (c Asterisk) IsFreePBX() bool { return c.IncomingContext == FreePBXIncoming }

// OwnContext is where the site's dialplan takes what phones dial. For FreePBX
// it is a context that has all of from-internal but our hook.
func (c Asterisk) OwnContext() string {
	if c.IsFreePBX() {
		return "telefonista-freepbx-internal"
	}
	return c.PBXContext
}

// asteriskPassword has no semicolon, which would start a comment in ari.conf.
var asteriskPassword = regexp.MustCompile(`^[!-:<-~]*$`)

// Check names the key at fault. These values go into Asterisk's files.
func (c Asterisk) Check() error {
	if u, err := url.Parse(c.URL); err != nil || u.Host == "" || u.Scheme != "http" && u.Scheme != "https" {
		return fmt.Errorf("url: %q is not an address such as http://127.0.0.1:8088", c.URL)
	}
	if _, _, err := net.SplitHostPort(c.AMIAddress); err != nil {
		return fmt.Errorf("ami_address: %q is not host:port", c.AMIAddress)
	}
	if c.Interface != ByARI && c.Interface != ByAGI {
		return fmt.Errorf("interface: %q is not %s or %s", c.Interface, ByARI, ByAGI)
	}
	if !asteriskPassword.MatchString(c.Password) {
		return fmt.Errorf("password: use printable ASCII without spaces or %q", ';')
	}
	for key, value := range map[string]string{
		"user": c.User, "app": c.App, "pbx_context": c.PBXContext, "incoming_context": c.IncomingContext, "sip_domain": c.SIPDomain,
		"parking_context": c.ParkingContext,
	} {
		if optional := key == "incoming_context" || key == "parking_context"; !IsName(value) && (value != "" || !optional) {
			return fmt.Errorf("%s: %q is not a name of letters, digits and _ . -", key, value)
		}
	}
	return nil
}
