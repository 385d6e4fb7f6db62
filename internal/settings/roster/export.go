package roster

import (
	"encoding/csv"
	"io"
	"strings"

	"telefonista/internal/telephony"
)

// Write writes subscribers so that Read gives them back. PINs are left empty,
// and so is what they inherit.
func Write(w io.Writer, subscribers []*telephony.Subscriber) error {
	out := csv.NewWriter(w)
	cells := Columns()
	_ = out.Write(cells) // Error reports it
	for _, s := range subscribers {
		for i, c := range columns {
			cells[i] = AsText(c.cell(s))
		}
		_ = out.Write(cells)
	}
	out.Flush()
	return out.Error()
}

// WriteForSpreadsheet is Write after a byte-order mark, without which a spreadsheet would spoil the accents.
func WriteForSpreadsheet(w io.Writer, subscribers []*telephony.Subscriber) error {
	if _, err := io.WriteString(w, "\ufeff"); err != nil {
		return err
	}
	return Write(w, subscribers)
}

// AsText keeps a spreadsheet from taking a cell for a formula.
func AsText(cell string) string {
	if startsFormula(cell) {
		return "'" + cell
	}
	return cell
}

// fromText undoes AsText.
func fromText(cell string) string {
	if rest, quoted := strings.CutPrefix(cell, "'"); quoted && startsFormula(rest) {
		return rest
	}
	return cell
}

func startsFormula(cell string) bool {
	cell = strings.TrimLeft(cell, "'")
	return cell != "" && strings.ContainsRune("=+-@\t\r", rune(cell[0]))
}
