package switchboard

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

var (
	someCodes = strings.Fields(`*14# *14# #14# *13# *71# #71# *15# *22*1# #22*1# *39# *28# *28*2# *29*1# *29*2# #29*1#
		#30*1# *30*1# *31*1*1# *31*1*2# *12*203# *12*912345678# *17# *18# #17# *16*00*30# *61*202# *67*204# *26# #26# *23*912345678# *23*203*2# *69# * # 1 *1 *21*`)
	someNumbers = strings.Fields("201 202 203 204 912345678 *97")
	someVerbs   = strings.Fields("dials dials answers answers answers answers refuses redirects ends drops keys keys keys keys keys holds resumes refers transfers")
)

// anyStep is something that somebody at a phone might do next.
func anyStep(random *rand.Rand) []string {
	pick := func(from []string) string { return from[random.IntN(len(from))] }
	phone, verb, object := pick([]string{"201", "201", "202", "203", "204", "trunk"}), pick(someVerbs), pick(someNumbers)
	switch n := random.IntN(100); {
	case n < 4:
		return []string{"wait", pick([]string{"100ms", "3s", "30s"})}
	case verb == "keys" && n < 25:
		object = "*14#" + object + "#"
	case verb == "keys" || verb == "dials" && n < 25:
		object = pick(someCodes)
	}
	return []string{phone, verb, object}
}

// TestAnyOrderOfKeysAndHangUps relies on the rig, which fails on a warning, on
// a request that no PBX could meet, and on anything that is left at the end.
func TestAnyOrderOfKeysAndHangUps(t *testing.T) {
	for seed := range uint64(100) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			onRig(t, func(r *rig) {
				random := rand.New(rand.NewPCG(seed, 0))
				var done []string
				defer func() {
					if r.t.Failed() {
						r.t.Log(strings.Join(done, "; "))
					}
				}()
				for range 400 {
					if step := anyStep(random); r.do(step) {
						done = append(done, strings.Join(step, " "))
					}
					// Odd seeds leave events to race with each other.
					if seed%2 == 0 || random.IntN(4) == 0 {
						synctest.Wait()
					}
					if random.IntN(100) == 0 {
						r.play("; stop; start")
						done = append(done, "stop; start")
					}
					if r.t.Failed() {
						return
					}
				}
				r.wait(10 * time.Second)
				if hearing := r.pbx.hearing(); slices.ContainsFunc(hearing, func(entry string) bool { return strings.HasSuffix(entry, "silence") }) {
					r.t.Errorf("somebody is left in silence: %v", hearing)
				}
			})
		})
	}
}
