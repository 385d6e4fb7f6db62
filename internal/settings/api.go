package settings

import (
	"errors"
	"fmt"
	"net/netip"
	"strings"
)

// API says where the REST API and the console listen.
type API struct {
	// Listen is empty for no API at all.
	Listen      string `koanf:"listen"`
	Certificate string `koanf:"tls_certificate"`
	Key         string `koanf:"tls_key"`
	// Proxies are addresses or networks, besides loopback, that say whom they forward.
	Proxies []string `koanf:"proxies"`
}

// DefaultAPI is on loopback.
func DefaultAPI() API { return API{Listen: "127.0.0.1:8480"} }

// Check names the key at fault.
func (c API) Check() error {
	if c.Listen != "" && !isListenAddress(c.Listen) {
		return fmt.Errorf("listen: %q is not an address and port such as 127.0.0.1:8480, localhost:8480 or :8480", c.Listen)
	}
	if (c.Certificate == "") != (c.Key == "") {
		return errors.New("tls_key: a certificate and its key go together")
	}
	_, err := c.ProxyNetworks()
	return err
}

// isListenAddress takes no host name but localhost, so that listening needs no DNS.
func isListenAddress(address string) bool {
	if host, port, _ := strings.Cut(address, ":"); host == "" || strings.EqualFold(host, "localhost") {
		address = "127.0.0.1:" + port
	}
	_, err := netip.ParseAddrPort(address)
	return err == nil
}

// ProxyNetworks returns Proxies, parsed.
func (c API) ProxyNetworks() (networks []netip.Prefix, err error) {
	for _, text := range c.Proxies {
		network, err := parseNetwork(text)
		if err != nil {
			return nil, fmt.Errorf("proxies: %q is not an address, or a network such as 192.0.2.0/24", text)
		}
		networks = append(networks, network)
	}
	return networks, nil
}
