package features

import (
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
)

// These services act on calls in progress, so the switchboard carries them out.
var (
	hold = Service{
		Name: string(telephony.Hold), Title: Text{"Colocar em espera", "Hold"}, section: inCallSection,
		Codes: []Code{{Digits: "14", Activate: takes(), Deactivate: takes()}},
	}
	threeParty = Service{
		Name: string(telephony.ThreeParty), Title: Text{"Conferência a três", "Three-party"}, section: inCallSection,
		Codes: []Code{{Digits: "71", Activate: takes(), Deactivate: takes()}},
	}
	portability = Service{
		Name: string(telephony.Portability), Title: Text{"Mudar de telefone", "Move to another phone"}, section: inCallSection,
		Codes: []Code{{Digits: "22", Activate: takes("1"), Deactivate: takes("1")}},
	}
	maliciousCallID = Service{
		Name: string(telephony.MCID), Title: Text{"Identificar chamada maliciosa", "Identify a malicious call"}, section: privacySection,
		Codes: []Code{{Digits: "39", Activate: takes()}},
	}
	conference = Service{
		Name: string(telephony.Conference), Title: Text{"Conferência", "Conference"}, section: conferenceSection,
		Codes: []Code{
			{Digits: "28", Title: Text{"Iniciar", "Start"}, Activate: &Procedure{rare: 1}},
			{Name: string(mmi.ConferenceParty), Digits: "29", Title: Text{"Juntar, desligar", "Add, drop"}, Activate: takes("X"), Deactivate: takes("Y")},
			{Name: string(mmi.ConferenceIsolate), Digits: "30", Title: Text{"Religar, isolar", "Reattach, isolate"}, Activate: takes("Y"), Deactivate: takes("Y")},
			{Name: string(mmi.ConferenceSplit), Digits: "31", Title: Text{"Falar à parte", "Talk aside"}, Activate: takes("X", "Y")},
		},
	}
)

// takes returns a procedure of the switchboard's.
func takes(fields ...string) *Procedure { return &Procedure{Fields: fields} }
