package switchboard

import "slices"

// roomPlan is how the rooms must change.
type roomPlan []roomChange

type roomChange struct {
	Room
	staying, leaving, joining []Member
}

// planRooms gives each circle the room that most of its legs are in already.
func (s *state) planRooms(circles []circle) (plan roomPlan) {
	free := s.Rooms
	for _, circle := range circles {
		inCircle := func(m Member) bool { return slices.Contains(circle.members, m) }
		best, most := &room{Room: Room{RoomID(newID()), circle.multiparty}}, 0
		for _, r := range free {
			if staying, _ := partition(r.Members, inCircle); len(staying) > most && r.Multiparty == circle.multiparty {
				best, most = r, len(staying)
			}
		}
		free = without(free, best)
		change := roomChange{Room: best.Room}
		change.staying, change.leaving = partition(best.Members, inCircle)
		_, change.joining = partition(circle.members, func(m Member) bool { return slices.Contains(change.staying, m) })
		plan = append(plan, change)
	}
	for _, r := range free {
		plan = append(plan, roomChange{Room: r.Room, leaving: r.Members})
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
			g.check("part legs", g.pbx.Part(g.ctx, change.Room, change.staying, change.leaving))
		}
	}
	g.Rooms = nil
	for _, change := range plan {
		if len(change.joining) > 0 {
			g.check("join legs", g.pbx.Join(g.ctx, change.Room, change.staying, change.joining))
		}
		if members := slices.Concat(change.staying, change.joining); len(members) > 0 {
			g.Rooms = append(g.Rooms, &room{change.Room, members})
		}
	}
}

func hasMember(members []Member, id LegID) bool {
	return slices.ContainsFunc(members, func(m Member) bool { return m.Leg == id })
}

func (s *state) roomOf(l *leg) *room {
	return find(s.Rooms, func(r *room) bool { return hasMember(r.Members, l.ID) })
}

// dissolve ends a room that the PBX has meddled with. Settle makes a new one
// if its legs still need it.
func (g *group) dissolve(r *room) {
	if r == nil {
		return
	}
	g.check("part legs", g.pbx.Part(g.ctx, r.Room, nil, r.Members))
	g.Rooms = without(g.Rooms, r)
	for _, m := range r.Members {
		if l := g.leg(m.Leg); l != nil {
			l.fresh, l.Shown = true, Display{}
		}
	}
}
