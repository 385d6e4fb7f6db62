package ari

import (
	"testing"
	"time"
)

func TestEchoes(t *testing.T) {
	for name, tc := range map[string]struct {
		length   time.Duration
		reported string
		at       []time.Duration
		want     string
	}{
		"a finger repeats a key":   {100, "5555", []time.Duration{0, 160, 320, 480}, "5555"},
		"a dialler's third waits":  {60, "1233", []time.Duration{0, 100, 200, 240}, "123"},
		"two come in a bunch":      {100, "122", []time.Duration{0, 1, 400}, "12"},
		"the PBX stalls in a turn": {60, "123344", []time.Duration{0, 100, 200, 240, 300, 500}, "1234"},
		"a bunch follows a stall":  {100, "#144#", []time.Duration{0, 56, 83, 104, 539}, "#14#"},
		"a dialler repeats a key":  {60, "4444", []time.Duration{0, 100, 200, 240}, "444"},
	} {
		var (
			e    dtmfFilter
			keys []byte
		)
		for i, at := range tc.at {
			if s := (dtmfReport{key: tc.reported[i], length: tc.length * time.Millisecond, at: time.Unix(0, 0).Add(at * time.Millisecond)}); !e.isDuplicate(s) {
				keys = append(keys, s.key)
			}
		}
		if string(keys) != tc.want {
			t.Errorf("%s: got %s, want %s", name, keys, tc.want)
		}
	}
}

func TestKeyResentAfterReinvite(t *testing.T) {
	for name, tc := range map[string]struct {
		reinvited bool
		at        []time.Duration
		want      int
	}{
		"resent, and that replayed":  {true, []time.Duration{0, 20, 60}, 1},
		"resent too late for replay": {true, []time.Duration{0, 50}, 1},
		"pressed again":              {true, []time.Duration{0, 160}, 2},
		"resent, then pressed again": {true, []time.Duration{0, 20, 60, 300}, 2},
		"bunched, with no re-INVITE": {false, []time.Duration{0, 20, 60}, 2},
	} {
		var filter dtmfFilter
		presses := 0
		for _, at := range tc.at {
			if !filter.isDuplicate(dtmfReport{key: '#', length: 100 * time.Millisecond, at: time.Unix(0, 0).Add(at * time.Millisecond), reinvited: tc.reinvited}) {
				presses++
			}
		}
		if presses != tc.want {
			t.Errorf("%s: got %d presses, want %d", name, presses, tc.want)
		}
	}
}
