package ari

import (
	"context"
	"net/http"
	"strings"
	"time"

	"telefonista/ari/internal/rest"
	"telefonista/internal/calls/switchboard"
	"telefonista/internal/speech/prompts"
	"telefonista/internal/telephony"
)

// Play plays on the channel itself, which takes it out of any conversation, or
// for a mixed sound on a second channel that whispers into it.
func (a *pbx) Play(ctx context.Context, leg switchboard.LegID, sound switchboard.Sound) error {
	if err := a.leaveDialling(ctx, leg); err != nil {
		return err
	}
	if sound.Music {
		return gone(a.client.Post(ctx, rest.Path("channels", leg, "moh"), nil))
	}
	target := string(leg)
	if sound.Mixed {
		target = whisperID(leg, sound)
		snoop := rest.Query("snoopId", target, "app", a.config.App, "whisper", "out")
		if err := a.create(ctx, target, rest.Request{Method: http.MethodPost, Path: rest.Path("channels", leg, "snoop"), Query: snoop}); err != nil {
			return err
		}
	}
	media := make([]string, len(sound.Prompts))
	for i, prompt := range sound.Prompts {
		media[i] = "sound:" + prompts.Path(a.prompts, sound.Language, prompt)
	}
	return gone(a.client.Post(ctx, rest.Path("channels", target, "play", string(sound.ID)), rest.Query("media", strings.Join(media, ","))))
}

// Stop ends a sound.
func (a *pbx) Stop(ctx context.Context, leg switchboard.LegID, sound switchboard.Sound) error {
	switch {
	case sound.Music:
		return gone(a.client.Delete(ctx, rest.Path("channels", leg, "moh"), nil))
	case sound.Mixed:
		return a.Hangup(ctx, switchboard.LegID(whisperID(leg, sound)), telephony.CauseNormal)
	}
	// A playback cannot be stopped in the instant that it starts a file.
	for tries := 5; ; tries-- {
		err := a.client.Delete(ctx, rest.Path("playbacks", sound.ID), nil)
		if tries == 0 || !rest.HasStatus(err, http.StatusInternalServerError, http.StatusConflict) {
			return gone(err)
		}
		time.Sleep(2 * time.Millisecond)
	}
}

// whisperID carries the leg, so that the end of the sound can be reported on it.
func whisperID(leg switchboard.LegID, sound switchboard.Sound) string {
	return string(sound.ID) + "~" + string(leg)
}

func (a *pbx) played(ctx context.Context, e *event) switchboard.Event {
	leg := strings.TrimPrefix(e.Playback.TargetURI, "channel:")
	if _, spied, isWhisper := strings.Cut(leg, "~"); isWhisper {
		// If this fails, the whisper still ends with its leg.
		go a.Hangup(ctx, switchboard.LegID(leg), telephony.CauseNormal) //nolint:errcheck // see above
		leg = spied
	}
	return switchboard.Played{
		On: switchboard.On{Leg: switchboard.LegID(leg)}, Sound: switchboard.SoundID(e.Playback.ID),
		Failed: e.Playback.State == "failed",
	}
}
