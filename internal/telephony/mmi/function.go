package mmi

// Function is what a service code stands for. Its value is the name by which
// the configuration moves it to other digits.
type Function string

// The functions that the switchboard or the dialplan acts on. The services name the others.
const (
	Deflect           Function = "deflect"
	OverrideDND       Function = "dndo"
	BarOutgoing       Function = "ocb"
	BarIncoming       Function = "icb"
	OverrideBarring   Function = "ocb_override"
	BlockCaller       Function = "block"
	ChangePIN         Function = "pin"
	Withhold          Function = "clir"
	Abbreviated       Function = "abbreviated"
	CallReturn        Function = "call_return"
	Hold              Function = "hold"
	Transfer          Function = "transfer"
	ThreeParty        Function = "three_party"
	Portability       Function = "portability"
	TraceMalicious    Function = "mcid"
	Conference        Function = "conference"
	ConferenceParty   Function = "conference_party"
	ConferenceIsolate Function = "conference_isolate"
	ConferenceSplit   Function = "conference_split"
	CompleteOnBusy    Function = "ccbs"
	CompleteOnNoReply Function = "ccnr"
)
