package mmi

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
