package settings

import (
	"errors"
	"fmt"
	"net"
	"regexp"
	"strings"
)

// FreeSWITCH says how to reach that PBX, and how its dialplan is laid out.
type FreeSWITCH struct {
	Address  string `koanf:"address"`
	Password string `koanf:"password"`
	// Profile and Domain are where the phones register.
	Profile string `koanf:"profile"`
	Domain  string `koanf:"domain"`
	// Tenant is true if other domains of the switch have servers of their own.
	Tenant bool `koanf:"tenant"`
	// PBXContext is the site's own dialplan for what its phones dial.
	PBXContext string `koanf:"pbx_context"`
	// IncomingContext takes outside calls to numbers that are no subscriber's.
	// When it is empty they ring the user of that name, if there is one.
	IncomingContext string `koanf:"incoming_context"`
	// Music is what held parties hear.
	Music string `koanf:"music"`
	// FeatureKeys has us answer as-feature-event, which something else may be doing already.
	FeatureKeys bool `koanf:"feature_keys"`
}

// DefaultFreeSWITCH suits a FreeSWITCH on the same host.
func DefaultFreeSWITCH() FreeSWITCH {
	return FreeSWITCH{Address: "127.0.0.1:8021", Profile: "internal", Domain: "localhost", PBXContext: "default", Music: "local_stream://moh"}
}

var switchName = regexp.MustCompile(`^\w[\w.-]*$`)

// Check names the key at fault. These values go into commands and the dialplan.
func (c FreeSWITCH) Check() error {
	if _, _, err := net.SplitHostPort(c.Address); err != nil {
		return fmt.Errorf("address: %q is not host:port", c.Address)
	}
	if c.Music == "" || strings.ContainsAny(c.Music, "'\\\r\n") {
		return errors.New("music: must be a file or a stream, without ' or \\")
	}
	for key, value := range map[string]string{"profile": c.Profile, "domain": c.Domain, "pbx_context": c.PBXContext, "incoming_context": c.IncomingContext} {
		if !switchName.MatchString(value) && (value != "" || key != "incoming_context") {
			return fmt.Errorf("%s: %q is not a name of letters, digits and _ . -", key, value)
		}
	}
	return nil
}

// Own returns the name that a context or a global variable of ours has on the
// switch. FusionPBX adds none of its global rows to a context with an @.
func (c FreeSWITCH) Own(name string) string {
	if c.Tenant {
		return name + "@" + c.Domain
	}
	return name
}

// FusionPBXEntry is the extension that sends the calls of a FusionPBX domain to our contexts.
const FusionPBXEntry = "telefonista-entry"
