// Package settings has the sections of the configuration, each with its defaults
// and checks. It imports no adapter, so any package can take its settings from here.
package settings

import (
	"net/netip"
	"regexp"
)

var name = regexp.MustCompile(`^[\w.-]+$`)

// IsName tells whether a text has only letters, digits and _ . -, and so can stand in a PBX's files or a Redis key.
func IsName(text string) bool { return name.MatchString(text) }

// parseNetwork reads a network, or an address as the network that has only it.
func parseNetwork(text string) (netip.Prefix, error) {
	if address, err := netip.ParseAddr(text); err == nil {
		return netip.PrefixFrom(address, address.BitLen()), nil
	}
	return netip.ParsePrefix(text)
}
