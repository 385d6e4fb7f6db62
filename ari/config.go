package ari

import (
	"fmt"
	"net"
	"net/url"
	"regexp"
)

// Config says how to reach Asterisk, and how its dialplan is laid out.
type Config struct {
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
	ARI Interface = "ari"
	AGI Interface = "agi"
)

// DefaultConfig suits an Asterisk on the same host.
func DefaultConfig() Config {
	return Config{
		Interface: ARI, URL: "http://127.0.0.1:8088", AMIAddress: "127.0.0.1:5038", User: "telefonista", App: "telefonista",
		PBXContext: "from-internal", ParkingContext: "parkedcalls", SIPDomain: "localhost",
	}
}

// FreePBXIncoming is the incoming_context by which a configuration is known to be FreePBX's.
const FreePBXIncoming = "telefonista-freepbx"

// IsFreePBX tells whether the settings are those that FreePBX needs.
func (c Config) IsFreePBX() bool { return c.IncomingContext == FreePBXIncoming }

var (
	word = regexp.MustCompile(`^[\w.-]+$`)
	// A semicolon would start a comment in ari.conf.
	password = regexp.MustCompile(`^[!-:<-~]*$`)
)

// Check names the key at fault. These values go into Asterisk's files.
func (c Config) Check() error {
	if u, err := url.Parse(c.URL); err != nil || u.Host == "" || u.Scheme != "http" && u.Scheme != "https" {
		return fmt.Errorf("url: %q is not an address such as http://127.0.0.1:8088", c.URL)
	}
	if _, _, err := net.SplitHostPort(c.AMIAddress); err != nil {
		return fmt.Errorf("ami_address: %q is not host:port", c.AMIAddress)
	}
	if c.Interface != ARI && c.Interface != AGI {
		return fmt.Errorf("interface: %q is not %s or %s", c.Interface, ARI, AGI)
	}
	if !password.MatchString(c.Password) {
		return fmt.Errorf("password: use printable ASCII without spaces or %q", ';')
	}
	for key, value := range map[string]string{
		"user": c.User, "app": c.App, "pbx_context": c.PBXContext, "incoming_context": c.IncomingContext, "sip_domain": c.SIPDomain,
		"parking_context": c.ParkingContext,
	} {
		if optional := key == "incoming_context" || key == "parking_context"; !word.MatchString(value) && (value != "" || !optional) {
			return fmt.Errorf("%s: %q is not a name of letters, digits and _ . -", key, value)
		}
	}
	return nil
}
