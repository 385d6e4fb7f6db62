package esl

import (
	"cmp"
	"context"
	"fmt"
	"strings"
	"time"

	"telefonista/esl/internal/socket"
	"telefonista/internal/calls/switchboard"
)

const (
	// FreeSWITCH drops a display while the phone has not answered the last, so
	// each is repeated until it is seen to go.
	displayPatience = 150 * time.Millisecond
	displayTries    = 8
)

// display is the texts on their way to an answered channel.
type display struct {
	queue []switchboard.Display
	// drained is closed when the queue is empty again.
	drained chan struct{}
	sent    chan struct{}
}

// Show sets the connected party: in the responses to come, or by an UPDATE.
func (f *pbx) Show(ctx context.Context, leg switchboard.LegID, shown switchboard.Display) error {
	if err := f.prepare(ctx, leg); err != nil {
		return err
	}
	var answered bool
	_ = f.with(leg, func(c *channel) {
		if answered = c.stage == switchboard.Up; answered {
			c.keepUserAgent()
			if c.display.queue = append(c.display.queue, shown); len(c.display.queue) == 1 {
				c.display.sent, c.display.drained = make(chan struct{}, 1), make(chan struct{})
				go f.update(ctx, c, shown, c.display.sent)
			}
		}
	})
	if answered {
		return nil
	}
	f.noteChanges(leg, []string{"sip_ph_P-Asserted-Identity", "sip_rh_P-Asserted-Identity"})
	// The name is decoded before uuid_setvar reads it, which would drop an apostrophe.
	identity := fmt.Sprintf(`"${url_decode(%s)}" <sip:%s@%s>`, nameOf(strings.ReplaceAll(shown.Name, "'", "’"), shown), shownNumber(shown.Number), f.config.Domain)
	for _, responses := range []string{"sip_ph_", "sip_rh_"} {
		if _, err := f.api(ctx, "expand", "uuid_setvar", string(leg), responses+"P-Asserted-Identity", identity); err != nil {
			return f.gone(ctx, leg, err)
		}
	}
	return nil
}

func nameOf(name string, shown switchboard.Display) string {
	return cmp.Or(escape(name), shownNumber(shown.Number))
}

// update sends a channel's displays in order.
func (f *pbx) update(ctx context.Context, c *channel, next switchboard.Display, sent chan struct{}) {
	for more := true; more; {
		for try := 0; try < displayTries && f.sendUpdate(ctx, c, next) == nil; try++ {
			select {
			case <-sent:
				try = displayTries
			case <-f.patience(displayPatience):
			}
		}
		f.mu.Lock()
		c.display.queue = c.display.queue[1:]
		if more = len(c.display.queue) > 0; more {
			next = c.display.queue[0]
		} else {
			close(c.display.drained)
		}
		f.mu.Unlock()
	}
}

func (f *pbx) sendUpdate(ctx context.Context, c *channel, shown switchboard.Display) error {
	f.mu.Lock()
	ours, script := c.ours, watchedUpdateScript(c, shown)
	f.mu.Unlock()
	if ours {
		return f.execute(ctx, c.id, "eval", updateScript(c.id, shown))
	}
	// The channel's own thread may be playing the PBX's music, and would not run it.
	_, err := f.api(ctx, "eval", script)
	return err
}

// watchedUpdateScript leaves the PBX's own displays as the site has them.
func watchedUpdateScript(c *channel, shown switchboard.Display) string {
	before, after := "ignore_display_updates=false;update_ignore_ua=true", ""
	if c.latest.Variable("sip_user_agent") == "" {
		before += ";sip_user_agent=telefonista"
	}
	for _, name := range []string{"ignore_display_updates", "update_ignore_ua"} {
		after += name + "=" + escape(c.siteValue(name)) + ";"
	}
	return fmt.Sprintf("${uuid_setvar_multi(%[1]s %[2]s)}${uuid_display(%[1]s %[3]s|%[4]s)}${uuid_setvar_multi(%[1]s %[5]s)}",
		c.uuid, before, nameOf(shown.Name, shown), shownNumber(shown.Number), after)
}

// updateScript lifts ignore_display_updates for one display. That variable keeps
// a new bridge from telling each phone the other's number, withheld or not. The
// script runs on the channel's own thread, where the bridge's display cannot
// come between its steps. FreeSWITCH also updates no phone without a name.
func updateScript(leg switchboard.LegID, shown switchboard.Display) string {
	return fmt.Sprintf("${uuid_setvar_multi(%[1]s ignore_display_updates=false;sip_user_agent=telefonista)}"+
		"${uuid_display(%[1]s %[2]s|%[3]s)}${uuid_setvar(%[1]s ignore_display_updates true)}",
		leg, nameOf(shown.Name, shown), shownNumber(shown.Number))
}

func (*pbx) displayed(_ context.Context, c *channel, e socket.Event) {
	if e.Get("Direction") == "SEND" {
		select {
		case c.display.sent <- struct{}{}:
		default:
		}
	}
}
