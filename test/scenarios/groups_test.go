package scenarios

import (
	"testing"

	"telefonista/internal/settings/config"
	"telefonista/test/office"
)

// Field case 39.
func TestMembersCountNoMissedCallWhenAnotherAnswers(t *testing.T) {
	inEveryMode(t, func(t *testing.T, mode office.Option) {
		o := open(t, mode, office.Settings("timers: {no_reply: 20s}"))
		forward(o, "205", "*67*206#") // so that the server carries this member's share
		desk := o.Phone("204").AnotherDevice("desk")
		call := o.Phone("201").Dial("600")
		others := []*office.Call{o.Phone("203").Rings(), o.Phone("205").Rings(), desk.Rings()}
		answer(o, call, "201", "204")
		for _, other := range others {
			other.EndsAsAnsweredElsewhere()
		}
	})
}

// Field case 40.
func TestAMembers302FollowsTheSitesChoice(t *testing.T) {
	inEveryMode(t, func(t *testing.T, mode office.Option) {
		t.Parallel()
		for _, follows := range []string{"no", "yes"} {
			o := office.Open(t, mode, office.Settings("forwarding: {group_calls: "+follows+"}"))
			call := o.Phone("201").Dial("600")
			o.Phone("203").Rings().Redirect("206")
			if o.Phone("205").Rings(); follows == "yes" {
				o.Phone("206").Rings()
			} else {
				o.Phone("206").StaysQuiet()
			}
			answer(o, call, "201", "204").Hangup()
		}
	})
}

// Field case 50.
func TestPickupByReplaces(t *testing.T) {
	inEveryMode(t, func(t *testing.T, mode office.Option) {
		o := open(t, mode, office.Settings("timers: {no_reply: 20s}"))
		for _, forwards := range []bool{false, true} {
			call := o.Phone("201").Dial("202")
			ringing := o.Phone("202").Rings()
			call.Gets(180) // a lamp blinks only once the PBX has the phone's dialog
			picker := o.Phone("203").Dial("202", ringing.Replacing()).IsAnswered().Hears("201")
			ringing.Ends()
			// In a call of its own, FreeSWITCH goes on showing whom the caller dialled.
			if call.Hears("203"); forwards || office.PBX() == config.Asterisk {
				call.ShowsNumber("203")
			}
			picker.Hangup()
			call.Ends()
			forward(o, "202", "*61*204#") // so that the server carries the next
		}
	})
}
