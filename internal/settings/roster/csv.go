package roster

import (
	"encoding/csv"
	"errors"
	"io"
	"iter"
	"strconv"
	"strings"

	"telefonista/internal/settings/textfile"
	"telefonista/internal/speech/fault"
)

// longestRow bounds the cells of one row, which are all in memory at once.
const longestRow = 256 << 10

var (
	errLongRow = fault.New("tem mais de %d kB; podem ter ficado aspas por fechar", "it is longer than %d kB; a quote may have been left open", longestRow>>10)
	errQuote   = fault.New("há aspas por fechar, ou fora do sítio", "a quote is left open, or is out of place")
)

func (r *reader) readText(data []byte) error {
	text, guessed, err := textfile.Decode(data)
	if err != nil {
		return err
	} else if guessed {
		r.note("o ficheiro não está em UTF-8 e foi lido como Windows-1252: verifique os acentos nos nomes",
			"the file is not UTF-8, and was read as Windows-1252: check the accents in names")
	}
	// Some programs save a web page under the name of a workbook.
	if strings.HasPrefix(text, "<") && strings.Contains(text, "</") {
		return errNotWorkbook
	}
	for skipped := range maxTitleLines {
		first, rest, _ := strings.Cut(text, "\n")
		if separator, found := separatorOf(first); found {
			return r.readSheet("", csvLines(text, separator, skipped))
		}
		text = rest
	}
	return errNoHeader
}

// separatorOf finds the separator by which a line reads as a header.
func separatorOf(text string) (separator rune, found bool) {
	most := 0
	for _, candidate := range ",;\t|" {
		for line, err := range csvLines(text, candidate, 0) {
			if err == nil && isHeader(line.cells) && len(line.cells) > most {
				separator, most = candidate, len(line.cells)
			}
		}
	}
	return separator, most > 0
}

func csvLines(text string, separator rune, skipped int) iter.Seq2[line, error] {
	return func(yield func(line, error) bool) {
		input := &io.LimitedReader{R: strings.NewReader(text)}
		records := csv.NewReader(input)
		records.Comma, records.FieldsPerRecord, records.TrimLeadingSpace = separator, -1, separator != '\t'
		for number := skipped + 1; ; {
			input.N = longestRow
			start := records.InputOffset()
			cells, err := records.Read()
			read := text[start:records.InputOffset()]
			written := strings.TrimLeft(read, "\n")
			at := place{row: number + len(read) - len(written)}
			number += strings.Count(read, "\n")
			switch {
			case input.N == 0:
				err = at.rowError(errLongRow)
			case errors.Is(err, io.EOF):
				return
			case err != nil:
				column := strconv.Itoa(len(cells) + 1)
				if cells, err = splitTyped(written, separator); err != nil {
					err = at.cellError(column, err)
				}
			}
			if !yield(line{at.row, trimmed(cells)}, err) || err != nil {
				return
			}
		}
	}
}

// splitTyped reads a line that was typed with quotes inside a cell, as around a
// nickname. It refuses one in which a quote might hide a separator or a line end.
func splitTyped(text string, separator rune) ([]string, error) {
	text = strings.TrimSuffix(text, "\n")
	cells := strings.Split(text, string(separator))
	for i, cell := range cells {
		if strings.Count(cell, `"`)%2 != 0 || strings.Contains(cell, "\n") {
			return nil, errQuote
		}
		if cell = strings.TrimSpace(cell); strings.HasPrefix(cell, `"`) && strings.HasSuffix(cell, `"`) {
			cells[i] = strings.ReplaceAll(cell[1:len(cell)-1], `""`, `"`)
		}
	}
	return cells, nil
}

// trimmed drops the spaces around each cell, and the empty cells at the end.
func trimmed(cells []string) []string {
	used := 0
	for i, cell := range cells {
		if cells[i] = strings.TrimSpace(cell); cells[i] != "" {
			used = i + 1
		}
	}
	return cells[:used]
}
