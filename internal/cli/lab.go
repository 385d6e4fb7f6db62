package cli

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net/netip"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"telefonista/internal/lab"
	"telefonista/internal/settings/config"
)

const standardSIPPort = 5060

func labCommand() *cobra.Command {
	var (
		options     lab.Options
		pbx, listen string
		asJSON      bool
	)
	cmd := &cobra.Command{
		Use:   "lab",
		Short: "Run a small office to try things in: a PBX, Redis and this server",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) (err error) {
			if options.PBX = config.PBX(pbx); options.PBX.Check() != nil {
				return fmt.Errorf("--%w", options.PBX.Check())
			}
			if options.SIPAddress, options.SIPPort, err = parseSIPAddress(listen); err != nil {
				return err
			}
			if options.SIPPort == 0 && !asJSON {
				options.SIPPort = standardSIPPort
			}
			options.Console, options.Added = true, addedTo(cmd)
			if options.Binary, err = os.Executable(); err != nil {
				return err
			}
			options.Log = slog.New(slog.NewTextHandler(cmd.ErrOrStderr(), nil))
			if asJSON {
				return runLab(cmd, options, printLabJSON)
			}
			return runLab(cmd, options, printLabGuide)
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&pbx, "pbx", "asterisk", "the `PBX` to run: asterisk or freeswitch")
	flags.StringVar(&options.Dir, "dir", ".lab", "the `DIR` where state lives; starting again on it keeps everything")
	flags.StringVar(&options.Subscribers, "subscribers", "", "a CSV `FILE` to import in place of the sample office")
	flags.StringVar(&listen, "listen", "127.0.0.1", "the SIP `ADDRESS`, with or without a port, for real phones on a LAN")
	flags.BoolVar(&options.AGI, "agi", false, "attach to Asterisk by FastAGI in place of ARI")
	flags.BoolVar(&options.NoServer, "no-server", false, "run the PBX alone, on its fallback dialplan")
	flags.BoolVar(&asJSON, "json", false, "use free ports, and print one line of JSON when ready")
	return cmd
}

func runLab(cmd *cobra.Command, options lab.Options, announce func(io.Writer, *lab.Lab) error) error {
	ctx := cmd.Context()
	l, err := lab.Start(ctx, options)
	if err != nil {
		return err
	}
	if err = announce(cmd.OutOrStdout(), l); err == nil {
		<-ctx.Done()
	}
	return errors.Join(err, l.Close())
}

func parseSIPAddress(text string) (netip.Addr, uint16, error) {
	if addr, err := netip.ParseAddr(text); err == nil {
		return addr, 0, nil
	}
	addr, err := netip.ParseAddrPort(text)
	if err != nil {
		return netip.Addr{}, 0, fmt.Errorf("--listen: %q is not an IP address such as 192.168.1.10 or 192.168.1.10:5070", text)
	}
	return addr.Addr(), addr.Port(), nil
}

func printLabJSON(w io.Writer, l *lab.Lab) error {
	return json.NewEncoder(w).Encode(struct {
		SIPPort     uint16 `json:"sip_port"`
		SIPPassword string `json:"sip_password"`
		Config      string `json:"config"`
		ServerPID   int    `json:"server_pid"`
		APIURL      string `json:"api_url"`
		APIToken    string `json:"api_token"`
	}{SIPPort: l.SIP().Port(), SIPPassword: l.SIPPassword(), Config: l.ConfigFile(), ServerPID: l.Server.PID(), APIURL: l.APIURL(), APIToken: l.APIToken()})
}

const labGuide = `The office is open. Register a softphone:

  Server     %s (UDP, PCMA or PCMU, RFC 4733)
  User       %s, or "trunk" to play the outside world
  Password   %s

%s
%s
Or use the phones at %s/lab: sign in as admin, with the password %s.

Logs and state are in %s. Ctrl-C stops everything.
`

const labSoftphones = `For baresip, put this line in ~/.baresip/accounts:

  %s

Linphone takes port 5060 for itself. Before you start it, put this in its linphonerc
(for linphonec, ~/.linphonerc, and make the folder ~/.local/share/linphone). Then give
linphonec the last line:

  %s

  %s
`

const labFirstSteps = `Then, as %[2]s, dial:

  *21*%[3]s#   to forward your calls: when %[1]s calls you, %[3]s rings
  *#21#      to ask where they go
  #21#       to stop forwarding
`

func printLabGuide(w io.Writer, l *lab.Lab) error {
	const maxListed = 8
	accounts := l.Accounts()
	var users []string
	for _, account := range accounts[:min(len(accounts), maxListed)] {
		users = append(users, account.User)
	}
	if len(accounts) > maxListed {
		users = append(users, "…")
	}

	server := l.SIP().String()
	if l.SIP().Addr().IsUnspecified() {
		server = fmt.Sprintf("any address of this machine, port %d", l.SIP().Port())
	}

	steps := "Then dial *#21# to ask whether your calls are forwarded.\n"
	switch {
	case l.Server.PID() == 0:
		steps = "The server is not running: phones can call each other, but no code works.\n"
	case len(accounts) >= 3:
		steps = fmt.Sprintf(labFirstSteps, accounts[0].Number, accounts[1].Number, accounts[2].Number)
	}
	user := lab.Trunk
	if len(accounts) > 0 {
		user = accounts[min(1, len(accounts)-1)].User // who takes the first steps
	}
	softphones := fmt.Sprintf(labSoftphones, l.BaresipAccount(user), strings.ReplaceAll(strings.TrimSpace(lab.LinphonePorts), "\n", "\n  "), l.LinphoneAccount(user))
	_, err := fmt.Fprintf(w, labGuide, server, strings.Join(users, ", "), l.SIPPassword(), softphones, steps, l.APIURL(), l.ConsolePassword(), l.Dir())
	return err
}
