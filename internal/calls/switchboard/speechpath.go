package switchboard

import "slices"

// speechPath is a set of legs that should hear each other.
type speechPath struct {
	members    []Member
	multiparty bool
}

func (s *state) speechPaths() (paths []speechPath) {
	for i, c := range s.Calls {
		if c.Watched {
			continue
		}
		members := s.audibleLegs(c)
		if partner := s.partnerOf(c); partner != nil {
			if slices.Index(s.Calls, partner) < i {
				continue
			}
			members = append(members, s.audibleLegs(partner)...)
		}
		if len(members) > 1 {
			paths = append(paths, speechPath{members, c.multiparty() || len(members) > 2})
		}
	}
	return paths
}

// audibleLegs lists the legs that take part in a call's audio. In a two-party call a leg
// that its phone has put on hold stays in the room, as a PBX lets a phone transfer only a
// call that is joined.
func (s *state) audibleLegs(c *call) (members []Member) {
	for _, e := range c.Ends {
		if l := s.leg(e.Leg); l != nil && !l.awaitsMedia() && !e.Held && !e.Isolated && (!l.PhoneHold || !c.multiparty()) {
			// Before answer a PBX can pass keys on, but not play them.
			members = append(members, Member{Leg: l.ID, Keypad: l.Owner != "" && !l.NoAnnouncements && c.established()})
		}
	}
	if early := s.earlyMedia(c); early != nil {
		members = append(members, Member{Leg: early.ID})
	}
	return members
}

// earlyMedia returns the leg whose announcements or ringing the caller is to hear. It is
// never a subscriber's phone, which could use early media to talk without a billed call.
func (s *state) earlyMedia(c *call) *leg {
	if len(c.Offers) != 1 || c.Offers[0].Callee.Subscriber {
		return nil
	}
	return find(s.Legs, func(l *leg) bool { return l.Stage == Early && slices.Contains(c.Offers[0].Legs, l.ID) })
}
