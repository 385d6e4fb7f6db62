package switchboard

import (
	"context"
	"errors"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
)

// dialled reads what a subscriber dialled. Line holds what the leg itself says about the call.
func (d Decider) dialled(ctx context.Context, by *telephony.Subscriber, in mmi.Input, parseErr error, line telephony.Request) (decision Decision) {
	press, isLamp := telephony.PressLamp(in.Rest)
	switch {
	case errors.Is(parseErr, mmi.ErrTooLong):
		decision = refusal(telephony.CauseInvalidNumber, notice.BadInput)
	case parseErr != nil:
		decision.Notice = d.Site.Malformed(parseErr)
	case in.Code != nil && !in.Code.Dials():
		decision.Code = in.Code
	case isLamp && in.IsPlain():
		decision, _ = d.run(ctx, by, press)
	case in.IsForeign() && !line.AtDialTone:
		decision.Release = true
	default:
		decision = d.placeCall(ctx, by, in, line)
	}
	decision.Caller = by
	return decision
}

func (d Decider) placeCall(ctx context.Context, by *telephony.Subscriber, in mmi.Input, line telephony.Request) Decision {
	caller := d.Site.Party(by)
	if verdict, isEmergency := d.Site.Emergency(caller, in.Rest); isEmergency {
		return routed(caller, func(telephony.Directory) telephony.Verdict { return verdict })
	}
	request, err := d.Site.Request(in)
	if err != nil {
		return Decision{Notice: d.Site.Malformed(err)}
	}
	request.Basic, request.Private = line.Basic, line.Private
	if code, asked := in.Prefix(mmi.OverrideBarring); asked {
		var result Decision
		if result, request.PastUserBarring = d.order(ctx, by, code); !request.PastUserBarring {
			return refusal(telephony.CauseRejected, result.Notice)
		}
	}
	return routed(caller, func(dir telephony.Directory) telephony.Verdict { return d.Site.Place(dir, by, request) })
}
