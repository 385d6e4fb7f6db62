package prompts

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"telefonista/internal/speech/notice"
)

var busy = recording{notice.Portuguese, "busy"}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func write(t *testing.T, path string, content []byte) {
	t.Helper()
	must(t, os.MkdirAll(filepath.Dir(path), 0o755))
	must(t, os.WriteFile(path, content, 0o644))
}

func checkAudio(t *testing.T, dir string, r recording, want []int16) {
	t.Helper()
	got, err := readWAV(r.file(dir))
	must(t, err)
	if !slices.Equal(got, want) {
		t.Errorf("%v holds other audio: %d samples, want %d", r, len(got), len(want))
	}
}

func TestInstallRepairsOnlyWhatIsWrong(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "sounds", "telefonista")
	must(t, Install(dir, ""))
	must(t, Verify(dir))

	untouched := recording{notice.English, "accepted"}.file(dir)
	before, err := os.Stat(untouched)
	must(t, err)
	for damage, inflict := range map[string]func(path string) error{
		"no such file": os.Remove,
		"cut short":    func(path string) error { return os.Truncate(path, 100) },
		"cannot read":  func(path string) error { return os.Chmod(path, 0o600) },
	} {
		must(t, inflict(busy.file(dir)))
		if err := Verify(dir); err == nil || !strings.Contains(err.Error(), damage) || !strings.Contains(err.Error(), busy.file(dir)) {
			t.Errorf("Verify says %v, want the file's name and %q", err, damage)
		}
		must(t, Install(dir, ""))
		must(t, Verify(dir))
		checkAudio(t, dir, busy, Samples(busy.language, busy.prompt))
	}
	after, err := os.Stat(untouched)
	must(t, err)
	if !os.SameFile(before, after) {
		t.Error("a file that was right was written again")
	}
}

func TestOverrideReplacesOneRecording(t *testing.T) {
	dir, overrides, own := t.TempDir(), t.TempDir(), []int16{1, -2, 3}
	const metadata = "LIST\x03\x00\x00\x00abc\x00"
	write(t, busy.file(overrides), slices.Insert(encodeWAV(own), wavHeaderSize-chunkHeaderSize, []byte(metadata)...))
	write(t, filepath.Join(overrides, "pt", ".DS_Store"), nil)

	must(t, Install(dir, overrides))
	checkAudio(t, dir, busy, own)
	checkAudio(t, dir, recording{notice.English, busy.prompt}, Samples(notice.English, busy.prompt))

	must(t, Install(dir, ""))
	checkAudio(t, dir, busy, Samples(busy.language, busy.prompt))
}

func TestBadOverrideIsNamed(t *testing.T) {
	good := encodeWAV([]int16{1, 2, 3})
	compressed := slices.Clone(good)
	le.PutUint16(compressed[20:], 0x55)
	for _, c := range []struct {
		name    string
		content []byte
		want    string
	}{
		{"pt/busy.wav", compressed, "pt/busy.wav: the audio is 16-bit 1-channel 8000 Hz encoding 0x55; save it as PCM"},
		{"pt/busy.wav", []byte("ID3 and then an MP3"), "pt/busy.wav: not a WAV file"},
		{"pt/busy.wav", good[:len(good)-1], "pt/busy.wav: the file is cut short"},
		{"pt/busy.wav", encodeWAV(nil), "pt/busy.wav: the file holds no audio"},
		{"en/bussy.wav", good, "en/bussy.wav: the name is not"},
		{"en/busy.mp3", good, "en/busy.mp3: the name is not"},
		{"fr/busy.wav", good, `fr: "fr" is not pt or en`},
	} {
		dir, overrides := t.TempDir(), t.TempDir()
		write(t, filepath.Join(overrides, c.name), c.content)
		if err := Install(dir, overrides); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
		if written, _ := os.ReadDir(dir); len(written) > 0 {
			t.Errorf("%s: %v was written all the same", c.name, written)
		}
	}
	if err := Install(t.TempDir(), filepath.Join(t.TempDir(), "missing")); err == nil {
		t.Error("a missing directory of overrides was accepted")
	}
}

func BenchmarkInstallAgain(b *testing.B) {
	dir := b.TempDir()
	must(b, Install(dir, ""))
	for b.Loop() {
		must(b, Install(dir, ""))
	}
}
