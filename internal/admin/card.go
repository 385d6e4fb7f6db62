package admin

import (
	"strings"

	"telefonista/internal/keypad"
)

type cardSection struct {
	Title string
	Rows  []cardRow
}

type cardRow struct{ Title, On, Off string }

// card lists the codes with the site's own digits.
func card(codes *keypad.Table) []cardSection {
	row := func(title string, function keypad.Function, on, off string) cardRow {
		digits := strings.NewReplacer("SC", codes.Digits(function))
		return cardRow{title, digits.Replace(on), digits.Replace(off)}
	}
	return []cardSection{
		{"Forwarding", []cardRow{
			row("Always", keypad.ForwardAlways, "*SC*N#", "#SC#"),
			row("When busy", keypad.ForwardBusy, "*SC*N#", "#SC#"),
			row("On no reply", keypad.ForwardNoReply, "*SC*N#", "#SC#"),
			row("When unreachable", keypad.ForwardUnreachable, "*SC*N#", "#SC#"),
			row("By a list", keypad.SelectiveAlways, "*SC*L#", "#SC#"),
			row("A call that is ringing", keypad.Deflect, "*SC*N#", ""),
		}},
		{"Privacy", []cardRow{
			row("Do not disturb", keypad.DoNotDisturb, "*SC#", "#SC#"),
			row("Override do not disturb", keypad.OverrideDND, "*SC#N", ""),
			row("Reject anonymous calls", keypad.RejectAnonymous, "*SC#", "#SC#"),
			row("Withhold my number", keypad.Withhold, "#SC#N", ""),
			row("Block the last caller", keypad.BlockCaller, "*SC#", "#SC*N#"),
			row("Identify a malicious call", keypad.TraceMalicious, "*SC#", ""),
		}},
		{"In a call", []cardRow{
			row("Hold", keypad.Hold, "*SC#", "#SC#"),
			row("Call waiting", keypad.CallWaiting, "*SC#", "#SC#"),
			row("Transfer", keypad.Transfer, "*SC#", ""),
			row("Three-party", keypad.ThreeParty, "*SC#", "#SC#"),
			row("Move to another phone", keypad.Portability, "*SC*1#", "#SC*1#"),
		}},
		{"Conference", []cardRow{
			row("Start", keypad.Conference, "*SC#", ""),
			row("Add, drop", keypad.ConferenceParty, "*SC*X#", "#SC*Y#"),
			row("Reattach, isolate", keypad.ConferenceIsolate, "*SC*Y#", "#SC*Y#"),
			row("Talk aside", keypad.ConferenceSplit, "*SC*X*Y#", ""),
		}},
		{"Barring", []cardRow{
			row("Outgoing calls", keypad.BarOutgoing, "*SC*PIN*P#", "#SC*PIN#"),
			row("Incoming calls", keypad.BarIncoming, "*SC*PIN*P#", "#SC*PIN#"),
			row("One call past barring", keypad.OverrideBarring, "*SC*PIN#N", ""),
		}},
		{"Reminders", []cardRow{
			row("Call back when free", keypad.CompleteOnBusy, "*SC#", "#SC#"),
			row("Call back when present", keypad.CompleteOnNoReply, "*SC#", "#SC#"),
			row("Wake-up", keypad.WakeUp, "*SC*hh*mm#", "#SC#"),
			row("Store a short number", keypad.Abbreviated, "*SC*1*N#", "#SC*1*N#"),
			row("Dial a short number", keypad.Abbreviated, "*SC*1#", ""),
		}},
	}
}
