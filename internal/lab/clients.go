package lab

import (
	"fmt"
	"net/netip"
)

// LinphonePorts is the part of a linphonerc that makes Linphone choose a free
// port. By itself it takes 5060, and if that is the lab's, calls itself.
const LinphonePorts = "[sip]\nsip_port=-1\nsip_tcp_port=-1\n"

// BaresipAccount returns the line of baresip's accounts file that registers a user.
func (l *Lab) BaresipAccount(user string) string {
	return fmt.Sprintf("<sip:%s@%s>;auth_pass=%s", user, l.localSIP(), l.SIPPassword())
}

// LinphoneAccount returns the command of linphonec that registers a user.
func (l *Lab) LinphoneAccount(user string) string {
	return fmt.Sprintf("register sip:%s@%s sip:%[2]s %s", user, l.localSIP(), l.SIPPassword())
}

// localSIP is where a phone on this machine finds the PBX.
func (l *Lab) localSIP() netip.AddrPort {
	if l.ports.sip.Addr().IsUnspecified() {
		return netip.AddrPortFrom(loopback, l.ports.sip.Port())
	}
	return l.ports.sip
}
