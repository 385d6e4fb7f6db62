package keypad

import "telefonista/internal/telephony/mmi"

// arity is how many fields an action takes.
type arity struct{ least, most int }

// grammar is the shape of one function's codes.
type grammar struct {
	digits string
	forms  map[mmi.Action]arity
	prefix bool // a number follows the code
}

func only(action mmi.Action, least, most int) map[mmi.Action]arity {
	return map[mmi.Action]arity{action: {least, most}}
}

func onOff(on, off arity) map[mmi.Action]arity {
	return map[mmi.Action]arity{mmi.Activate: on, mmi.Deactivate: off}
}

func onOffAsk(on, off, ask arity) map[mmi.Action]arity {
	return map[mmi.Action]arity{mmi.Activate: on, mmi.Deactivate: off, mmi.Interrogate: ask}
}

var (
	bare       = arity{}
	one        = arity{1, 1}
	toggle     = onOffAsk(bare, bare, bare)
	forwarding = onOffAsk(arity{0, 3}, arity{0, 2}, arity{0, 2})
	selective  = onOffAsk(arity{0, 1}, bare, bare)
	barring    = onOffAsk(arity{1, 3}, arity{1, 2}, bare)
)

var grammars = map[mmi.Function]grammar{
	mmi.ForwardAlways:      {digits: "21", forms: forwarding},
	mmi.ForwardBusy:        {digits: "67", forms: forwarding},
	mmi.ForwardNoReply:     {digits: "61", forms: onOffAsk(arity{0, 4}, arity{0, 2}, arity{0, 2})},
	mmi.ForwardUnreachable: {digits: "62", forms: forwarding},
	mmi.SelectiveAlways:    {digits: "80", forms: selective},
	mmi.SelectiveNoReply:   {digits: "81", forms: selective},
	mmi.SelectiveBusy:      {digits: "82", forms: selective},
	mmi.Deflect:            {digits: "12", forms: only(mmi.Activate, 1, 1)},
	mmi.DoNotDisturb:       {digits: "26", forms: onOffAsk(arity{0, 3}, arity{0, 2}, arity{0, 2})},
	mmi.OverrideDND:        {digits: "27", forms: only(mmi.Activate, 0, 0), prefix: true},
	mmi.BarOutgoing:        {digits: "34", forms: barring},
	mmi.BarIncoming:        {digits: "35", forms: barring},
	mmi.OverrideBarring:    {digits: "33", forms: only(mmi.Activate, 1, 1), prefix: true},
	mmi.BlockCaller:        {digits: "32", forms: onOff(arity{0, 1}, arity{0, 1})},
	mmi.ChangePIN:          {digits: "03", forms: only(mmi.Activate, 3, 3)},
	mmi.RejectAnonymous:    {digits: "36", forms: toggle},
	mmi.Withhold:           {digits: "31", forms: only(mmi.Deactivate, 0, 0), prefix: true},
	mmi.ClosedGroup:        {digits: "01", forms: only(mmi.Activate, 0, 2), prefix: true},
	mmi.Abbreviated:        {digits: "19", forms: onOffAsk(arity{1, 2}, arity{2, 2}, arity{2, 2})},
	mmi.Hold:               {digits: "14", forms: onOff(bare, bare)},
	mmi.CallWaiting:        {digits: "15", forms: toggle},
	mmi.Transfer:           {digits: "13", forms: only(mmi.Activate, 0, 0)},
	mmi.ThreeParty:         {digits: "71", forms: onOff(bare, bare)},
	mmi.Portability:        {digits: "22", forms: onOff(one, one)},
	mmi.TraceMalicious:     {digits: "39", forms: only(mmi.Activate, 0, 0)},
	mmi.Conference:         {digits: "28", forms: only(mmi.Activate, 0, 1)},
	mmi.ConferenceParty:    {digits: "29", forms: onOff(one, one)},
	mmi.ConferenceIsolate:  {digits: "30", forms: onOff(one, one)},
	mmi.ConferenceSplit:    {digits: "31", forms: only(mmi.Activate, 2, 2)},
	mmi.CompleteOnBusy:     {digits: "17", forms: toggle},
	mmi.CompleteOnNoReply:  {digits: "18", forms: toggle},
	mmi.WakeUp:             {digits: "16", forms: onOffAsk(arity{2, 3}, arity{0, 1}, arity{0, 1})},
}
