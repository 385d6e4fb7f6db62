package switchboard

import "testing"

func TestAFailedJoinIsTriedAgain(t *testing.T) {
	const ringingForConference = talking + "201 keys *28#; 201 keys *14#203#; 203 answers; wait 10s;"
	for name, test := range map[string]struct {
		state, event string
		faults       []joinFault
		hearing      string
	}{
		"nobody moved":      {calling, "202 answers", []joinFault{{0}}, "201+202"},
		"one moved":         {calling, "202 answers", []joinFault{{1}}, "201+202"},
		"both moved":        {calling, "202 answers", []joinFault{{2}}, "201+202"},
		"three times":       {calling, "202 answers", []joinFault{{0}, {1}, {0}}, "201+202"},
		"across a restart":  {calling, "202 answers; stop; start", []joinFault{{1}}, "201+202"},
		"into a conference": {ringingForConference, "201 keys *29*1#", []joinFault{{0}}, "201+202+203"},
	} {
		t.Run(name, func(t *testing.T) {
			onRig(t, func(r *rig) {
				r.play(test.state)
				r.pbx.joinFaults, r.warning = test.faults, "cannot join legs"
				r.play(test.event + "; wait 10s")
				r.expect(test.hearing)
			})
		})
	}
}
