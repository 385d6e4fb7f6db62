package switchboard

import (
	"errors"
	"slices"
	"time"
)

// rejoinAfter is the pause before a join that failed is tried again.
const rejoinAfter = time.Second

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
		split := func(r *room) (staying, leaving []Member) {
			return partition(r.Members, func(m Member) bool { return slices.Contains(circle.members, m) && !slices.Contains(r.doubtful, m) })
		}
		best, most := &room{Room: Room{RoomID(newID()), circle.multiparty}}, 0
		for _, r := range free {
			if staying, _ := split(r); len(staying) > most && r.Multiparty == circle.multiparty {
				best, most = r, len(staying)
			}
		}
		free = without(free, best)
		change := roomChange{Room: best.Room}
		change.staying, change.leaving = split(best)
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
		r := &room{Room: change.Room, Members: slices.Concat(change.staying, change.joining)}
		if len(change.joining) > 0 {
			err := g.pbx.Join(g.ctx, change.Room, change.staying, change.joining)
			if !g.check("join legs", err) && !errors.Is(err, ErrGone) {
				r.doubtful = change.joining
			}
		}
		if len(r.Members) > 0 {
			g.Rooms = append(g.Rooms, r)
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
