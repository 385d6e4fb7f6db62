package switchboard

import (
	"slices"

	"telefonista/internal/features"
)

// seat says that a phone has calls, all of them in one group.
type seat struct {
	group *group
}

// claim seats the phones in this group, unless one of them sits in another.
func (g *group) claim(phones []features.Phone) bool {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.otherGroupAt(phones) != nil {
		return false
	}
	g.inherit()
	for _, phone := range phones {
		if _, seated := g.seats[phone]; !seated {
			g.seats[phone] = seat{group: g}
			g.seated = append(g.seated, phone)
		}
	}
	return true
}

func (g *group) otherGroupAt(phones []features.Phone) *group {
	for _, phone := range phones {
		if s, seated := g.seats[phone]; seated && s.group != g {
			return s.group
		}
	}
	return nil
}

// vacate frees the seats of phones that have no call left. One that only
// hears out an announcement is free.
func (g *group) vacate() {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.inherit()
	g.seated = slices.DeleteFunc(g.seated, func(phone features.Phone) bool {
		if g.engaged(phone) {
			return false
		}
		delete(g.seats, phone)
		return true
	})
}

// occupied tells whether any of the phones has a call with us.
func (g *group) occupied(phones []features.Phone) bool {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.inherit()
	return g.otherGroupAt(phones) != nil || slices.ContainsFunc(phones, g.engaged)
}
