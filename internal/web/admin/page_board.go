package admin

import (
	"cmp"
	"context"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"telefonista/internal/calls/switchboard"
	"telefonista/internal/telephony"
)

type board struct {
	Calls []switchboard.LiveCall
	Tiles []tile
	// Unconfirmed have slept through a recurring wake-up.
	Unconfirmed []*telephony.Subscriber
	Query, Next string
}

// tile is what a call to a subscriber would meet now.
type tile struct {
	Subscriber
	// State is a key of stateWords, or empty if this server cannot know it.
	State        string
	DoNotDisturb bool
	ForwardsTo   string
}

func (s *Server) board(r *http.Request) (b board, err error) {
	ctx := r.Context()
	b.Query = cmp.Or(r.FormValue("q"), r.FormValue("prefix"))
	numbers, err := s.search(ctx, b.Query)
	if err != nil {
		return b, err
	}
	skip, _ := Paging{Cursor: r.FormValue("cursor")}.skip() // a bad one gives the first page
	if numbers = numbers[min(skip, len(numbers)):]; len(numbers) > pageSize {
		numbers, b.Next = numbers[:pageSize], strconv.Itoa(skip+pageSize)
	}
	var shown []*telephony.Subscriber
	for _, number := range numbers {
		if subscriber, err := s.Store.Subscriber(ctx, number); err != nil {
			return b, err
		} else if subscriber != nil {
			shown = append(shown, subscriber)
		}
	}
	if b.Unconfirmed, _, err = s.Store.DuePage(ctx, telephony.UnconfirmedJob, 0, pageSize); err != nil {
		return b, err
	}
	b.Unconfirmed = slices.DeleteFunc(b.Unconfirmed, func(s *telephony.Subscriber) bool { return s.Due(telephony.UnconfirmedJob).IsZero() })
	b.Calls, err = s.calls(ctx)
	states := s.idleStates(ctx, shown)
	for _, call := range slices.Backward(b.Calls) {
		for _, party := range call.Parties {
			states[party.Number] = party.State
		}
	}
	for _, subscriber := range shown {
		t := s.tileOf(ctx, subscriber)
		t.State = states[subscriber.Number]
		b.Tiles = append(b.Tiles, t)
	}
	b.Calls = b.Calls[:min(len(b.Calls), pageSize)]
	return b, err
}

func (s *Server) tileOf(ctx context.Context, of *telephony.Subscriber) tile {
	t := tile{Subscriber: view(s.Site, of, callerOf(ctx).Identity)}
	t.DoNotDisturb = t.Has(telephony.DND) && (of.DoNotDisturb.Voice.Active || s.Site.InForce(of.Schedules.DND, of, time.Now))
	switch always := t.Forward(telephony.Always); {
	case !t.Has(telephony.CFU):
	case always.Active:
		t.ForwardsTo = always.To
	case s.Site.InForce(of.Schedules.Forward, of, time.Now):
		t.ForwardsTo = of.Schedules.ForwardTo
	}
	return t
}

// nameIndex has every subscriber's name as searches compare it, in numeric order.
type nameIndex struct {
	sync.Mutex
	entries []indexEntry
	read    time.Time
}

type indexEntry struct {
	number telephony.Number
	name   string
}

// A site with more subscribers than largeSite is read once in indexLife, however many boards are open.
const (
	largeSite = 500
	indexLife = 30 * time.Second
)

// search finds subscribers by the start of their number, or a part of their name.
func (s *Server) search(ctx context.Context, query string) (found []telephony.Number, err error) {
	index := &s.names
	index.Lock()
	defer index.Unlock()
	if len(index.entries) <= largeSite || time.Since(index.read) > indexLife {
		all, err := s.Store.Subscribers(ctx)
		if err != nil {
			return nil, err
		}
		index.entries, index.read = nil, time.Now()
		for _, subscriber := range all {
			index.entries = append(index.entries, indexEntry{subscriber.Number, withoutAccents(subscriber.Name)})
		}
	}
	query = withoutAccents(strings.TrimSpace(query))
	for _, entry := range index.entries {
		if strings.HasPrefix(string(entry.number), query) || strings.Contains(entry.name, query) {
			found = append(found, entry.number)
		}
	}
	return found, nil
}

func withoutAccents(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFD.String(text))
}

// registrations remembers the PBX's answers, so that it is asked about a phone once in registrationLife.
type registrations struct {
	sync.Mutex
	known map[telephony.Phone]bool
	since time.Time
}

const (
	registrationLife    = 3 * time.Second
	registrationTimeout = 2 * time.Second
)

// idleStates tells those who have a registered phone from those who have none.
// It leaves out the subscribers whose PBX cannot be asked.
func (s *Server) idleStates(ctx context.Context, of []*telephony.Subscriber) map[telephony.Number]string {
	states, r := map[telephony.Number]string{}, &s.registrations
	if s.Registered == nil {
		return states
	}
	of = slices.DeleteFunc(slices.Clone(of), s.Site.IsRemote)
	ctx, cancel := context.WithTimeout(ctx, registrationTimeout)
	defer cancel()
	r.Lock()
	defer r.Unlock()
	if time.Since(r.since) > registrationLife {
		r.known, r.since = map[telephony.Phone]bool{}, time.Now()
	}
	var unknown []telephony.Phone
	for _, subscriber := range of {
		for _, phone := range subscriber.Phones {
			if _, known := r.known[phone]; !known {
				unknown = append(unknown, phone)
			}
		}
	}
	if unknown != nil {
		registered, err := s.Registered(ctx, unknown)
		if err != nil {
			return states
		}
		for _, phone := range unknown {
			r.known[phone] = slices.Contains(registered, phone)
		}
	}
	for _, subscriber := range of {
		states[subscriber.Number] = "unregistered"
		if slices.ContainsFunc(subscriber.Phones, func(phone telephony.Phone) bool { return r.known[phone] }) {
			states[subscriber.Number] = "idle"
		}
	}
	return states
}
