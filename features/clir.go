package features

import "telefonista/internal/telephony"

// withholding is CLIR for one call.
var withholding = Service{
	Name:    string(telephony.CLIR),
	Title:   Text{"Ocultar o meu número", "Withhold my number"},
	section: privacySection,
	Codes: []Code{{
		Digits: "31", Deactivate: &Procedure{}, prefix: true,
		dial: func(_ *fields, request *telephony.Request) { request.Withhold = true },
	}},
}
