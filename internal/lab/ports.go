package lab

import (
	"cmp"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"net"
	"net/netip"
	"syscall"
)

// A lab takes a block of ports below the range that the kernel hands out, and
// listens on the first to keep other labs off it. A port thus stays ours while
// its program is starting or stopped.
const (
	firstBlock = 20000
	blockSize  = 7
	blocks     = 1800
)

type ports struct {
	guard                              io.Closer
	sip, control, redis, agi, api, ami netip.AddrPort
}

func reservePorts(options Options) (ports, error) {
	if err := probeUDP(netip.AddrPortFrom(options.SIPAddress, options.SIPPort)); errors.Is(err, syscall.EADDRINUSE) {
		return ports{}, fmt.Errorf("SIP port %d is taken: stop the PBX or softphone that has it, or choose another, as in --listen %s",
			options.SIPPort, netip.AddrPortFrom(options.SIPAddress, options.SIPPort+10))
	} else if err != nil {
		return ports{}, fmt.Errorf("cannot listen for SIP: %w", err)
	}

	// Starting from the directory's name gives a lab the same ports every time.
	preferred := crc32.ChecksumIEEE([]byte(options.Dir)) % blocks
	for i := range uint32(blocks) {
		base := uint16(firstBlock + (preferred+i)%blocks*blockSize)
		guard, err := net.Listen("tcp", netip.AddrPortFrom(loopback, base).String())
		if err != nil {
			continue
		}
		p := ports{
			guard:   guard,
			sip:     netip.AddrPortFrom(options.SIPAddress, cmp.Or(options.SIPPort, base+1)),
			control: netip.AddrPortFrom(loopback, base+2),
			redis:   netip.AddrPortFrom(loopback, base+3),
			agi:     netip.AddrPortFrom(loopback, base+4),
			api:     netip.AddrPortFrom(loopback, base+5),
			ami:     netip.AddrPortFrom(loopback, base+6),
		}
		if errors.Join(probeUDP(p.sip), probeTCP(p.control), probeTCP(p.redis), probeTCP(p.agi), probeTCP(p.api), probeTCP(p.ami)) == nil {
			return p, nil
		}
		guard.Close()
	}
	return ports{}, errors.New("no free ports on loopback")
}

func probeUDP(address netip.AddrPort) error {
	conn, err := net.ListenPacket("udp", address.String())
	if err != nil {
		return err
	}
	return conn.Close()
}

func probeTCP(address netip.AddrPort) error {
	listener, err := net.Listen("tcp", address.String())
	if err != nil {
		return err
	}
	return listener.Close()
}
