package esl

import (
	"errors"
	"fmt"
	"net"
	"regexp"
	"strings"

	"telefonista/internal/telephony"
)

// Config says how to reach FreeSWITCH, and how its dialplan is laid out.
type Config struct {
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
}

// DefaultConfig suits a FreeSWITCH on the same host.
func DefaultConfig() Config {
	return Config{Address: "127.0.0.1:8021", Profile: "internal", Domain: "localhost", PBXContext: "default", Music: "local_stream://moh"}
}

// userAt is an account's name in the directory.
func (c Config) userAt(phone telephony.Phone) string { return string(phone) + "@" + c.Domain }

var word = regexp.MustCompile(`^\w[\w.-]*$`)

// Check names the key at fault. These values go into commands and the dialplan.
func (c Config) Check() error {
	if _, _, err := net.SplitHostPort(c.Address); err != nil {
		return fmt.Errorf("address: %q is not host:port", c.Address)
	}
	if c.Music == "" || strings.ContainsAny(c.Music, "'\\\r\n") {
		return errors.New("music: must be a file or a stream, without ' or \\")
	}
	for key, value := range map[string]string{"profile": c.Profile, "domain": c.Domain, "pbx_context": c.PBXContext, "incoming_context": c.IncomingContext} {
		if !word.MatchString(value) && (value != "" || key != "incoming_context") {
			return fmt.Errorf("%s: %q is not a name of letters, digits and _ . -", key, value)
		}
	}
	return nil
}
