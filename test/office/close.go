package office

import (
	"context"
	"os"
	"regexp"
	"sync"
	"time"

	"github.com/redis/go-redis/v9"

	"telefonista/internal/lab"
)

const callKeys = "*:calls:*"

// Idle expects that the PBX comes to have no channel or bridge, and Redis no
// call. A program that the test has stopped is not asked.
func (o *Office) Idle() {
	o.t.Helper()
	if o.lab.PBX.PID() != 0 {
		var (
			left lab.Activity
			err  error
		)
		ctx, cancel := context.WithTimeout(context.Background(), 2*patience)
		defer cancel()
		if !eventually(func() bool { left, err = o.lab.Activity(ctx); return err != nil || left.Idle() }) {
			o.t.Fatalf("the PBX is left with channels %q and bridges %q", left.Channels, left.Bridges)
		} else if err != nil {
			o.t.Fatalf("asking the PBX what is left: %v", err)
		}
	}
	if o.lab.Redis.PID() != 0 {
		client := redis.NewClient(&redis.Options{Addr: o.lab.RedisAddress().String()})
		defer client.Close()
		var (
			left []string
			err  error
		)
		if !eventually(func() bool {
			left, err = client.Keys(context.Background(), callKeys).Result()
			return len(left) == 0
		}) {
			o.t.Fatalf("Redis is left with %q", left)
		} else if err != nil {
			o.t.Fatalf("asking Redis what is left: %v", err)
		}
	}
}

func (o *Office) close() {
	o.t.Helper()
	defer o.shutDown()
	if o.t.Failed() {
		return
	}
	for _, p := range o.programs() {
		p.Thaw()
	}
	if o.lab.PBX.PID() != 0 {
		o.hangUpPhones()
	}
	o.Idle()
}

// HangUpAll ends every call, and expects that nothing is left.
func (o *Office) HangUpAll() {
	o.t.Helper()
	o.hangUpPhones()
	o.Idle()
}

// hangUpPhones goes on until no phone has a call, since ending one may start
// another, as when a held party rings back.
func (o *Office) hangUpPhones() {
	eventually(func() bool {
		ctx, cancel := context.WithTimeout(context.Background(), time.Second)
		defer cancel()
		var hangups sync.WaitGroup
		quiet := true
		for _, p := range o.phones {
			for _, call := range p.device.Calls() {
				quiet = false
				hangups.Go(func() { _ = call.Hangup(ctx) }) // What does not end shows as left over.
			}
		}
		hangups.Wait()
		if !quiet {
			return false
		}
		// A leg may still be on its way to a phone.
		activity, err := o.lab.Activity(ctx)
		return err != nil || len(activity.Channels) == 0
	})
}

var goFault = regexp.MustCompile(`(?m)^(WARNING: DATA RACE|panic: |fatal error: |.*\bpanic(=|ked)).*(\n.*){0,60}`)

func (o *Office) shutDown() {
	o.t.Helper()
	report := o.report(time.Time{})
	for _, standby := range o.standbys {
		standby.Stop()
	}
	o.lab.Server.Stop() // Gently, since its shutdown is under test too.
	o.lab.PBX.Kill()
	o.lab.Redis.Kill()
	if err := o.lab.Close(); err != nil {
		o.t.Error(err)
	}
	for _, p := range o.phones {
		p.device.Close()
	}

	for _, p := range o.programs() {
		if p.Crashes() > 0 {
			o.t.Errorf("a program died unasked: see %s", p.LogFile())
		}
	}
	for _, server := range append(o.standbys, o.lab.Server) {
		// One that was never started has no log.
		if log, err := os.ReadFile(server.LogFile()); err == nil && goFault.Match(log) {
			o.t.Errorf("the server logged:\n%s", goFault.Find(log))
		}
	}
	if o.t.Failed() {
		o.t.Log(report)
	}
}

func (o *Office) programs() []*lab.Process {
	return append([]*lab.Process{o.lab.Server, o.lab.PBX, o.lab.Redis}, o.standbys...)
}
