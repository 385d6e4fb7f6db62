package esl

import (
	"context"
	"slices"
	"strings"
	"sync"

	"telefonista/esl/internal/socket"
	"telefonista/internal/calls/switchboard"
)

// visit is one stay of a channel with us. The adapter's mutex guards its fields.
type visit struct {
	// dialled and exit are where an inbound one goes if it is released.
	dialled, exit string
	way           way
	// fallback names the task that sends it on unless we claim it.
	fallback string
	// anticipated is true if its hand-back is begun before the verdict.
	anticipated bool
	// inForce has assignments that hold already, so that a hand-back can leave them out.
	inForce []string

	claiming, preparing sync.Once
	lost                bool
}

// ownVariables make a channel ours: it outlives its bridges, is written to when
// idle so that sounds can be laid over it, and tells its phone nothing by itself.
func (f *pbx) ownVariables() []string {
	return []string{
		"telefonista_owned=" + f.config.owner(), "park_after_bridge=true", "hangup_after_bridge=false", "uuid_bridge_park_on_cancel=true",
		"continue_on_fail=true", "park_after_early_bridge=true", // for a partner that ends unanswered
		"hold_hangup_xfer_exten=park:inline", // or, leaving a bridge on hold, it may take its partner down
		"force_transfer_context=" + f.config.Own("telefonista-refer"), "force_transfer_dialplan=XML", "max_session_transfers=10000",
		"send_silence_when_idle=-1", "bridge_generate_comfort_noise=-1", "hold_music=silence",
		"ignore_display_updates=true", "update_ignore_ua=true", "sip_cid_in_1xx=false",
	}
}

// claim keeps a new call from the fallback. It fails if we were too slow.
func (f *pbx) claim(ctx context.Context, id switchboard.LegID) error {
	var v *visit
	if err := f.with(id, func(c *channel) { v = c.visit }); err != nil {
		return err
	}
	v.claiming.Do(func() {
		if v.fallback == "" {
			return
		}
		var anticipating sync.WaitGroup
		if v.anticipated {
			anticipating.Go(func() { f.anticipateHandBack(ctx, id, v) })
		}
		deleted, _ := f.send(ctx, socket.Command{Line: "api sched_del " + v.fallback, Urgent: true})
		anticipating.Wait()
		if v.lost = strings.HasSuffix(deleted, " 0"); v.lost {
			_ = f.with(id, func(c *channel) {
				c.ours, c.visit = false, &visit{}
				f.listener.Handle(switchboard.Ended{On: c.on()})
			})
		}
	})
	if v.lost {
		return switchboard.ErrGone
	}
	return nil
}

// prepare readies a channel of ours to be carried, the first time that it is
// called. It leaves a watched one as it is.
func (f *pbx) prepare(ctx context.Context, id switchboard.LegID) error {
	var v *visit
	var ours bool
	if err := f.with(id, func(c *channel) { v, ours = c.visit, c.ours }); err != nil || !ours {
		return err
	}
	err := f.claim(ctx, id)
	if err == nil {
		v.preparing.Do(func() { err = f.own(ctx, id) })
	}
	return err
}

// own replaces what we set on a watched channel with what a carried one needs.
func (f *pbx) own(ctx context.Context, id switchboard.LegID) error {
	var assignments []string
	var siteKeys bool
	_ = f.with(id, func(c *channel) {
		c.visit.inForce = nil
		assignments, siteKeys = slices.Concat(f.ownVariables(), keepingDestination(c)), c.siteKeys
		if c.latest.Loopback() { // or FreeSWITCH would end it once both its halves are bridged
			assignments = append(assignments, "loopback_bowout=false")
		}
	})
	if err := f.setOnly(ctx, id, assignments...); err != nil || !siteKeys {
		return err
	}
	return f.unbindKeys(ctx, id)
}
