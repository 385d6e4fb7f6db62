package switchboard

import "slices"

// roomPlan is how the rooms must change.
type roomPlan []roomChange

type roomChange struct {
	id                        RoomID
	staying, leaving, joining []Member
}

// planRooms gives each circle the room that most of its legs are in already.
func (s *state) planRooms(circles [][]LegID) (plan roomPlan) {
	free := s.Rooms
	for _, circle := range circles {
		inCircle := func(m Member) bool { return !m.Gone && slices.Contains(circle, m.Leg) }
		best, most := &room{ID: RoomID(newID())}, 0
		for _, r := range free {
			if staying, _ := partition(r.Members, inCircle); len(staying) > most {
				best, most = r, len(staying)
			}
		}
		free = without(free, best)
		change := roomChange{id: best.ID}
		change.staying, change.leaving = partition(best.Members, inCircle)
		for _, id := range circle {
			if !hasMember(change.staying, id) {
				change.joining = append(change.joining, Member{Leg: id})
			}
		}
		plan = append(plan, change)
	}
	for _, r := range free {
		plan = append(plan, roomChange{id: r.ID, leaving: r.Members})
	}
	return plan
}

func (p roomPlan) moves(id LegID) bool {
	return slices.ContainsFunc(p, func(c roomChange) bool { return hasMember(c.joining, id) || hasMember(c.leaving, id) })
}

// moveRooms empties before it fills, so that nobody overhears for a moment.
func (g *group) moveRooms(plan roomPlan) {
	for _, change := range plan {
		if len(change.leaving) > 0 {
			g.check("part legs", g.pbx.Part(g.ctx, change.id, change.staying, change.leaving))
		}
	}
	g.Rooms = nil
	for _, change := range plan {
		if len(change.joining) > 0 {
			g.check("join legs", g.pbx.Join(g.ctx, change.id, change.staying, change.joining))
		}
		if members := slices.Concat(change.staying, change.joining); len(members) > 0 {
			g.Rooms = append(g.Rooms, &room{change.id, members})
		}
	}
}

func hasMember(members []Member, id LegID) bool {
	return slices.ContainsFunc(members, func(m Member) bool { return m.Leg == id })
}

func partition[T any](items []T, match func(T) bool) (matching, others []T) {
	for _, item := range items {
		if match(item) {
			matching = append(matching, item)
		} else {
			others = append(others, item)
		}
	}
	return matching, others
}
