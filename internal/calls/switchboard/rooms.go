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

// planRooms gives each speech path the room that most of its legs are in already.
func (s *state) planRooms(paths []speechPath) (plan roomPlan) {
	free := s.Rooms
	for _, path := range paths {
		split := func(r *room) (staying, leaving []Member) {
			return partition(r.Members, func(m Member) bool { return slices.Contains(path.members, m) && !slices.Contains(r.joinFailed, m) })
		}
		best, most := &room{Room: Room{RoomID(newID()), path.multiparty}}, 0
		for _, r := range free {
			if staying, _ := split(r); len(staying) > most && r.Multiparty == path.multiparty {
				best, most = r, len(staying)
			}
		}
		free = without(free, best)
		change := roomChange{Room: best.Room}
		change.staying, change.leaving = split(best)
		_, change.joining = partition(path.members, func(m Member) bool { return slices.Contains(change.staying, m) })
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

// moveRooms removes legs before it adds any, so that nobody briefly hears the wrong party.
func (rc *reconciler) moveRooms(plan roomPlan) {
	for _, change := range plan {
		if len(change.leaving) > 0 {
			rc.check("part legs", rc.pbx.Part(rc.ctx, change.Room, change.staying, change.leaving))
		}
	}
	rc.state.Rooms = nil
	for _, change := range plan {
		r := &room{Room: change.Room, Members: slices.Concat(change.staying, change.joining)}
		if len(change.joining) > 0 {
			err := rc.pbx.Join(rc.ctx, change.Room, change.staying, change.joining)
			if !rc.check("join legs", err) && !errors.Is(err, ErrGone) {
				r.joinFailed = change.joining
			}
		}
		if len(r.Members) > 0 {
			rc.state.Rooms = append(rc.state.Rooms, r)
		}
	}
}

func hasMember(members []Member, id LegID) bool {
	return slices.ContainsFunc(members, func(m Member) bool { return m.Leg == id })
}

func (s *state) roomOf(l *leg) *room {
	return find(s.Rooms, func(r *room) bool { return hasMember(r.Members, l.ID) })
}

// destroyRoom ends a room that the PBX has changed by itself. Settle makes a new one if its
// legs still need it.
func (rc *reconciler) destroyRoom(r *room) {
	if r == nil {
		return
	}
	rc.check("part legs", rc.pbx.Part(rc.ctx, r.Room, nil, r.Members))
	rc.state.Rooms = without(rc.state.Rooms, r)
	for _, m := range r.Members {
		if l := rc.state.leg(m.Leg); l != nil {
			l.newSpeech, l.Shown = true, Display{}
		}
	}
}

// room is a set of legs that the PBX has joined.
type room struct {
	Room
	Members []Member `json:"members"`
	// joinFailed lists the members whose join returned an error, and who may not be in the room.
	joinFailed []Member
}
