package telephony

import (
	"slices"
)

// MaxGroupIndex is the highest index of a closed user group: two digits.
const MaxGroupIndex = 99

// GroupName identifies a closed user group across the site.
type GroupName string

// Membership is a subscriber's place in one closed user group.
type Membership struct {
	// Index is the subscriber's own name for the group.
	Index int       `json:"index"`
	Group GroupName `json:"group"`
	// Barred is the direction of calls barred within the group, if any.
	Barred Direction `json:"barred,omitempty"`
}

// ClosedGroups is a subscriber's closed user groups and access beyond them.
type ClosedGroups struct {
	Memberships    []Membership `json:"memberships,omitempty"`
	Preferential   *int         `json:"preferential,omitempty"`
	OutgoingAccess bool         `json:"outgoing_access,omitempty"`
	IncomingAccess bool         `json:"incoming_access,omitempty"`
}

func (g ClosedGroups) find(match func(Membership) bool) *Membership {
	if i := slices.IndexFunc(g.Memberships, match); i >= 0 {
		return &g.Memberships[i]
	}
	return nil
}

// ByIndex returns a membership, or nil.
func (g ClosedGroups) ByIndex(index int) *Membership {
	return g.find(func(m Membership) bool { return m.Index == index })
}

// ByName returns a membership, or nil.
func (g ClosedGroups) ByName(name GroupName) *Membership {
	return g.find(func(m Membership) bool { return m.Group == name })
}

// GroupChoice is the prefix *01…#. A plain call has none, and stands for the
// preferential group with whatever outgoing access is subscribed.
type GroupChoice struct {
	// Index is nil for the preferential group.
	Index          *int
	OutgoingAccess bool
}

// ClosedCall is how a call stands toward closed user groups. The zero value
// is an ordinary call.
type ClosedCall struct {
	Group GroupName `json:"group,omitempty"`
	// Confined calls have no outgoing access.
	Confined bool `json:"confined,omitempty"`
	// Barred means that the caller may not call within Group.
	Barred bool `json:"barred,omitempty"`
}
