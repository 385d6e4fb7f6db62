package doctor

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"telefonista/internal/doctor/survey"
	"telefonista/internal/telephony"
)

func (in installation) imported() Check {
	check := Check{Subject: "Subscribers"}
	if len(in.subscribers) > 0 {
		return check
	}
	mend := "Run `telefonista import --from-pbx`, or import a file"
	if err := in.withoutExtensions(); err != nil {
		mend = "An import from the PBX finds nobody: " + err.Error()
	}
	check.fault("There are none, so nobody has services or barring. %s.", mend)
	return check
}

// withoutExtensions says why the PBX has nobody to import, if it has not.
func (in installation) withoutExtensions() error {
	var names []telephony.Phone
	for _, account := range in.pbx.Accounts {
		names = append(names, account.Phone)
	}
	switch {
	case len(extensions(in.Site, in.pbx)) > 0:
		return nil
	case names != nil:
		return fmt.Errorf("none of its accounts (%s) has an internal number. Raise numbering.extension_digits, or import a file", list(names))
	case in.pbx.FreeSWITCH != nil:
		return fmt.Errorf("it lists no user in the domain %s. Correct freeswitch.domain, or import a file if a module such as mod_xml_curl serves the directory", in.FreeSWITCH.Domain)
	default:
		return errors.New("it lists no account. Create the phones' endpoints, or import a file")
	}
}

func (in installation) phones() Check {
	check := Check{Subject: "Subscribers' phones"}
	accounts := map[telephony.Phone]survey.Account{}
	for _, account := range in.pbx.Accounts {
		accounts[account.Phone] = account
	}
	for _, subscriber := range in.subscribers {
		for _, phone := range subscriber.Phones {
			account, exists := accounts[phone]
			if !exists && subscriber.Site == "" {
				check.fault("The PBX has no account %s for subscriber %s. Create it, or correct the column phones.", phone, subscriber.Number)
			}
			for _, fault := range account.Faults {
				check.fault("Account %s: %s.", phone, fault)
			}
		}
	}
	return check
}

func (in installation) otherExtensions() Check {
	check := Check{Subject: "Other extensions"}
	known := map[telephony.Phone]bool{}
	for _, subscriber := range in.subscribers {
		for _, phone := range subscriber.Phones {
			known[phone] = true
		}
	}
	var missing []telephony.Phone
	for _, account := range extensions(in.Site, in.pbx) {
		if !known[account.Phone] {
			missing = append(missing, account.Phone)
		}
	}
	if missing != nil {
		check.fault("%s: not subscribers, so they have no services and no barring. Deleting a subscriber lifts their barring, as the phone goes on working. "+
			"Run `telefonista import --from-pbx`, or remove the accounts from the PBX.", list(missing))
	}
	return check
}

func (in installation) severalPhones() Check {
	check := Check{Subject: "Subscribers with several phones"}
	var carried []telephony.Number
	for _, s := range in.local() {
		if in.Site.LeavesCalls() && len(s.Phones) > 1 && s.Carry == "" {
			carried = append(carried, s.Number)
		}
	}
	if slices.Sort(carried); carried != nil {
		check.note("The server carries every call to %s, as the PBX may not know their phones as one. If your dialplan rings them all, set `carry` to no in the subscriber file.", list(carried))
	}
	return check
}

func (in installation) ownDiversions() Check {
	check := Check{Subject: "The PBX's own forwarding and DND"}
	for _, kind := range in.pbx.Asterisk.Diverted {
		effect := "Our codes and lamps know nothing of it, and it does not hold in the calls that the server carries"
		if kind.Family != "DND" {
			effect += ". It takes no barring of ours unless it passes telefonista-phones"
		}
		check.note("%s: %s is set in the PBX (AstDB family %s). %s. To have it all in one place, turn it off there and use ours.", list(kind.Numbers), kind.Meaning, kind.Family, effect)
	}
	return check
}

// extensions returns the accounts that have an internal number, which leaves out trunks.
func extensions(site *telephony.Site, s survey.Survey) (found []survey.Account) {
	for _, account := range s.Accounts {
		for _, number := range []string{string(account.Phone), account.Number} {
			if number != "" && strings.Trim(number, "0123456789") == "" && !site.Plan.Read(number).Outside() {
				account.Number = number
				found = append(found, account)
				break
			}
		}
	}
	return found
}
