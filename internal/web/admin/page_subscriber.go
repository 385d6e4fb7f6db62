package admin

import (
	"fmt"
	"net/http"
	"slices"
	"time"

	"telefonista/internal/speech/notice"
	"telefonista/internal/storage"
	"telefonista/internal/telephony"
)

// Forward returns a subscriber's forwarding of voice calls, for the templates.
func (s Subscriber) Forward(when telephony.Condition) telephony.Forward {
	return s.Forwarding[when].Voice
}

// Has is for the templates.
func (s Subscriber) Has(service telephony.Service) bool { return slices.Contains(s.Services, service) }

// profile is what each of a subscriber's pages starts from.
type profile struct {
	tile
	Conditions []telephony.Condition
	Barring    []barringRow
	stored     *telephony.Subscriber
}

// barringRow is a subscriber's own barring in one direction.
type barringRow struct {
	Direction        telephony.Direction
	Active, Programs []program
}

func (s *Server) profile(r *http.Request) (profile, error) {
	subscriber, err := s.subscriber(r.Context(), telephony.Number(r.PathValue("number")))
	if err != nil {
		return profile{}, err
	}
	p := profile{tile: s.tileOf(r.Context(), subscriber), Conditions: conditions, stored: subscriber}
	for _, direction := range []telephony.Direction{telephony.Outgoing, telephony.Incoming} {
		row := barringRow{Direction: direction, Programs: s.programs(direction)}
		row.Active = slices.DeleteFunc(slices.Clone(row.Programs), func(p program) bool {
			return !slices.Contains(subscriber.Barring.Programs(direction, telephony.AllBasics), p.Number)
		})
		p.Barring = append(p.Barring, row)
	}
	return p, nil
}

// servicesPage adds what only the page of a subscriber's services shows.
type servicesPage struct {
	profile
	// KeysMade is when the action URLs were made, if there are any.
	KeysMade time.Time
}

func (s *Server) servicesPage(r *http.Request) (p servicesPage, err error) {
	if p.profile, err = s.profile(r); err == nil {
		p.KeysMade, err = s.keeper.KeyTokenMade(r.Context(), p.Number)
	}
	return p, err
}

// schedulePicker is the field of a schedule.
type schedulePicker struct{ Schedule telephony.Schedule }

// Picker makes one.
func (profile) Picker(schedule telephony.Schedule) schedulePicker { return schedulePicker{schedule} }

// WakesOn tells whether the recurring wake-up rings on a day.
func (p profile) WakesOn(day time.Weekday) bool {
	return p.Recurring != nil && p.Recurring.Days.Has(day)
}

type historyPage struct {
	profile
	storage.Page[telephony.HistoryEntry]
	Clocks *time.Location
}

func (s *Server) historyPage(r *http.Request) (h historyPage, err error) {
	if h.profile, err = s.profile(r); err != nil {
		return h, err
	}
	calls, err := s.history(r.Context(), h.Number, telephony.CallKind(r.FormValue("kind")))
	part, err := paged(&Paging{r.FormValue("cursor"), pageSize}, calls, err)
	if err == nil {
		h.Page, h.Clocks = part.Body, s.Site.Zone(h.stored)
	}
	return h, err
}

// Blocks tells whether the block list shows a number.
func (h historyPage) Blocks(number telephony.Number) bool {
	return slices.ContainsFunc(h.Private.BlockList, func(entry telephony.Blocked) bool { return entry.Number == number })
}

// Length writes a call's seconds as 1:05.
func (historyPage) Length(seconds int) string { return fmt.Sprintf("%d:%02d", seconds/60, seconds%60) }

type weekday struct {
	Day time.Weekday
	// Digit is as in telephony.Weekdays, and Name as in a schedule.
	Digit int
	Name  notice.Phrase
}

var weekdays = []weekday{
	{time.Monday, 1, words("seg", "mon")}, {time.Tuesday, 2, words("ter", "tue")}, {time.Wednesday, 3, words("qua", "wed")},
	{time.Thursday, 4, words("qui", "thu")}, {time.Friday, 5, words("sex", "fri")}, {time.Saturday, 6, words("sáb", "sat")},
	{time.Sunday, 7, words("dom", "sun")},
}
