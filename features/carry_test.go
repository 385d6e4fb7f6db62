package features

import (
	"strings"
	"testing"

	"telefonista/internal/telephony"
)

func whenNeeded(c *telephony.Config) {
	c.Carry, c.Voicemail = telephony.CarryWhenNeeded, telephony.Voicemail{Busy: "vmb{number}", NoReply: "vmu{number}"}
}

func TestWhoCarriesACall(t *testing.T) {
	keyed := func(by Number, codes ...string) func(*world) { return func(w *world) { w.set(by, codes...) } }
	provide := func(number Number, edit func(*telephony.Subscriber)) func(*world) {
		return func(w *world) { edit(w.subscribers[number]) }
	}
	phones := func(phones ...telephony.Phone) func(*world) {
		return provide("202", func(s *telephony.Subscriber) { s.Phones = phones })
	}
	find := func(presence telephony.Presence) func(*world) { return func(w *world) { w.presence["202"] = presence } }
	type steps = []func(*world)

	for name, c := range map[string]struct {
		given         steps
		from, dialled string
		result        string
		carry         telephony.CarryReason
	}{
		"to a colleague":         {nil, "201", "202", "202 rings", ""},
		"from outside":           {nil, mobile, "202", "202 rings", ""},
		"to the outside":         {nil, "201", mobile, "the PBX dials " + mobile, ""},
		"withheld, to outside":   {nil, "201", "#31#" + mobile, "the PBX dials " + mobile, ""},
		"withheld, to colleague": {nil, "201", "#31#202", "202 rings", carriesWithheld},

		"nobody has set waiting":   {steps{find(telephony.Talking)}, "201", "202", "202 rings", ""},
		"waiting is on":            {steps{keyed("202", "*15#"), find(telephony.Talking)}, "201", "202", "202 rings", carriesWaiting},
		"waiting is on, and free":  {steps{keyed("202", "*15#")}, "201", "202", "202 rings", ""},
		"waiting is off":           {steps{keyed("202", "#15#"), find(telephony.Talking)}, "201", "202", "the voicemail of 202 answers", ""},
		"away":                     {steps{find(telephony.Unreachable)}, "201", "202", "202 rings", ""},
		"away, and forwarded":      {steps{keyed("202", "*62*203#"), find(telephony.Unreachable)}, "201", "202", "203 rings", carriesToMailbox},
		"forwarded to a colleague": {steps{keyed("202", "*21*203#")}, "201", "202", "203 rings", ""},
		"forwarded to a group":     {steps{keyed("202", "*21*600#")}, "201", "202", "the PBX dials 600", ""},
		"forwarded to a mobile":    {steps{keyed("202", "*21*"+mobile+"#")}, "201", "202", "the PBX dials " + mobile, carriesOnBehalf},
		"forwarding on no reply":   {steps{keyed("202", "*61*203#")}, "201", "202", "202 rings", carriesForwarding},
		"forwarding on busy":       {steps{keyed("202", "*67*203#")}, "201", "202", "202 rings", carriesForwarding},
		"busy, and forwarded":      {steps{keyed("202", "*67*203#"), find(telephony.Talking)}, "201", "202", "203 rings", carriesToMailbox},
		"forwarded in secret": {
			steps{keyed("202", "*21*203#"), provide("202", func(s *telephony.Subscriber) { s.Diversion.TellCaller = telephony.TellNothing })},
			"201", "202", "203 rings", carriesConcealed,
		},
		"do not disturb to the mailbox": {
			steps{keyed("202", "*26#"), provide("202", func(s *telephony.Subscriber) { s.DND.Voicemail = true })},
			"201", "202", "the voicemail of 202 answers", "",
		},

		"an endpoint with a name":   {steps{phones("control")}, "201", "202", "202 rings", ""},
		"an endpoint with a number": {steps{phones("1002")}, "201", "202", "202 rings", ""},
		"another's phone":           {steps{phones("203")}, "201", "202", "202 rings", carriesPhones},
		"two phones":                {steps{phones("202", "control")}, "201", "202", "202 rings", carriesPhones},
		"two phones that it knows":  {steps{phones("202", "control"), provide("202", func(s *telephony.Subscriber) { s.Carry = telephony.No })}, "201", "202", "202 rings", ""},
		"the callee's column":       {steps{provide("202", func(s *telephony.Subscriber) { s.Carry = telephony.Yes })}, "201", "202", "202 rings", carryColumn},
		"the caller's column":       {steps{provide("201", func(s *telephony.Subscriber) { s.Carry = telephony.Yes })}, "201", mobile, "the PBX dials " + mobile, carryColumn},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t, whenNeeded)
			for _, step := range c.given {
				step(w)
			}
			if v := w.call(c.from, c.dialled); v.Result() != c.result || v.Carry != c.carry {
				t.Errorf("%s, carried because %q; want %s, because %q", v.Result(), v.Carry, c.result, c.carry)
			}
			w.Carry = telephony.CarryAlways
			if v := w.call(c.from, c.dialled); v.GoesBack() {
				t.Error("it goes back under carry: always")
			}
		})
	}
}

func TestExplainSaysWhoCarries(t *testing.T) {
	w := newWorld(t, whenNeeded)
	w.set("203", "*61*204#")
	for to, want := range map[string]string{
		"202": "Result: 202 rings.\nThe PBX's own dialplan carries the call.\n",
		"203": "Telefonista carries the call, because the callee forwards on busy or no reply.\nIf 203 is busy",
	} {
		if e, err := w.Explain(w, telephony.Question{From: "201", To: to}); err != nil || !strings.Contains(e.String(), want) {
			t.Errorf("to %s (error %v):\n%s", to, err, e)
		}
	}
}

// Field case 33.
func TestUnattendedServerTakesNoWakeUpByAnyDoor(t *testing.T) {
	for _, unattended := range []bool{false, true} {
		w := newWorld(t)
		w.Unattended = unattended
		control := w.Control(memoryStore{w})
		reply, err := control.Run(t.Context(), telephony.Actor{Account: "admin", Door: telephony.ByAPI}, telephony.Order{For: "202", Command: telephony.SetWakeUp{Hour: 7, Minute: 0}})
		if isSet := w.subscribers["202"].Alarm != nil; err != nil || reply.Accepted == unattended || isSet == unattended {
			t.Errorf("unattended %t: accepted %t, set %t, error %v", unattended, reply.Accepted, isSet, err)
		}
	}
}
