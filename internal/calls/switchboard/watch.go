package switchboard

import "telefonista/internal/telephony"

// watchers has, for a phone, the destinations whose queues wait for it to
// change, and whether it is the destination's own.
type watchers map[telephony.Number]bool

// watching is a directory that watches whomever it is asked about. It does so
// before it looks, so that no change falls between the two.
type watching struct {
	*world
	destination telephony.Number
}

func (w watching) Presence(of *telephony.Subscriber) telephony.Presence {
	b := w.g.Board
	if b.site.IsRemote(of) {
		return telephony.Free // its own site will refuse the recall if it is not
	}
	b.mu.Lock()
	for _, phone := range of.Phones {
		if b.watched[phone] == nil {
			b.watched[phone] = watchers{}
		}
		b.watched[phone][w.destination] = of.Number == w.destination
	}
	b.mu.Unlock()
	return w.world.Presence(of)
}

func (b *Board) unwatch(destination telephony.Number) {
	b.mu.Lock()
	defer b.mu.Unlock()
	for phone, destinations := range b.watched {
		if delete(destinations, destination); len(destinations) == 0 {
			delete(b.watched, phone)
		}
	}
}

// phoneChanged gives a turn to the queues that watch a phone. The mutex is held.
func (b *Board) phoneChanged(change PhoneChanged) {
	for destination, own := range b.watched[change.Phone] {
		b.giveTurn(destination, own && change.Active)
	}
}

func (b *Board) giveTurn(destination telephony.Number, active bool) {
	b.newGroup(GroupID(newID())).postLocked(func(g *group) { g.attendQueue(destination, active) })
}
