package ari

import (
	"context"
	"fmt"
	"net/http"
	"regexp"
	"strconv"

	"telefonista/ari/internal/rest"
	"telefonista/internal/calls/switchboard"
)

// oldestMajor is the first branch that can keep a withheld number from the callee.
const oldestMajor = 18

// version is a release of Asterisk. Its numbers are zero if its name has none.
type version struct {
	name         string
	major, minor int
}

// versionNumbers reads 22.10.1~dfsg, certified-18.9-cert4 and GIT-20-1a2b3c.
var versionNumbers = regexp.MustCompile(`^(?:certified[-/]|GIT-)?(\d+)(?:\.(\d+)|-|$)`)

func parseVersion(name string) version {
	v := version{name: name}
	if match := versionNumbers.FindStringSubmatch(name); match != nil {
		v.major, _ = strconv.Atoi(match[1])
		v.minor, _ = strconv.Atoi(match[2]) // a branch's name has none
	}
	return v
}

// readVersion returns an unknown version if res_ari_asterisk is not loaded.
func readVersion(ctx context.Context, c *rest.Client) (version, error) {
	info, err := rest.Get[struct{ System struct{ Version string } }](ctx, c, "/asterisk/info", rest.Query("only", "system"))
	if rest.HasStatus(err, http.StatusNotFound) {
		err = nil
	}
	return parseVersion(info.System.Version), err
}

func (v version) known() bool { return v.major != 0 }

// check lets an unknown version pass: it is most likely a build of the newest source.
func (v version) check() error {
	if v.known() && v.major < oldestMajor {
		return fmt.Errorf("this is Asterisk %s, and Telefonista needs %d or later", v.name, oldestMajor)
	}
	return nil
}

// addition is something that Asterisk gained after 18.0: the minor version that
// brought it to each branch. Branches after the last listed have always had it.
type addition map[int]int

var (
	progressRequest = addition{20: 16, 21: 11, 22: 6}
	evalSub         = addition{20: 11, 21: 6, 22: 1}
	techCause       = addition{20: 17, 22: 7, 23: 1}
)

func (v version) has(a addition) bool {
	if minor, listed := a[v.major]; listed {
		return v.minor >= minor
	}
	for major := range a {
		if major > v.major {
			return false
		}
	}
	return true
}

// checkVersion comes before we subscribe, so that no call is sent to a server that will not serve it.
func (a *pbx) checkVersion(ctx context.Context) error {
	v, err := readVersion(ctx, a.client)
	if err != nil {
		return err
	}
	a.lacksProgress.Store(!v.has(progressRequest))
	return v.check()
}

// progressBySilence sends 183, as Asterisk does before any sound on an unanswered
// channel. Unlike a playback, silence needs no file and raises no event.
func (a *pbx) progressBySilence(ctx context.Context, leg switchboard.LegID) error {
	silence := rest.Path("channels", leg, "silence")
	if err := a.client.Post(ctx, silence, nil); err != nil {
		return gone(err)
	}
	return gone(a.client.Delete(ctx, silence, nil))
}
