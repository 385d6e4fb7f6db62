package features

import (
	"cmp"
	"strings"
	"time"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// missedCallNotices has no code: it is set by provision or in the console. The
// switchboard knows when nobody has taken a call, and the mail follows the record.
var missedCallNotices = Service{
	Name: string(telephony.MissedCalls), Title: Text{"Aviso de chamada perdida", "Missed-call notices"}, needsCalls: true,
	commands: []handler{handle(setMissedCallNotices)},
}

var missedCall = notice.Show("CHAMADA PERDIDA", "MISSED CALL")

// MissedCall returns what tells a subscriber of a call that nobody took.
func (s *services) MissedCall(to *telephony.Subscriber, call telephony.HistoryEntry) (tells []telephony.Tell, record telephony.Record) {
	why, _ := call.WhyMissed()
	if to.MissedCalls.Message {
		text := missedCall.From(strings.TrimSpace(call.Name + " " + string(call.Number))).Then(notice.Show(" ("+why.Portuguese+")", " ("+why.English+")"))
		tells = []telephony.Tell{{To: to, Notice: text}}
	}
	return tells, telephony.Record{
		Time: time.Now(), Kind: telephony.MissedCallNotice, Subscriber: to.Number, Door: telephony.ByTimer, Service: telephony.MissedCalls,
		Detail: "from " + cmp.Or(string(call.Number), "a withheld or unknown number") + ": " + why.English, Missed: &call,
	}
}

func setMissedCallNotices(ch *change, c telephony.SetMissedCallNotices) telephony.Reply {
	if c.Email != "" && !telephony.IsEmail(c.Email) {
		return rejected(telephony.ReasonBadEmail)
	} else if c.Email != "" && c.Email != ch.MissedCalls.Email && !ch.site.SendsMail {
		return rejected(telephony.ReasonNoMail)
	}
	ch.MissedCalls = c.MissedCallNotices
	return ch.switched(ch.WantsMissedCalls(), telephony.AllBasics)
}
