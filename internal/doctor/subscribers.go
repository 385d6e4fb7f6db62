package doctor

import (
	"slices"
	"strings"

	"telefonista/internal/features"
	"telefonista/internal/survey"
)

func (in installation) phones() Check {
	check := Check{Subject: "Subscribers' phones"}
	accounts := map[features.Phone]survey.Account{}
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

func (in installation) strangers() Check {
	check := Check{Subject: "Other extensions"}
	known := map[features.Phone]bool{}
	for _, subscriber := range in.subscribers {
		for _, phone := range subscriber.Phones {
			known[phone] = true
		}
	}
	var missing []features.Phone
	for _, account := range Extensions(in.Site, in.pbx) {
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
	var carried []features.Number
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

// Extensions returns the accounts that have an internal number, which leaves out trunks.
func Extensions(site *features.Site, s survey.Survey) (extensions []survey.Account) {
	for _, account := range s.Accounts {
		for _, number := range []string{string(account.Phone), account.Number} {
			if number != "" && strings.Trim(number, "0123456789") == "" && !site.Plan.Read(number).Outside() {
				account.Number = number
				extensions = append(extensions, account)
				break
			}
		}
	}
	return extensions
}
