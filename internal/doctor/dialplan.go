package doctor

import (
	"regexp"
	"slices"
	"strings"

	"telefonista/dialplan"
	"telefonista/internal/doctor/survey"
	"telefonista/internal/settings/printout"
	"telefonista/internal/telephony"
)

func (in installation) dialplan() Check {
	if in.pbx.FreeSWITCH != nil {
		return in.switchDialplan()
	}
	check, command := Check{Subject: "Dialplan", Faults: in.pbx.Faults}, in.command("")
	if in.isFreePBX() {
		if _, err := dialplan.Render(in.Config, printout.FreePBX); err != nil {
			check.fault("It cannot be made: %v.", err)
		}
	}
	switch firstRelease := in.pbx.Asterisk.FirstRelease; {
	case !in.pbx.HasDialplan:
		check.fault("It is not installed. Add the output of %s to the PBX's, and reload it.", command)
	case in.isFreePBX() && !in.pbx.Asterisk.HasFreePBXHooks:
		check.fault("It lacks the hooks for FreePBX, so no call reaches it. Install the output of %s in its place, and reload it.", command)
	case firstRelease && in.Site.LeavesCalls():
		check.fault("It is that of the first release, which cannot do `carry: when_needed`. Install the output of %s again, and reload it.", command)
	case firstRelease:
		check.note("It is that of the first release. It goes on working, but cannot be compared with today's settings, and carried calls keep less of your own rules. "+
			"Install the output of %s again, and reload it.", command)
	case !in.pbx.HasStamp:
		check.fault("It was made from other settings or by another release. Install the output of %s again, and reload it.", command)
	}
	return check
}

func (in installation) bypasses() Check {
	check := Check{Subject: "Transfers and redirects"}
	for _, global := range in.pbx.Asterisk.Bypasses {
		if skipped := in.pbx.Asterisk.Dialplan.Skipped; skipped != "" && global.Context != in.Asterisk.PBXContext {
			check.note("The global %s is %s. See that it leads to telefonista-phones, or phones get round barring by it.", global.Variable, global.Context)
			check.Skipped = skipped
			continue
		}
		check.fault("The global %s is %s, which does not lead to us, so phones get round barring by it. Remove it, or set it to telefonista-phones.", global.Variable, global.Context)
	}
	return check
}

func (in installation) groups() Check {
	check := Check{Subject: "Ring groups and queues", Skipped: in.pbx.Asterisk.Dialplan.Skipped}
	owners := map[string][]telephony.Number{}
	for _, s := range in.local() {
		owners[string(s.Number)] = append(owners[string(s.Number)], s.Number)
		for _, phone := range s.Phones {
			owners[string(phone)] = append(owners[string(phone)], s.Number)
		}
	}
	for _, group := range in.pbx.Asterisk.Dialplan.Value.Groups {
		var rung []telephony.Number
		for _, member := range group.Members {
			// A number that rings its own subscriber's phones is no group.
			if group.Queue || !slices.Contains(owners[member], telephony.Number(group.Name)) {
				rung = append(rung, owners[member]...)
			}
		}
		if rung = slices.Compact(slices.Sorted(slices.Values(rung))); len(rung) == 0 {
			continue
		}
		kind, member := "Ring group", "Local/"+string(rung[0])+"@telefonista-group/n"
		if group.Queue {
			kind = "Queue"
		} else if in.isFreePBX() {
			member = string(rung[0]) + "#"
		}
		check.note("%s %s rings %s past us, so their do not disturb and incoming barring do not hold there. Write each member like %s.", kind, group.Name, list(rung), member)
	}
	return check
}

func (in installation) trunks() Check {
	found := in.pbx.Asterisk.Dialplan
	check := Check{Subject: "Trunks", Skipped: found.Skipped}
	public := in.Site.PublicNumber != "" || slices.ContainsFunc(in.local(), func(s *telephony.Subscriber) bool { return s.PublicNumber != "" })
	if !public && !slices.ContainsFunc(in.local(), mayForward) {
		return Check{Subject: check.Subject}
	} else if found.Skipped != "" || in.pbx.Asterisk.FirstRelease {
		return check
	}
	lost, report := "a forwarded caller's number", check.note
	if public {
		lost = "the public number, or " + lost
	}
	// Under carry: always these are set before the site's rules, and stand unless the rules replace them.
	if !in.Site.LeavesCalls() {
		lost += " if your rules set a caller ID"
	} else if public && !found.Value.PresentsNumbers {
		report = check.fault
	}
	switch bare := found.Value.BareTrunks; {
	case len(bare) > 0:
		report("The Dial() at %s does not send %s. Add the option b(telefonista-headers^s^1), or call that routine from the one that it has.", list(bare), lost)
	case found.Value.PresentsNumbers:
	case in.isFreePBX():
		report("Trunk calls do not send %s. End macro-dialout-trunk-predial-hook with Goto(telefonista-freepbx-trunk,s,1).", lost)
	default:
		check.note("No Dial() of a trunk was found. Without the option b(telefonista-headers^s^1), one does not send %s.", lost)
	}
	return check
}

func mayForward(s *telephony.Subscriber) bool {
	return slices.ContainsFunc([]telephony.Service{telephony.CFU, telephony.CFB, telephony.CFNR, telephony.CFNRc}, func(service telephony.Service) bool {
		return s.Has(service, telephony.AllBasics)
	})
}

// starCode is what the generated fallback takes for one of the PBX's own codes.
var starCode = regexp.MustCompile(`^[*]+[0-9]+$`)

func (in installation) fallback() Check {
	check := Check{Subject: "Fallback"}
	if barred := in.Fallback.Barred; len(barred) > 0 {
		check.note("While no server is attached, nobody can call these classes: %s. Nor can they call a number that fits no class. Choose with fallback.barred.", list(barred))
	} else {
		check.note("While no server is attached, every number can be called, whatever a subscriber's barring. Choose with fallback.barred.")
	}
	if in.pbx.Asterisk == nil {
		return check
	}
	check.Skipped = in.pbx.Asterisk.Dialplan.Skipped
	expression, _ := in.Fallback.Allowed(in.Site) // checked with the configuration
	allowed := regexp.MustCompile(expression)
	var codes, numbers []string
	for _, extension := range in.pbx.Asterisk.Dialplan.Value.Extensions {
		switch dialled := extension.Example; {
		case starCode.MatchString(dialled) || allowed.MatchString(dialled) || in.Site.Plan.Read(dialled).Emergency():
		case slices.ContainsFunc(in.pbx.Accounts, func(a survey.Account) bool { return string(a.Phone) == dialled }):
		case strings.ContainsAny(dialled, "*#"):
			codes = append(codes, extension.Name)
		default:
			numbers = append(numbers, extension.Name)
		}
	}
	if numbers != nil {
		check.note("It refuses your own %s too. If they are internal, raise numbering.extension_digits or list them in numbering.classes.", list(numbers))
	}
	if codes != nil {
		check.note("It refuses your own codes %s too. Only stars followed by digits pass, so give them that form if they must always work.", list(codes))
	}
	return check
}
