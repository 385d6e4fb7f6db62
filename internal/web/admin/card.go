package admin

import (
	"strings"

	"telefonista/internal/telephony/mmi"
	"telefonista/keypad"
)

type cardSection struct {
	Title string
	Rows  []cardRow
}

type cardRow struct{ Title, On, Off string }

// card lists the codes with the site's own digits.
func card(codes *keypad.Table) []cardSection {
	row := func(title string, function mmi.Function, on, off string) cardRow {
		digits := strings.NewReplacer("SC", codes.Digits(function))
		return cardRow{title, digits.Replace(on), digits.Replace(off)}
	}
	return []cardSection{
		{"Forwarding", []cardRow{
			row("Always", mmi.ForwardAlways, "*SC*N#", "#SC#"),
			row("When busy", mmi.ForwardBusy, "*SC*N#", "#SC#"),
			row("On no reply", mmi.ForwardNoReply, "*SC*N#", "#SC#"),
			row("When unreachable", mmi.ForwardUnreachable, "*SC*N#", "#SC#"),
			row("By a list", mmi.SelectiveAlways, "*SC*L#", "#SC#"),
			row("A call that is ringing", mmi.Deflect, "*SC*N#", ""),
		}},
		{"Privacy", []cardRow{
			row("Do not disturb", mmi.DoNotDisturb, "*SC#", "#SC#"),
			row("Override do not disturb", mmi.OverrideDND, "*SC#N", ""),
			row("Reject anonymous calls", mmi.RejectAnonymous, "*SC#", "#SC#"),
			row("Withhold my number", mmi.Withhold, "#SC#N", ""),
			row("Block the last caller", mmi.BlockCaller, "*SC#", "#SC*N#"),
			row("Identify a malicious call", mmi.TraceMalicious, "*SC#", ""),
		}},
		{"In a call", []cardRow{
			row("Hold", mmi.Hold, "*SC#", "#SC#"),
			row("Call waiting", mmi.CallWaiting, "*SC#", "#SC#"),
			row("Transfer", mmi.Transfer, "*SC#", ""),
			row("Three-party", mmi.ThreeParty, "*SC#", "#SC#"),
			row("Move to another phone", mmi.Portability, "*SC*1#", "#SC*1#"),
		}},
		{"Conference", []cardRow{
			row("Start", mmi.Conference, "*SC#", ""),
			row("Add, drop", mmi.ConferenceParty, "*SC*X#", "#SC*Y#"),
			row("Reattach, isolate", mmi.ConferenceIsolate, "*SC*Y#", "#SC*Y#"),
			row("Talk aside", mmi.ConferenceSplit, "*SC*X*Y#", ""),
		}},
		{"Barring", []cardRow{
			row("Outgoing calls", mmi.BarOutgoing, "*SC*PIN*P#", "#SC*PIN#"),
			row("Incoming calls", mmi.BarIncoming, "*SC*PIN*P#", "#SC*PIN#"),
			row("One call past barring", mmi.OverrideBarring, "*SC*PIN#N", ""),
		}},
		{"Reminders", []cardRow{
			row("Call back when free", mmi.CompleteOnBusy, "*SC#", "#SC#"),
			row("Call back when present", mmi.CompleteOnNoReply, "*SC#", "#SC#"),
			row("Wake-up", mmi.WakeUp, "*SC*hh*mm#", "#SC#"),
			row("Store a short number", mmi.Abbreviated, "*SC*1*N#", "#SC*1*N#"),
			row("Dial a short number", mmi.Abbreviated, "*SC*1#", ""),
		}},
	}
}
