package switchboard

import (
	"time"

	"telefonista/internal/telephony"
)

// directory answers routing's questions for one verdict, and remembers the devices
// of the last subscriber whom it looked for.
type directory struct {
	env     *env
	near    LegID
	located *telephony.Subscriber
	devices []Device
	// unsettled are phones whose presence may be out of date, as their call set is running a step.
	unsettled []telephony.Phone
}

func (e *env) directory(near LegID) *directory { return &directory{env: e, near: near} }

func (dir *directory) Subscriber(number telephony.Number) (*telephony.Subscriber, error) {
	return dir.env.store.Subscriber(dir.env.ctx, number)
}

func (dir *directory) LastCall(number telephony.Number) (*telephony.PastCall, error) {
	return dir.env.journal.last(dir.env.ctx, LastIncoming(number))
}

func (dir *directory) Presence(of *telephony.Subscriber) telephony.Presence {
	presence := dir.presence(of)
	if presence == telephony.Busy || presence == telephony.Talking && !of.CallWaiting {
		return telephony.Busy
	}
	switch engaged := dir.locate(of); {
	// While we watch, the call that the PBX reports may be the one that we know of.
	case engaged && presence == telephony.Talking && dir.env.watcher == nil:
		return telephony.Busy
	case engaged:
		return telephony.Talking
	case len(dir.devices) == 0 && presence == telephony.Free:
		return telephony.Unreachable
	default:
		return presence
	}
}

func (dir *directory) Engagement(of *telephony.Subscriber) telephony.Presence {
	if dir.env.watcher == nil {
		return dir.Presence(of)
	}
	if presence := dir.presence(of); presence != telephony.Free {
		return presence
	}
	if engaged, err := dir.env.watcher.Engaged(dir.env.ctx, of.Phones); dir.env.check("see if phones are in use", err) && engaged {
		return telephony.Talking
	}
	return telephony.Free
}

func (dir *directory) presence(of *telephony.Subscriber) telephony.Presence {
	presence, unsettled := dir.env.phonePresence(of.Phones)
	if unsettled {
		dir.unsettled = of.Phones
	}
	return presence
}

func (dir *directory) locate(of *telephony.Subscriber) (engaged bool) {
	found, err := dir.env.pbx.Locate(dir.env.ctx, of.Phones, dir.near)
	dir.env.check("locate phones", err)
	dir.located, dir.devices = of, found.Devices
	return found.Engaged
}

func (dir *directory) devicesOf(callee *telephony.Subscriber) []Device {
	if dir.located != callee {
		dir.locate(callee)
	}
	return dir.devices
}

func (*directory) Now() time.Time { return time.Now() }
