package switchboard

import (
	"errors"
	"slices"
	"strconv"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
)

// The sizes of a conference, its owner counted (keypad standard, 15.3.2.1).
const (
	smallestConference = 2
	usualConference    = 8
)

type conference struct {
	ID   int `json:"id"`
	Size int `json:"size"`
}

func conferenceClaim(id int) telephony.Phone {
	return telephony.Phone("conference:" + strconv.Itoa(id))
}

func (c *call) owner() *end { return c.Ends[0] }

// conferenceOf returns the conference that a subscriber owns, or nil.
func (s *state) conferenceOf(owner *telephony.Subscriber) *call {
	return find(s.Calls, func(c *call) bool { return c.Conference != nil && c.owner().Party.Number == owner.Number })
}

// numberIn reads a field as a small number. Anything else is -1, which no id is.
func numberIn(code mmi.Code, field int) int {
	n, err := strconv.ParseUint(code.Field(field), 10, 31)
	if err != nil {
		return -1
	}
	return int(n)
}

// beginConference is *28#, alone or with the call in which it is keyed.
func beginConference(ln line, code mmi.Code) notice.Notice {
	size := min(usualConference, ln.site.Limits.ConferenceSize)
	if code.Field(0) != "" {
		size = numberIn(code, 0)
	}
	switch {
	case size < smallestConference:
		return notice.BadInput
	case size > ln.site.Limits.ConferenceSize:
		return notice.ConferenceTooLarge
	case ln.hasActive() && (ln.active.far() == nil || ln.active.call.multiparty()):
		return notice.InvalidState
	case ln.NoAnnouncements || ln.by.FaxLine || ln.hasActive() && ln.active.call.Basic == telephony.Fax:
		return notice.NotSupported
	case ln.state.conferenceOf(ln.by) != nil:
		return notice.NoResources
	}
	id, found := freeConferenceID(ln)
	if !found {
		return notice.NoResources
	}
	c := ln.state.newCall(ln.leg, ln.site.Party(ln.by))
	c.Basic, c.Conference = telephony.Voice, &conference{ID: id, Size: size}
	c.owner().Sees = Display{notice.ConferenceStarted(id).Text(ln.Language), ln.by.Number}
	ln.take(c.owner())
	if ln.hasActive() {
		return addToConference(ln, c, ln.active)
	}
	return notice.ConferenceStarted(id)
}

func freeConferenceID(ln line) (id int, found bool) {
	for id := 1; id <= ln.site.Limits.Conferences; id++ {
		// claim absorbs merged call sets, so it must come before claimsNeeded.
		if key := conferenceClaim(id); ln.exec.claim(key) && !slices.Contains(ln.state.claimsNeeded(), key) {
			return id, true
		}
	}
	return 0, false
}

// addConferee is *29*X#.
func addConferee(ln line, code mmi.Code) notice.Notice {
	c := ln.state.conferenceOf(ln.by)
	if c == nil || c.Conference.ID != numberIn(code, 0) {
		return notice.NoSuchConference
	}
	p, found := first(slices.DeleteFunc(ln.calls(), func(p callEnd) bool { return p.call == c }))
	switch {
	case !found || !p.call.established():
		return notice.InvalidState
	case p.call.Basic == telephony.Fax:
		return notice.NotSupported
	case len(c.Ends) >= c.Conference.Size:
		return notice.ConferenceFull
	case !p.plain(ln.by, telephony.Conference) || slices.ContainsFunc(c.Ends, func(e *end) bool { return e.Leg == p.far().Leg }):
		return notice.NotAllowed
	}
	var present []telephony.Party
	for _, e := range c.Ends[1:] {
		present = append(present, e.Party)
	}
	switch err := ln.site.MayJoin(ln.directory(""), ln.by, p.call.Basic, p.far().Party, present...); {
	case errors.Is(err, telephony.ErrKeptApart):
		return notice.InteractionNotAllowed
	case err != nil:
		return notice.NotAllowed
	default:
		return addToConference(ln, c, p)
	}
}

// addToConference moves the far end of one of the owner's calls into the conference, and
// brings the owner back to it. A line that the call had to itself is cleared
// (15.3.2.1.3).
func addToConference(ln line, c *call, p callEnd) notice.Notice {
	party := p.far()
	ln.state.Calls = without(ln.state.Calls, p.call)
	ln.notifier.tellConferees(c, nil, notice.OtherPartyAdded)
	party.Conferee = 1
	for c.conferee(party.Conferee) != nil {
		party.Conferee++
	}
	c.Ends = append(c.Ends, party)
	if _, hasActive := ln.state.foreground(ln.state.leg(c.owner().Leg)); !hasActive {
		c.owner().Held = false
	}
	ln.notifier.notifyEnd(party, notice.ConferenceJoined)
	return notice.ConferenceStartedWith(c.Conference.ID, party.Conferee)
}

func (c *call) conferee(id int) *end {
	return find(c.Ends[1:], func(e *end) bool { return e.Conferee == id })
}
