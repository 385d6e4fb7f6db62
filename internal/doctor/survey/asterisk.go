package survey

import "telefonista/internal/telephony"

// Found is something that cannot always be looked at. Skipped then says why.
type Found[T any] struct {
	Value   T
	Skipped string
}

// Asterisk is what only that make is asked.
type Asterisk struct {
	Version Version
	// HasApplication is true if the server's Stasis application exists.
	HasApplication bool
	// FirstRelease is true if our dialplan is that of the first release.
	FirstRelease bool
	// HasFreePBXHooks is true if it has what `dialplan freepbx` adds.
	HasFreePBXHooks bool
	// Routines are the contexts that the site has for the calls that we carry.
	Routines []string
	// ManagerError is why the server could not take a call over by AMI.
	ManagerError error
	// WrongHooks are the keys of the hooks that [applicationmap] lacks or has otherwise.
	WrongHooks Found[[]string]
	// Features are those that a party can key in a call that the PBX carries.
	Features Found[[]Feature]
	// Diverted has, for each kind of the PBX's own forwarding and DND, who has it on.
	Diverted []Diverted
	// Bypasses are the global variables that send calls past us.
	Bypasses []Bypass
	// LogsEvents is true if CEL stores what is dialled.
	LogsEvents Found[bool]
	Dialplan   Found[Dialplan]
}

// Version is a release of Asterisk.
type Version struct {
	Name string
	// Known is false if the name has no number.
	Known bool
	// Refusal is why the server will not attach to it.
	Refusal error
	// What it has of the later additions.
	HasProgress, HasEvalSub, HasTechCause bool
}

// Feature is one of the PBX's own, with the keys that start it.
type Feature struct {
	Name, Keys string
	// Options are the letters of Dial() that turn it on. A dynamic feature has none.
	Options string
}

// Diverted is a family of AstDB, with the extensions that are in it.
type Diverted struct {
	Family, Meaning string
	Numbers         []telephony.Number
}

// Bypass is a global variable, and the context that it names.
type Bypass struct{ Variable, Context string }

// Dialplan is what the site's own dialplan does.
type Dialplan struct {
	// Groups ring phones without asking us.
	Groups []Group
	// Extensions are the numbers, codes and patterns that phones can dial.
	Extensions []Extension
	// BareTrunks are the places, as extension@context, that dial a trunk without our routine.
	BareTrunks []string
	// PresentsNumbers is true if some trunk call passes that routine.
	PresentsNumbers bool
}

// Group is a ring group or a queue.
type Group struct {
	Name  string
	Queue bool
	// Members are accounts or numbers.
	Members []string
}

// Extension is one of the site's, with a string that reaches it.
type Extension struct{ Name, Example string }
