package doctor

import (
	"fmt"
	"slices"
	"strings"

	"telefonista/internal/doctor/survey"
)

// oldestFreeSWITCH is the first that has update_ignore_ua.
var oldestFreeSWITCH = []int{1, 10, 10}

func (in installation) switchVersion() Check {
	check, version := Check{Subject: "FreeSWITCH's version"}, in.pbx.FreeSWITCH.Version
	numbers := make([]int, len(oldestFreeSWITCH))
	if _, err := fmt.Sscanf(version, "%d.%d.%d", &numbers[0], &numbers[1], &numbers[2]); err != nil {
		check.note("%q has no version number. See that it is 1.10.10 or later.", version)
	} else if slices.Compare(numbers, oldestFreeSWITCH) < 0 {
		check.fault("%s sends texts during a call only to the makes of phone that it knows. Upgrade to 1.10.10 or later.", version)
	}
	return check
}

// registered lists the domains in which phones have registered, and the profiles on which ours have.
func registered(registrations []survey.Registration, domain string) (domains, profiles []string) {
	for _, r := range registrations {
		if domains = append(domains, r.Domain); r.Domain == domain && r.Profile != "" {
			profiles = append(profiles, r.Profile)
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(domains))), slices.Compact(slices.Sorted(slices.Values(profiles)))
}

func (in installation) domain() Check {
	check, domain := Check{Subject: "Domain"}, in.FreeSWITCH.Domain
	domains, _ := registered(in.pbx.FreeSWITCH.Registrations, domain)
	mend := "Set freeswitch.domain to that of your phones"
	if domains != nil {
		mend += ". They are registered in " + list(domains)
	}
	switch {
	case !in.pbx.FreeSWITCH.HasDomain:
		check.fault("FreeSWITCH has no domain %s, so no phone is known for a subscriber's. %s.", domain, mend)
	case domains == nil || slices.Contains(domains, domain):
	case in.FreeSWITCH.Tenant:
		check.note("No phone is registered in %s, though some are in %s. If those are this tenant's, correct freeswitch.domain.", domain, list(domains))
	default:
		check.fault("No phone is registered in %s. %s.", domain, mend)
	}
	return check
}

func (in installation) profile() Check {
	check, profile, found := Check{Subject: "SIP profile"}, in.FreeSWITCH.Profile, in.pbx.FreeSWITCH
	_, used := registered(found.Registrations, in.FreeSWITCH.Domain)
	switch {
	case found.Profiles == nil:
		check.fault("None is running. See in FreeSWITCH's log why, and run `sofia profile %s start`.", profile)
	case !slices.Contains(found.Profiles, profile):
		check.fault("FreeSWITCH runs no profile %s. Set freeswitch.profile to the one on which your phones register, of %s.", profile, list(found.Profiles))
	case used != nil && !slices.Contains(used, profile):
		check.fault("No phone of %s is registered on %s. Set freeswitch.profile to where they are: %s.", in.FreeSWITCH.Domain, profile, list(used))
	case !strings.HasPrefix(strings.ToUpper(found.ProfileDialplan), "XML"):
		check.fault("The profile %s asks the dialplan %s, so its calls may never reach our contexts. Put XML first in its parameter dialplan.", profile, found.ProfileDialplan)
	}
	return check
}

func (in installation) switchDialplan() Check {
	check, found := Check{Subject: "Dialplan"}, in.pbx.FreeSWITCH
	install := "Save the output of " + in.command("") + " in the dialplan folder, and run reloadxml"
	addProfile := "Add the output of " + in.command("conference") + " to conference.conf.xml, and run reloadxml"
	if found.FusionPBX {
		install = "Run the output of " + in.command("") + " in its database, and flush its cache"
		addProfile = install
	}
	switch {
	case found.FusionPBX && !in.FreeSWITCH.Tenant:
		check.fault("FusionPBX serves the dialplan from its database, so FreeSWITCH reads no file of ours. Set freeswitch.tenant to yes. %s.", install)
	case !in.pbx.HasDialplan:
		check.fault("It is not installed. %s.", install)
	case found.Overridden:
		check.fault("FreeSWITCH has it, but a call to %s meets another: a module such as mod_xml_curl or mod_lua answers for that context. "+
			`Have it answer "not found" for the contexts that begin with telefonista-.`, in.FreeSWITCH.Own("telefonista-phones"))
	case found.FirstRelease && in.Site.LeavesCalls():
		check.fault("It is that of the first release, which cannot do `carry: when_needed`. %s.", install)
	case found.FirstRelease:
		check.note("It is that of the first release. It goes on working, but cannot be compared with today's settings, and carried calls keep less of your own rules. %s.", install)
	case !in.pbx.HasStamp && !in.FreeSWITCH.Tenant:
		check.fault("It was made from other settings or by another release. %s. If it is another domain's, set freeswitch.tenant to yes first.", install)
	case !in.pbx.HasStamp:
		check.fault("It was made from other settings or by another release. %s.", install)
	case found.AlteredContexts != nil:
		check.fault("FreeSWITCH uses another %s than the one printed. Remove any other context of that name, as the first one counts. %s.", list(found.AlteredContexts), install)
	case found.LacksEntry:
		check.fault("The context %s does not begin with the row telefonista-entry, so calls go past us. Order no other row before it. %s.", in.FreeSWITCH.PBXContext, install)
	}
	if !found.HasConferenceProfile {
		check.fault("There is no conference profile telefonista. %s.", addProfile)
	}
	if found.BoundKeys != nil {
		check.note("The context %s binds keys in a call: %s. One that transfers takes no barring of ours, so remove it if you bar subscribers.",
			in.FreeSWITCH.PBXContext, list(found.BoundKeys))
	}
	if !found.HasOwnContext {
		check.fault("FreeSWITCH has no context %s. Set freeswitch.pbx_context to the one in which your phones dial.", in.FreeSWITCH.PBXContext)
	}
	return check
}
