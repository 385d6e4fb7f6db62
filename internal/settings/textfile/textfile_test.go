package textfile

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestDecode(t *testing.T) {
	for name, saved := range map[string]string{
		"UTF-8":                 "201,João\n",
		"with a BOM and CRLF":   "\ufeff201,João\r\n",
		"decomposed, with CR":   "201,Joa\u0303o\r",
		"Windows-1252":          "201,Jo\xe3o\r\n\x1a",
		"UTF-16 with a BOM":     "\xff\xfe2\x000\x001\x00,\x00J\x00o\x00\xe3\x00o\x00\n\x00",
		"big-endian, with none": "\x002\x000\x001\x00,\x00J\x00o\x00\xe3\x00o\x00\n",
	} {
		text, guessed, err := Decode([]byte(saved))
		if text != "201,João\n" || guessed != (name == "Windows-1252") || err != nil {
			t.Errorf("%s: got %q, guessed %t, error %v", name, text, guessed, err)
		}
	}
}

func TestDecodeRefuses(t *testing.T) {
	for saved, why := range map[string]string{"201,João\n202,Concei\xe7\xe3o\n": "line 2", "PK\x03\x04\x00\x00": "not a text file"} {
		if _, _, err := Decode([]byte(saved)); err == nil || !strings.Contains(err.Error(), why) {
			t.Errorf("%q: got %v, want %s", saved, err, why)
		}
	}
}

func TestLoadRefusesALargeFile(t *testing.T) {
	name := filepath.Join(t.TempDir(), "large.csv")
	if err := os.WriteFile(name, nil, 0o600); err != nil {
		t.Fatal(err)
	} else if err := os.Truncate(name, MaxSize+1); err != nil {
		t.Fatal(err)
	}
	if _, err := Load(name); err == nil || !strings.Contains(err.Error(), "larger than 16 MB") {
		t.Errorf("got %v", err)
	}
}
