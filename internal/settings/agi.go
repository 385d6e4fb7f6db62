package settings

import (
	"fmt"
	"net/netip"
)

// AGI says where the server listens for FastAGI, and for whom.
type AGI struct {
	Listen string `koanf:"listen"`
	// Allow lists addresses and networks. FastAGI has no password, and a
	// request says for itself whose phone it is about.
	Allow []string `koanf:"allow"`
}

// DefaultAGI suits an Asterisk on the same host.
func DefaultAGI() AGI {
	return AGI{Listen: "127.0.0.1:4573", Allow: []string{"127.0.0.1", "::1"}}
}

// Check names the key at fault.
func (c AGI) Check() error {
	if address, err := netip.ParseAddrPort(c.Listen); err != nil || address.Addr().IsUnspecified() {
		return fmt.Errorf("listen: %q is not the address and port at which Asterisk reaches this server", c.Listen)
	}
	_, err := c.Networks()
	return err
}

// Networks returns Allow, parsed.
func (c AGI) Networks() (networks []netip.Prefix, err error) {
	for _, text := range c.Allow {
		network, err := parseNetwork(text)
		if err != nil {
			return nil, fmt.Errorf("allow: %q is not an address or a network such as 10.0.0.0/24", text)
		}
		networks = append(networks, network)
	}
	return networks, nil
}
