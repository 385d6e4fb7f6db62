package fault

import (
	"errors"
	"strings"
	"testing"

	"telefonista/internal/speech/notice"
)

func TestWords(t *testing.T) {
	inner := New("%q é mau", "%q is bad", "x")
	for err, want := range map[error]notice.Phrase{
		New("linha %d: %v", "row %d: %v", 2, inner): {English: `row 2: "x" is bad`, Portuguese: `linha 2: "x" é mau`},
		errors.Join(inner, errors.New("plain")):     {English: "\"x\" is bad\nplain", Portuguese: "\"x\" é mau\nplain"},
		Translated(errors.New("no"), "não"):         {English: "no", Portuguese: "não"},
		Translated(inner, "não"):                    {English: `"x" is bad`, Portuguese: `"x" é mau`},
		New("%s", "%s", strings.Repeat("ç", 500)):   notice.Verbatim(strings.Repeat("ç", longestArgument) + "…"),
	} {
		if got := Words(err); got != want || err.Error() != want.English {
			t.Errorf("%v: got %+v, want %+v", err, got, want)
		}
	}
}
