package keypad

// Function is what a service code stands for. Its value is the name by which
// the configuration moves it to other digits.
type Function string

// The functions.
const (
	ForwardAlways      Function = "cfu"
	ForwardBusy        Function = "cfb"
	ForwardNoReply     Function = "cfnr"
	ForwardUnreachable Function = "cfnrc"
	SelectiveAlways    Function = "scfu"
	SelectiveBusy      Function = "scfb"
	SelectiveNoReply   Function = "scfnr"
	Deflect            Function = "deflect"
	DoNotDisturb       Function = "dnd"
	OverrideDND        Function = "dndo"
	BarOutgoing        Function = "ocb"
	BarIncoming        Function = "icb"
	OverrideBarring    Function = "ocb_override"
	BlockCaller        Function = "block"
	ChangePIN          Function = "pin"
	RejectAnonymous    Function = "acr"
	Withhold           Function = "clir"
	ClosedGroup        Function = "cug"
	Abbreviated        Function = "abbreviated"
	Hold               Function = "hold"
	CallWaiting        Function = "cw"
	Transfer           Function = "transfer"
	ThreeParty         Function = "three_party"
	Portability        Function = "portability"
	TraceMalicious     Function = "mcid"
	Conference         Function = "conference"
	ConferenceParty    Function = "conference_party"
	ConferenceIsolate  Function = "conference_isolate"
	ConferenceSplit    Function = "conference_split"
	CompleteOnBusy     Function = "ccbs"
	CompleteOnNoReply  Function = "ccnr"
	WakeUp             Function = "wakeup"
)

// arity is how many fields an action takes.
type arity struct{ least, most int }

// grammar is the shape of one function's codes.
type grammar struct {
	digits string
	forms  map[Action]arity
	prefix bool // a number follows the code
}

func only(action Action, least, most int) map[Action]arity {
	return map[Action]arity{action: {least, most}}
}

func onOff(on, off arity) map[Action]arity {
	return map[Action]arity{Activate: on, Deactivate: off}
}

func onOffAsk(on, off, ask arity) map[Action]arity {
	return map[Action]arity{Activate: on, Deactivate: off, Interrogate: ask}
}

var (
	bare       = arity{}
	one        = arity{1, 1}
	toggle     = onOffAsk(bare, bare, bare)
	forwarding = onOffAsk(arity{0, 3}, arity{0, 2}, arity{0, 2})
	selective  = onOffAsk(arity{0, 1}, bare, bare)
	barring    = onOffAsk(arity{1, 3}, arity{1, 2}, bare)
)

var grammars = map[Function]grammar{
	ForwardAlways:      {digits: "21", forms: forwarding},
	ForwardBusy:        {digits: "67", forms: forwarding},
	ForwardNoReply:     {digits: "61", forms: onOffAsk(arity{0, 4}, arity{0, 2}, arity{0, 2})},
	ForwardUnreachable: {digits: "62", forms: forwarding},
	SelectiveAlways:    {digits: "80", forms: selective},
	SelectiveNoReply:   {digits: "81", forms: selective},
	SelectiveBusy:      {digits: "82", forms: selective},
	Deflect:            {digits: "12", forms: only(Activate, 1, 1)},
	DoNotDisturb:       {digits: "26", forms: onOffAsk(arity{0, 3}, arity{0, 2}, arity{0, 2})},
	OverrideDND:        {digits: "27", forms: only(Activate, 0, 0), prefix: true},
	BarOutgoing:        {digits: "34", forms: barring},
	BarIncoming:        {digits: "35", forms: barring},
	OverrideBarring:    {digits: "33", forms: only(Activate, 1, 1), prefix: true},
	BlockCaller:        {digits: "32", forms: onOff(arity{0, 1}, arity{0, 1})},
	ChangePIN:          {digits: "03", forms: only(Activate, 3, 3)},
	RejectAnonymous:    {digits: "36", forms: toggle},
	Withhold:           {digits: "31", forms: only(Deactivate, 0, 0), prefix: true},
	ClosedGroup:        {digits: "01", forms: only(Activate, 0, 2), prefix: true},
	Abbreviated:        {digits: "19", forms: onOffAsk(arity{1, 2}, arity{2, 2}, arity{2, 2})},
	Hold:               {digits: "14", forms: onOff(bare, bare)},
	CallWaiting:        {digits: "15", forms: toggle},
	Transfer:           {digits: "13", forms: only(Activate, 0, 0)},
	ThreeParty:         {digits: "71", forms: onOff(bare, bare)},
	Portability:        {digits: "22", forms: onOff(one, one)},
	TraceMalicious:     {digits: "39", forms: only(Activate, 0, 0)},
	Conference:         {digits: "28", forms: only(Activate, 0, 1)},
	ConferenceParty:    {digits: "29", forms: onOff(one, one)},
	ConferenceIsolate:  {digits: "30", forms: onOff(one, one)},
	ConferenceSplit:    {digits: "31", forms: only(Activate, 2, 2)},
	CompleteOnBusy:     {digits: "17", forms: toggle},
	CompleteOnNoReply:  {digits: "18", forms: toggle},
	WakeUp:             {digits: "16", forms: onOffAsk(arity{2, 3}, arity{0, 1}, arity{0, 1})},
}
