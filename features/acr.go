package features

import (
	"context"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// anonymousCallRejection is ACR (EN 300 356-21).
var anonymousCallRejection = Service{
	Name:    string(telephony.ACR),
	Title:   Text{"Rejeitar chamadas anónimas", "Reject anonymous calls"},
	section: privacySection,
	Codes: []Code{{
		Digits:      "36",
		Activate:    &Procedure{Run: activateACR},
		Deactivate:  &Procedure{Run: deactivateACR},
		Interrogate: &Procedure{Run: interrogateACR},
	}},
	Checks: []Check{{
		At:          atAnonymousRejection,
		Explanation: Text{"{who} rejeita quem oculta o número.", "{who} rejects callers who withhold their number."},
		Decide:      rejectAnonymous,
	}},
}

var acrActive = Setting[bool]{field: func(s *telephony.Subscriber) *bool { return &s.RejectAnonymous }}

var anonymousRejected = notice.NotEstablished.Saying(notice.Record("anonymous-rejected",
	"o número que marcou não aceita chamadas anónimas",
	"the number you have dialled does not accept anonymous calls"))

// rejectAnonymous lets a number that the network restricted, or that is merely
// unavailable, through (clause 8).
func rejectAnonymous(_ context.Context, call Call) Decision {
	if !call.Withheld || !acrActive.Get(call.Subscriber) {
		return Continue()
	}
	return Decision{cause: telephony.CauseAnonymous, notice: anonymousRejected, toMailbox: call.Subscriber.profile.AnonymousToVoicemail}
}

func activateACR(_ context.Context, request *Request) Reply {
	acrActive.Set(request, true)
	return Confirm(Active, "on")
}

func deactivateACR(_ context.Context, request *Request) Reply {
	acrActive.Set(request, false)
	return Confirm(Deactivated, "off")
}

func interrogateACR(_ context.Context, request *Request) Reply {
	if acrActive.Get(request.Subscriber) {
		return Answer(Active)
	}
	return Answer(Inactive)
}
