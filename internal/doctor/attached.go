package doctor

import (
	"bufio"
	"context"
	"io"
	"net"
	"net/netip"
	"slices"
	"strings"
	"time"

	"telefonista/internal/settings"
	"telefonista/redisstate"
)

const (
	freePBXAGIPort = 4573
	agiTimeout     = 2 * time.Second
)

func (in installation) attached(ctx context.Context, store *redisstate.Store) Check {
	check := Check{Subject: "Server"}
	if in.UsesAGI() {
		in.askAGI(ctx, &check)
		return check
	}
	switch leased, err := store.Leased(ctx, "server:"+in.SiteName); {
	case err != nil:
		check.Skipped = "Redis does not say whether one is running"
	case !leased:
		check.fault("None is running for the site %s, so calls take the fallback. Start `telefonista serve`, or see in its log why it stopped.", in.SiteName)
	case in.pbx.Asterisk != nil && !in.pbx.Asterisk.HasApplication:
		check.fault("It is running, but Asterisk has no Stasis application %s, so calls take the fallback. See in its log why it is not attached, "+
			"and restart it if you have changed its settings.", in.Asterisk.App)
	case in.pbx.FreeSWITCH != nil && !in.pbx.FreeSWITCH.HasHeartbeat:
		check.fault("It is running, but FreeSWITCH has no heartbeat from it, so calls take the fallback. See in its log why it is not attached, " +
			"and restart it if you have changed its settings.")
	}
	return check
}

// askAGI begins a request that routes and stores nothing. Our server opens it
// by asking for a variable of its own.
func (in installation) askAGI(ctx context.Context, check *Check) {
	if address, _ := netip.ParseAddrPort(in.AGI.Listen); in.isFreePBX() && address.Port() == freePBXAGIPort {
		check.fault("Port %d is that of FreePBX's own FastAGI server. Give agi.listen another, and install the output of %s again.", freePBXAGIPort, in.command(""))
		return
	}
	conn, err := (&net.Dialer{Timeout: agiTimeout}).DialContext(ctx, "tcp", in.AGI.Listen)
	if err != nil {
		check.fault("Nothing answers at %s, so calls take the fallback. Start `telefonista serve`, or see in its log why it stopped.", in.AGI.Listen)
		return
	}
	defer conn.Close()
	// Any failure shows as a wrong answer.
	_ = conn.SetDeadline(time.Now().Add(agiTimeout))
	_, _ = io.WriteString(conn, "agi_network_script: after\nagi_uniqueid: doctor\n\n")
	answer, _ := bufio.NewReader(conn).ReadString('\n')
	own, _ := netip.ParseAddrPort(conn.LocalAddr().String())
	switch {
	case strings.Contains(answer, "TELEFONISTA_"):
	case answer == "" && !allows(in.AGI, own.Addr().Unmap()):
		check.Skipped = in.AGI.Listen + " is open, but agi.allow lacks " + own.Addr().String() + ", so we cannot ask whose it is"
	default:
		check.fault("What answers at %s is not Telefonista. Give agi.listen a free port, and install the output of %s again.", in.AGI.Listen, in.command(""))
	}
}

func allows(c settings.AGI, address netip.Addr) bool {
	networks, _ := c.Networks() // checked with the configuration
	return slices.ContainsFunc(networks, func(network netip.Prefix) bool { return network.Contains(address) })
}
