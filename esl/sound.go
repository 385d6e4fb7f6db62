package esl

import (
	"context"
	"strings"

	"telefonista/esl/internal/socket"
	"telefonista/internal/calls/switchboard"
	"telefonista/internal/speech/prompts"
)

// soundTag starts a sound's file name, so that its end can be told from another's.
const soundTag = "{telefonista="

// Play lays a sound over whatever is written to a channel, which in a park is
// silence. So it goes on while the channel moves.
func (f *pbx) Play(ctx context.Context, leg switchboard.LegID, sound switchboard.Sound) error {
	if err := f.prepare(ctx, leg); err != nil {
		return err
	}
	flags := "m"
	if sound.Music {
		flags = "ml"
	}
	return f.on(ctx, leg, "uuid_displace", "start", f.fileOf(sound), "0", flags)
}

// Stop ends a sound, if it has not just ended by itself.
func (f *pbx) Stop(ctx context.Context, leg switchboard.LegID, sound switchboard.Sound) error {
	_, err := f.api(ctx, "uuid_displace", f.uuidOf(leg), "stop", f.fileOf(sound))
	if socket.IsRefusal(err) {
		return nil
	}
	return err
}

func (f *pbx) fileOf(sound switchboard.Sound) string {
	if sound.Music {
		return "'" + f.config.Music + "'"
	}
	files := make([]string, len(sound.Prompts))
	for i, prompt := range sound.Prompts {
		files[i] = prompts.Path(f.prompts, sound.Language, prompt) + ".wav"
	}
	file := files[0]
	// A list has a quarter of a second before each file, in which a new display
	// can disturb the audio without costing a word.
	if len(files) > 1 || !sound.Prompts[0].IsTone() {
		file = "file_string://" + strings.Join(files, "!")
	}
	return "'" + soundTag + string(sound.ID) + "}" + file + "'"
}

func (f *pbx) played(_ context.Context, c *channel, e socket.Event) {
	if rest, ours := strings.CutPrefix(e.Get("Media-Bug-Target"), soundTag); ours {
		id, _, _ := strings.Cut(rest, "}")
		f.listener.Handle(switchboard.Played{On: c.on(), Sound: switchboard.SoundID(id)})
	}
}
