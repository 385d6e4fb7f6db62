package roster

import (
	"bytes"
	"errors"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"telefonista/internal/telephony"
)

type cells = map[telephony.Column]string

// everyDefault has a value for all that can have one.
func everyDefault() cells {
	all := cells{
		"language": "en", "zone": "Atlantic/Azores", "services": "cfu dnd", "tell_caller": "number",
		"dnd_schedule": "sun 00:00-12:00", "forward_schedule": "sat 00:00-12:00", "forward_schedule_to": "209",
		"dnd_protection": "1", "dndo_level": "2", "dndo_methods": "network", "barring_fixed": "2 3", "barring_fixed_incoming": "2",
		"cug": "01=office", "cug_preferential": "01", "cug_access": "outgoing incoming",
	}
	for name := range defaultable {
		if all[name] == "" {
			all[name] = "yes"
		}
	}
	return all
}

func readDefaults(t testing.TB, from cells) *Defaults {
	t.Helper()
	defaults, errs := ReadDefaults(site(t), from)
	if errs != nil {
		t.Fatal(errors.Join(errs...))
	}
	return defaults
}

func TestEveryDefaultIsInheritedAndNoneIsKept(t *testing.T) {
	s, all := telephony.NewSubscriber("201"), everyDefault()
	readDefaults(t, all).Fill(s)
	for name, want := range all {
		if got := defaultable[name].write(s); got != want {
			t.Errorf("%s = %q, want %q", name, got, want)
		}
	}
	if diff := cmp.Diff(telephony.NewSubscriber("201"), Own(s)); diff != "" {
		t.Error(diff)
	}
}

func TestNoneRefusesEveryDefaultAndSurvivesAnExport(t *testing.T) {
	defaults := readDefaults(t, everyDefault())
	for _, name := range slices.Sorted(maps.Keys(defaultable)) {
		if defaultable[name] == callWaiting {
			continue
		}
		file := "number," + string(name) + "\n201,None\n"
		all := read(t, file)
		if defaults.Fill(all[0]); slices.Contains(all[0].Inherited, name) {
			t.Errorf("%s is inherited", name)
		} else if err := site(t).Check(all[0]); err != nil {
			t.Errorf("without %s: %v", name, err)
		}
		var exported bytes.Buffer
		if err := Write(&exported, all); err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(read(t, file), read(t, exported.String())); diff != "" {
			t.Errorf("%s:\n%s", name, diff)
		}
	}
}

func TestCellsAgainstDefaults(t *testing.T) {
	defaults := readDefaults(t, everyDefault())
	for _, c := range []struct {
		file   string
		column telephony.Column
		want   string
	}{
		{"number,messages\n201,", "messages", "yes"},
		{"number,messages\n201,Não", "messages", ""},
		{"number,dnd_protection\n201,0", "dnd_protection", ""},
		{"number,barring_fixed\n201,4", "barring_fixed", "4"},
		{"number,carry\n201,FALSE", "carry", "no"},
		{"number,tell_caller\n201,no", "tell_caller", "no"},
		{"number,cug\n201,02=board", "cug_preferential", ""},
		{"number,forward_schedule_to\n201,0", "forward_schedule_to", "0"},
		{"number,forward_schedule_to\n201,0", "forward_schedule", "sat 00:00-12:00"},
		{"number\n209", "forward_schedule", ""},
	} {
		s := read(t, c.file)[0]
		if defaults.Fill(s); defaultable[c.column].write(s) != c.want {
			t.Errorf("%q: %s = %q, want %q", c.file, c.column, defaultable[c.column].write(s), c.want)
		}
	}
}

func TestAnEditKeepsOnlyWhatItChose(t *testing.T) {
	defaults := readDefaults(t, everyDefault())
	for name, c := range map[string]struct {
		edit, stored func(*subscriber)
		service      telephony.Service
	}{
		"another setting": {
			edit:   func(s *subscriber) { s.RejectAnonymous = true },
			stored: func(s *subscriber) { s.RejectAnonymous = true },
		},
		"call waiting, as the default has it": {
			edit:    func(s *subscriber) { s.CallWaiting = true },
			stored:  func(s *subscriber) { s.CallWaiting = true },
			service: telephony.CW,
		},
		"a schedule cleared": {
			edit:   func(s *subscriber) { s.Schedules.DND = "" },
			stored: func(s *subscriber) { s.OptOut = []telephony.Column{"dnd_schedule"} },
		},
		"other times, which keep their target": {
			edit:   func(s *subscriber) { s.Schedules.Forward = "mon 09:00-10:00" },
			stored: func(s *subscriber) { s.Schedules = telephony.Schedules{Forward: "mon 09:00-10:00", ForwardTo: "209"} },
		},
	} {
		got, want := telephony.NewSubscriber("201"), telephony.NewSubscriber("201")
		c.stored(want)
		_, err := defaults.Edit([]*subscriber{got, nil}, func(found []*subscriber) ([]telephony.Record, error) {
			c.edit(found[0])
			return []telephony.Record{{Subscriber: "201", Service: c.service}}, nil
		})
		if diff := cmp.Diff(want, got); diff != "" || err != nil {
			t.Errorf("%s: error %v\n%s", name, err, diff)
		}
	}
}

func TestCarryIsYesOrNo(t *testing.T) {
	if _, err := Read(site(t), []byte("number,carry\n201,always")); err == nil || !strings.Contains(err.Error(), `column carry: "always" is not yes or no`) {
		t.Errorf("error = %v", err)
	}
}

func BenchmarkFill(b *testing.B) {
	for name, from := range map[string]cells{
		"five": {"messages": "yes", "join_outside": "yes", "language": "en", "barring_fixed": "2 3", "call_waiting": "yes"},
		"all":  everyDefault(),
	} {
		b.Run(name, func(b *testing.B) {
			defaults, s := readDefaults(b, from), &subscriber{}
			b.ReportAllocs()
			for b.Loop() {
				*s = subscriber{Number: "201"}
				defaults.Fill(s)
			}
		})
	}
}
