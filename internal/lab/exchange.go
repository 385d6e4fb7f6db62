package lab

import "context"

// exchange is all that differs from one make of PBX to another.
type exchange interface {
	// settings returns the part of the server's configuration that attaches it to this PBX, in YAML.
	settings() string
	// prepare obtains the PBX, writes its configuration and says how to run it.
	prepare(ctx context.Context) (launch, error)
	activity(ctx context.Context) (Activity, error)
}

// Activity is what a PBX has in progress, with each item described for people.
type Activity struct {
	Channels []string
	Bridges  []string
}

// Idle reports whether nothing is in progress.
func (a Activity) Idle() bool { return len(a.Channels) == 0 && len(a.Bridges) == 0 }
