package webhook

import (
	"net/netip"
	"testing"
)

func TestLinkLocalAddressesAreRefused(t *testing.T) {
	for address, want := range map[string]bool{"169.254.1.1": false, "::ffff:169.254.1.1": false, "fe80::1": false, "127.0.0.1": true, "192.0.2.1": true} {
		if got := mayReach(netip.MustParseAddr(address)); got != want {
			t.Errorf("%s: got %t", address, got)
		}
	}
}
