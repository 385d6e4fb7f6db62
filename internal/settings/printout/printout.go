// Package printout names the texts that a site installs in its PBX. Package dialplan writes them.
package printout

// Kind is one of the texts.
type Kind int

// The kinds.
const (
	// Asterisk is the contexts for extensions.conf.
	Asterisk Kind = iota
	// FreePBX is those contexts with the hooks for extensions_custom.conf.
	FreePBX
	// ARIUser is the section for ari.conf.
	ARIUser
	// AMIUser is the section for manager.conf.
	AMIUser
	// ApplicationMap is the lines for features.conf.
	ApplicationMap
	// FreeSWITCH is the contexts for the dialplan folder.
	FreeSWITCH
	// ConferenceProfile is the profile for conference.conf.xml.
	ConferenceProfile
	// FusionPBX is the SQL that installs the contexts and the conference profile.
	FusionPBX
	// FusionPBXRemoval is the SQL that takes them out.
	FusionPBXRemoval
)

// Printout is the text to install.
type Printout struct {
	Text string
	// Stamp is a word in it that changes with it, by which an installed one can be checked.
	Stamp string
}
