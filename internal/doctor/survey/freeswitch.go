package survey

import "errors"

// ErrFusionPBX means that FreeSWITCH answers, but FusionPBX's scripts in it do not.
var ErrFusionPBX = errors.New("FusionPBX's Lua scripts failed")

// FreeSWITCH is what only that make has.
type FreeSWITCH struct {
	Version string
	// FusionPBX is true if its handler serves the dialplan and the directory.
	FusionPBX bool
	// HasHeartbeat is true while the dialplan is told to send calls to a server.
	HasHeartbeat bool

	// HasDomain is true if the directory has the configured domain.
	HasDomain     bool
	Registrations []Registration
	// Profiles are the SIP profiles that run.
	Profiles []string
	// ProfileDialplan lists the kinds of dialplan that the configured profile uses, such as XML.
	ProfileDialplan string

	HasOwnContext, HasConferenceProfile bool
	// FirstRelease is true of the dialplan that the first release printed.
	FirstRelease bool
	// AlteredContexts are those of ours that the switch has in another form, or not at all.
	AlteredContexts []string
	// Overridden is true if a module answers for our contexts in place of the files.
	Overridden bool
	// LacksEntry is true if FusionPBX's context for the domain does not lead to ours.
	LacksEntry bool
	// BoundKeys are the arguments by which the site's own context binds keys in a call, except for recording.
	BoundKeys []string
	// UnreadPatterns are those of the site's own context that only PCRE can read.
	UnreadPatterns []string
}

// Registration is where a phone has registered.
type Registration struct{ Domain, Profile string }
