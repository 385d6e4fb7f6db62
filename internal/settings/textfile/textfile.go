// Package textfile reads text as editors and spreadsheets really save it.
package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"

	"telefonista/internal/speech/fault"
)

// MaxSize is the size of the largest file that is read.
const MaxSize = 16 << 20

// ErrTooLarge is returned for a file that is larger than MaxSize.
var ErrTooLarge = fault.New("o ficheiro tem mais de %d MB", "the file is larger than %d MB", MaxSize>>20)

// Load reads a file by its name.
func Load(name string) ([]byte, error) {
	file, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := ReadAll(file)
	if errors.Is(err, ErrTooLarge) {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return data, err
}

// ReadAll stops as soon as a file proves too large.
func ReadAll(file io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(file, MaxSize+1))
	if len(data) > MaxSize {
		return nil, ErrTooLarge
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
			return "", false, fault.New("a linha %d não está em UTF-8, ao contrário do resto do ficheiro; volte a escrever os seus acentos", "line %d is not UTF-8, though other text in the file is; type its accents again", line)
		}
		from, guessed = charmap.Windows1252, true
	}
	if data, err = from.NewDecoder().Bytes(data); err != nil {
		return "", false, err
	}
	if bytes.IndexByte(data, 0) >= 0 {
		return "", false, fault.New("isto não é um ficheiro de texto; guarde-o como UTF-8", "this is not a text file; save it as UTF-8")
	}
	return strings.TrimSuffix(lineEnds.Replace(norm.NFC.String(string(data))), "\x1a"), guessed, nil
}

// strayByte finds the first bad line of a file that has accents in UTF-8 too.
// No one encoding can read such a file.
func strayByte(data []byte) (line int, mixed bool) {
	if !bytes.ContainsFunc(data, func(r rune) bool { return r >= utf8.RuneSelf && r != utf8.RuneError }) {
		return 0, false
	}
	for text := range bytes.Lines(data) {
		if line++; !utf8.Valid(text) {
			break
		}
	}
	return line, true
}

// ParseBool reads yes or no, in English or Portuguese. Nothing means no.
func ParseBool(word string) (bool, error) {
	switch strings.ToLower(word) {
	case "yes", "y", "true", "on", "1", "x", "sim", "s", "verdadeiro":
		return true, nil
	case "", "no", "n", "false", "off", "0", "não", "nao", "falso":
		return false, nil
	default:
		return false, fault.New("%q não é sim nem não", "%q is not yes or no", word)
	}
}
