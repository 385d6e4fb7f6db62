package roster

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"telefonista/internal/settings/textfile"
)

// line is a row of a sheet, with its number as a spreadsheet or editor shows it.
type line struct {
	number int
	cells  []string
}

// maxTitleLines is how far down the header is looked for.
const maxTitleLines = 20

// readSheet returns the rows of a file from its header on.
func readSheet(data []byte) (lines []line, guessedEncoding bool, err error) {
	if isWorkbook(data) {
		lines, err = readWorkbook(data)
		return lines, false, err
	}
	text, guessedEncoding, err := textfile.Decode(data)
	if err != nil {
		return nil, false, err
	}
	for skipped := range maxTitleLines {
		first, rest, _ := strings.Cut(text, "\n")
		if separator, isHeader := separatorOf(first); isHeader {
			lines, err = readCSV(text, separator, skipped)
			return lines, guessedEncoding, err
		}
		text = rest
	}
	return nil, false, errNoHeader
}

var errNoHeader = errors.New("no header row with a column called number or extension")

// separatorOf finds the separator by which a line reads as a header.
func separatorOf(text string) (separator rune, isHeader bool) {
	most := 0
	for _, candidate := range ",;\t|" {
		lines, _ := readCSV(text, candidate, 0)
		if len(lines) == 1 && hasNumberColumn(lines[0].cells) && len(lines[0].cells) > most {
			separator, most = candidate, len(lines[0].cells)
		}
	}
	return separator, most > 0
}

func hasNumberColumn(cells []string) bool {
	return slices.ContainsFunc(cells, func(cell string) bool { return columnName(cell) == numberColumn })
}

func readCSV(text string, separator rune, skipped int) (lines []line, err error) {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.TrimLeadingSpace = separator, -1, separator != '\t'
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return lines, nil
		} else if bad, ok := errors.AsType[*csv.ParseError](err); ok {
			return nil, fmt.Errorf("row %d, column %d: %w", skipped+bad.StartLine, len(cells)+1, bad.Err)
		} else if err != nil {
			return nil, err
		}
		for i, cell := range cells {
			cells[i] = strings.TrimSpace(cell)
		}
		if number, _ := reader.FieldPos(0); strings.Join(cells, "") != "" {
			lines = append(lines, line{skipped + number, cells})
		}
	}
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
