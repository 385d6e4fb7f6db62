package features

import (
	"slices"
	"time"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// change is a command at work on a private copy of its subscriber.
type change struct {
	*telephony.Subscriber
	// others are the numbers that share its barring, or its call completion.
	others   []*telephony.Subscriber
	site     *telephony.Site
	services *services
	dir      telephony.Directory
	now      time.Time
	actor    telephony.Actor
	service  telephony.Service

	records []telephony.Record
	tells   []telephony.Tell
}

// offers tells whether the subscriber has a service, and this server can give it.
func (ch *change) offers(service telephony.Service) bool {
	if ch.site.Unattended && slices.Contains(ch.services.needCalls, service) {
		return false
	}
	return service == "" || ch.Has(service, telephony.AllBasics)
}

func (ch *change) other(number Number) *telephony.Subscriber {
	if i := slices.IndexFunc(ch.others, func(s *telephony.Subscriber) bool { return s.Number == number }); i >= 0 {
		return ch.others[i]
	}
	return nil
}

func (ch *change) record(detail string) {
	ch.records = append(ch.records, telephony.Record{
		Time: ch.now, Kind: telephony.ServiceChange, Subscriber: ch.Number,
		Actor: ch.actor.Name(), Door: ch.actor.Door, Service: ch.service, Detail: detail,
	})
}

// done records a change and confirms it.
func (ch *change) done(confirmation notice.Notice, detail string, basic telephony.Basic) telephony.Reply {
	if basic != telephony.AllBasics {
		detail += " for " + basic.String()
	}
	ch.record(detail)
	return answered(confirmation)
}

// switched is done for a service that is either on or off.
func (ch *change) switched(on bool, basic telephony.Basic) telephony.Reply {
	if on {
		return ch.done(notice.Active, "on", basic)
	}
	return ch.done(notice.Deactivated, "off", basic)
}

func refused(why notice.Notice, reason telephony.Reason) telephony.Reply {
	return telephony.Reply{Notice: why, Reason: reason}
}

// rejected is a refusal with the text that most services have for it.
func rejected(reason telephony.Reason) telephony.Reply { return refused(notice.Rejected, reason) }

func answered(what notice.Notice) telephony.Reply {
	return telephony.Reply{Notice: what, Accepted: true}
}
