package admin

import (
	"net/http"
	"net/netip"
	"slices"
	"strings"
)

// proxies are the networks, besides loopback, whose X-Forwarded-For is believed.
type proxies []netip.Prefix

func (p proxies) has(address netip.Addr) bool {
	return address.IsLoopback() || slices.ContainsFunc(p, func(network netip.Prefix) bool { return network.Contains(address) })
}

// client is the nearest address on a request's way that is no proxy's. Those
// before it are the client's own claims.
func (p proxies) client(r *http.Request) netip.Addr {
	address := parseHop(r.RemoteAddr)
	for _, text := range slices.Backward(strings.Split(strings.Join(r.Header.Values("X-Forwarded-For"), ","), ",")) {
		hop := parseHop(strings.TrimSpace(text))
		if !p.has(address) || !hop.IsValid() {
			break
		}
		address = hop
	}
	return address
}

// parseHop takes an address with or without a port.
func parseHop(text string) netip.Addr {
	address, err := netip.ParseAddr(text)
	if err != nil {
		withPort, _ := netip.ParseAddrPort(text) // its address is then invalid
		address = withPort.Addr()
	}
	return address.Unmap().WithZone("")
}

// networkOf is what one client can be taken to have: an IPv4 address, or an IPv6 /64.
func networkOf(address netip.Addr) netip.Prefix {
	network, _ := address.Prefix(min(address.BitLen(), 64)) // the length fits
	return network
}
