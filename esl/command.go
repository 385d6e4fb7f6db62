package esl

import (
	"context"
	"fmt"
	"strings"
	"time"

	"telefonista/esl/internal/socket"
	"telefonista/internal/calls/switchboard"
)

func (f *pbx) pool() *socket.Pool {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.commands
}

func (f *pbx) send(ctx context.Context, cmd socket.Command) (string, error) {
	return f.pool().Send(ctx, cmd)
}

// patience ends a wait for an event. While commands are late, so are events.
func (f *pbx) patience(usual time.Duration) <-chan time.Time {
	return time.After(usual + 2*f.pool().Lag())
}

// api runs a command. Its arguments stay out of the error: they may hold a
// withheld number.
func (f *pbx) api(ctx context.Context, name string, args ...string) (string, error) {
	reply, err := f.send(ctx, socket.Command{Line: strings.Join(append([]string{"api", name}, args...), " ")})
	if err != nil {
		return "", fmt.Errorf("%s: %w", name, err)
	}
	return reply, nil
}

// on runs a command on a channel.
func (f *pbx) on(ctx context.Context, leg switchboard.LegID, name string, args ...string) error {
	_, err := f.api(ctx, name, append([]string{f.uuidOf(leg)}, args...)...)
	return f.gone(ctx, leg, err)
}

// execute queues an application for a channel's own thread. The argument goes in
// the body, which FreeSWITCH reads at once.
func (f *pbx) execute(ctx context.Context, leg switchboard.LegID, application, argument string) error {
	_, err := f.send(ctx, socket.Command{
		Line:    "sendmsg " + f.uuidOf(leg),
		Headers: []string{"call-command", "execute", "execute-app-name", application, "content-type", "text/plain"},
		Body:    argument,
	})
	return f.gone(ctx, leg, err)
}

// gone turns a refusal into ErrGone if the channel has ended. Each command has
// its own words for that, so we ask.
func (f *pbx) gone(ctx context.Context, leg switchboard.LegID, err error) error {
	if socket.IsRefusal(err) {
		if exists, _ := f.api(ctx, "uuid_exists", f.uuidOf(leg)); exists == "false" {
			return fmt.Errorf("%w: %w", switchboard.ErrGone, err)
		}
	}
	return err
}
