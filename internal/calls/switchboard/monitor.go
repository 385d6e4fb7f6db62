package switchboard

import "telefonista/internal/telephony"

// monitors lists the destinations whose completion queues depend on a phone. The value is
// true if the phone is the destination's own.
type monitors map[telephony.Number]bool

// monitoringDirectory starts to monitor each subscriber whom it is asked about. It does so
// before it looks, so that no change is missed.
type monitoringDirectory struct {
	*directory
	queues      queueMonitor
	destination telephony.Number
}

func (m monitoringDirectory) Presence(of *telephony.Subscriber) telephony.Presence {
	if m.env.site.IsRemote(of) {
		return telephony.Free // its own site will refuse the recall if it is not
	}
	m.queues.monitor(of, m.destination)
	return m.directory.Presence(of)
}

// queueMonitor runs a destination's completion queue whenever a phone that it depends on changes.
type queueMonitor interface {
	monitor(of *telephony.Subscriber, destination telephony.Number)
	unmonitor(destination telephony.Number)
	// recheck runs the queue now.
	recheck(destination telephony.Number)
}

func (b *Board) monitor(of *telephony.Subscriber, destination telephony.Number) {
	b.mu.Lock()
	defer b.mu.Unlock()
	for _, phone := range of.Phones {
		if b.monitored[phone] == nil {
			b.monitored[phone] = monitors{}
		}
		b.monitored[phone][destination] = of.Number == destination
	}
}

func (b *Board) recheck(destination telephony.Number) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.runQueue(destination, false)
}

func (b *Board) unmonitor(destination telephony.Number) {
	b.mu.Lock()
	defer b.mu.Unlock()
	for phone, destinations := range b.monitored {
		if delete(destinations, destination); len(destinations) == 0 {
			delete(b.monitored, phone)
		}
	}
}

// phoneChanged runs the queues that monitor a phone. The mutex is held.
func (b *Board) phoneChanged(change PhoneChanged) {
	for destination, own := range b.monitored[change.Phone] {
		b.runQueue(destination, own && change.Active)
	}
}

func (b *Board) runQueue(destination telephony.Number, active bool) {
	b.newCallSet(CallSetID(newID())).postLocked(func(cs *callSet) { cs.timed.attendQueue(destination, active) })
}
