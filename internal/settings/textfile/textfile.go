// Package textfile reads text as editors and spreadsheets really save it.
package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"
)

// MaxSize is the size of the largest file that Load reads.
const MaxSize = 50 << 20

// Load reads a file, and refuses one that is too large without reading it.
func Load(name string) ([]byte, error) {
	file, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	tooLarge := fmt.Errorf("%s is larger than %d MB", name, MaxSize>>20)
	if info, err := file.Stat(); err == nil && info.Size() > MaxSize {
		return nil, tooLarge
	}
	data, err := io.ReadAll(io.LimitReader(file, MaxSize+1))
	if len(data) > MaxSize {
		return nil, tooLarge
	}
	return data, err
}

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// Decode returns the text as composed UTF-8 with \n for line ends. What is
// neither UTF-8 nor UTF-16 is read as Windows-1252, and guessed says so.
func Decode(data []byte) (text string, guessed bool, err error) {
	from := unicode.UTF8BOM
	switch {
	case bytes.HasPrefix(data, []byte{0xff, 0xfe}), len(data) > 1 && data[0] != 0 && data[1] == 0:
		from = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case bytes.HasPrefix(data, []byte{0xfe, 0xff}), len(data) > 1 && data[0] == 0 && data[1] != 0:
		from = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case !utf8.Valid(data):
		if line, mixed := strayByte(data); mixed {
			return "", false, fmt.Errorf("line %d is not UTF-8, though other text in the file is; type its accents again", line)
		}
		from, guessed = charmap.Windows1252, true
	}
	if data, err = from.NewDecoder().Bytes(data); err != nil {
		return "", false, err
	}
	if bytes.IndexByte(data, 0) >= 0 {
		return "", false, errors.New("this is not a text file; save it as UTF-8")
	}
	return strings.TrimSuffix(lineEnds.Replace(norm.NFC.String(string(data))), "\x1a"), guessed, nil
}

// strayByte finds the first bad line of a file that has accents in UTF-8 too.
// No one encoding can read such a file.
func strayByte(data []byte) (line int, mixed bool) {
	if !bytes.ContainsFunc(data, func(r rune) bool { return r >= utf8.RuneSelf && r != utf8.RuneError }) {
		return 0, false
	}
	return 1 + slices.IndexFunc(bytes.Split(data, []byte("\n")), func(line []byte) bool { return !utf8.Valid(line) }), true
}

// ParseBool reads yes or no, in English or Portuguese. Nothing means no.
func ParseBool(word string) (bool, error) {
	switch strings.ToLower(word) {
	case "yes", "y", "true", "on", "1", "x", "sim", "s", "verdadeiro":
		return true, nil
	case "", "no", "n", "false", "off", "0", "não", "nao", "falso":
		return false, nil
	default:
		return false, fmt.Errorf("%q is not yes or no", word)
	}
}
