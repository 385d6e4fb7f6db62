package esl

import (
	"time"

	"telefonista/esl/internal/socket"
	"telefonista/internal/calls/switchboard"
)

// An INVITE that replaces a leg which is in no bridge ends that leg, and runs
// the leg's current application in its place. So a ringing leg of ours names one
// that parks the picker with the leg's id.
const pickedVariable = "telefonista_picked"

// pickerPatience is how long the end of a replaced leg waits for its picker.
const pickerPatience = 2 * time.Second

func forPicker(leg switchboard.LegID) []string {
	return []string{"current_application=set", "current_application_data=" + listed(pickedVariable+"="+string(leg)+",park")}
}

// awaitsPicker holds back the end of a ringing leg that another phone has replaced.
func (f *pbx) awaitsPicker(c *channel, e socket.Event, end switchboard.Ended) bool {
	if !madeByUs(c.id) || c.stage == switchboard.Up || e.Get("Hangup-Cause") != "ATTENDED_TRANSFER" {
		return false
	}
	listener := f.listener
	f.picked[c.id] = true
	time.AfterFunc(pickerPatience, func() {
		f.mu.Lock()
		delete(f.picked, c.id)
		f.mu.Unlock()
		listener.Handle(end)
	})
	return true
}

// pickedUp takes a parked channel that has replaced one of ours. The end of
// that one may be reported before or after.
func (f *pbx) pickedUp(picker *channel, e socket.Event) {
	leg := switchboard.LegID(e.Variable(pickedVariable))
	if replaced := f.channels[leg]; picker.ours || !f.picked[leg] && (replaced == nil || !replaced.ours) {
		return
	}
	picker.ours, picker.visit = true, &visit{}
	f.listener.Handle(switchboard.PickedUp{On: switchboard.On{Leg: leg}, By: picker.describe()})
}
