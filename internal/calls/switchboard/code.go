package switchboard

import (
	"cmp"
	"slices"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
)

// code acts on a subscriber's code, dialled as a call or keyed in one.
func (kr *keyReader) code(l *leg, by *telephony.Subscriber, code mmi.Code) {
	procedure, actsOnCalls := procedureFor(code)
	switch {
	case kr.state.inUse(l) && kr.limiter.Refuses(l.Phone):
		kr.notifier.reply(l, notice.Rejected)
	case actsOnCalls:
		kr.invoke(l, by, procedure, code)
	case code.Function == mmi.OverrideDND:
		kr.router.overrideDND(l, by)
	case kr.site.RefusedInCall(code.Function) && kr.state.inUse(l):
		kr.notifier.reply(l, notice.Rejected)
	case kr.site.RefusedInCall(code.Function) && code.Action != mmi.Interrogate:
		kr.exec.withPhones(by.Phones, func(cs *callSet) { cs.keys.orderUnlessTalking(l, by, code) })
	default:
		kr.router.act(l, kr.decider().Order(kr.ctx, by, code))
	}
}

// orderUnlessTalking refuses a code while the subscriber is in a call on any line (keypad standard, 11.3.1).
func (kr *keyReader) orderUnlessTalking(l *leg, by *telephony.Subscriber, code mmi.Code) {
	switch {
	case kr.state.leg(l.ID) == nil:
	case slices.ContainsFunc(kr.state.endsAt(by.Phones...), func(p callEnd) bool { return p.call.established() }):
		kr.notifier.reply(l, notice.Rejected)
	default:
		kr.router.act(l, kr.decider().Order(kr.ctx, by, code))
	}
}

// invoke runs a procedure in the call set that has all the subscriber's calls.
func (kr *keyReader) invoke(l *leg, by *telephony.Subscriber, p procedure, code mmi.Code) {
	kr.exec.withPhones(slices.Concat([]telephony.Phone{l.Phone}, by.Phones, parkingClaims(by)), func(cs *callSet) {
		if cs.state.leg(l.ID) == nil {
			return
		}
		var result notice.Notice
		switch ln := cs.keys.lineOf(l, by); {
		case !by.Has(p.service, telephony.AllBasics):
			result = notice.Rejected
		case !cs.handover.takeOverLine(ln, p.moves):
			result = notice.NotExecuted
		default:
			result = p.run(cs.keys.lineOf(l, by), code)
		}
		cs.log.Info("code", "from", by.Number, "function", code.Function, "action", code.Action, "result", result)
		if !cs.state.inUse(l) {
			l.Cause = cmp.Or(l.Cause, p.failure)
		}
		cs.notifier.reply(l, result)
	})
}
