package scenarios

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"telefonista/internal/settings/config"
	"telefonista/test/office"
)

// The office fails the test if a channel, a bridge or a stored call is left.
func TestAnyOrderOfKeysLeavesNothing(t *testing.T) {
	for seed := range uint64(2) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			o := open(t, office.Settings("timers: {portability: 2s}"))
			phones := []string{"201", "202", "203", "204"}
			keys := strings.Fields("*14# *14#202# *14#203# *14#204# *14#" + mobile + "# #14# *13# *71# #71# *15# *28# *29*1# #30*1# *31*1*1# *22*1# 1#")
			random := rand.New(rand.NewPCG(seed, 0))
			pick := func(from []string) string { return from[random.IntN(len(from))] }
			for range 250 {
				phone := o.Phone(pick(append(phones, "trunk")))
				phone.Fiddle(random, pick(phones), pick(keys))
				time.Sleep(time.Duration(random.IntN(30)) * time.Millisecond)
			}
			talk(o, "205", "206")
		})
	}
}

// Field case 13. Each of 100 calls gets its own digits, becomes a conference,
// and has its party isolated and reattached, all at once.
func TestRapidDigitsAndJoinsOnAHundredCalls(t *testing.T) {
	const calls = 100
	_, csv := numbersFrom(300, calls)
	// Not in parallel with others: the audio alone can fill a small machine, which
	// may make every step late but must not lose one.
	o := office.Open(t, office.Subscribers(csv), office.Patience(2*time.Minute),
		office.Settings("limits: {conferences: 100}\ntimers: {digit: 30s, dialling: 30s}"))
	near, far := make([]*office.Call, calls), make([]*office.Call, calls)
	for i := range calls {
		// Few are outgoing, as each of those takes four of FreeSWITCH's channels.
		if number := fmt.Sprint(300 + i); i%10 == 0 {
			near[i] = o.Phone(number).Dial(customer)
			far[i] = o.Trunk().Rings().Answer()
		} else {
			far[i] = o.Trunk().Dial(number)
			near[i] = o.Phone(number).Rings().Answer()
		}
		near[i].IsAnswered().HearsSound() // FreeSWITCH discards the keys that come while it moves a channel
	}
	digits := func(i int) string { return fmt.Sprintf("%03d5#", i) }
	if office.PBX() == config.Asterisk {
		office.Together(near, func(i int) string { return digits(i) + "0*28##30*1#*30*1#" })
	} else {
		// Each code moves the channel, so it waits for the last.
		office.Together(near, func(i int) string { return digits(i) + "0*28#" })
		for _, step := range []struct{ after, keys string }{{"COM#1#", "#30*1#"}, {"ISOLAMENTO", "*30*1#"}} {
			for _, call := range near {
				call.Shows(step.after)
			}
			office.Together(near, func(int) string { return step.keys })
		}
	}
	ids := map[string]bool{}
	for i := range calls {
		for _, display := range near[i].Shows("CONFERENTE LIGADO DE NOVO").Record().Displays {
			if strings.HasSuffix(display.Name, "COM#1#") {
				ids[display.Name] = true
			}
		}
		if got := far[i].Record().Keys(); !strings.HasPrefix(got, digits(i)+"0") {
			t.Errorf("call %d got the digits %q", i, got)
		}
	}
	if len(ids) != calls {
		t.Errorf("%d conferences have %d ids", calls, len(ids))
	}
	for i := range calls {
		near[i].Hangup()
		far[i].Ends()
	}
}
