package roster

import (
	"errors"
	"iter"
	"slices"
	"strings"

	"telefonista/internal/settings/textfile"
	"telefonista/internal/speech/fault"
	"telefonista/internal/telephony"
)

const (
	// maxErrors is how many faults of one file are reported.
	maxErrors = 20
	// maxTitleLines is how far down the header is looked for.
	maxTitleLines = 20
	maxColumns    = 500
	progressStep  = 10_000
)

var (
	errNoHeader = fault.New("falta uma linha de cabeçalho com uma coluna chamada número, extensão ou ramal",
		"no header row with a column called number or extension")
	errTooWide = fault.New("tem mais de %d colunas; apague as células muito à direita",
		"it has more than %d columns; delete the cells far to the right", maxColumns)
	errManyErrors = fault.New("o resto do ficheiro não foi verificado", "the rest of the file was not checked")
)

// line is a row of a sheet, with its number as a spreadsheet or editor shows it.
type line struct {
	number int
	cells  []string
}

// reader checks a file's lines as they come, and keeps only the cells that it will import.
type reader struct {
	*Roster
	maxRows  int
	progress Progress

	placeOf map[telephony.Number]place
	errs    []error
	// size counts the text of all cells, as a small workbook can repeat a long one.
	size int
}

func newReader(site *telephony.Site, maxRows int, progress Progress) *reader {
	return &reader{Roster: &Roster{site: site}, maxRows: maxRows, progress: progress, placeOf: map[telephony.Number]place{}}
}

// readSheet collects the faults of single rows, and returns one that ends the reading.
func (r *reader) readSheet(name string, lines iter.Seq2[line, error]) error {
	var head *header
	for line, err := range lines {
		at := place{name, line.number}
		switch {
		case err != nil:
			return err
		case head == nil && line.number > maxTitleLines:
			return errNoHeader
		case head == nil && !isHeader(line.cells):
			continue
		case len(line.cells) > maxColumns:
			return at.rowError(errTooWide)
		case head == nil:
			if head, err = readHeader(at, line.cells); err == nil {
				r.noteIgnored(head)
			}
		default:
			err = r.readRow(head, at, line.cells)
		}
		if err != nil {
			return err
		}
	}
	if head == nil {
		return errNoHeader
	}
	return nil
}

func (r *reader) readRow(head *header, at place, cells []string) error {
	size := 0
	for _, cell := range cells {
		size += len(cell)
	}
	switch r.size += size; {
	case size == 0:
		return nil
	case r.size > textfile.MaxSize:
		return textfile.ErrTooLarge
	case len(r.rows) == r.maxRows:
		return fault.New("o ficheiro tem mais de %d assinantes; importe-o por partes", "the file has more than %d subscribers; import it in parts", r.maxRows)
	}
	if err := r.add(head, at, cells); err != nil {
		if r.errs = append(r.errs, err); len(r.errs) == maxErrors {
			return errManyErrors
		}
	} else if r.progress != nil && len(r.rows)%progressStep == 0 {
		r.progress(len(r.rows))
	}
	return nil
}

func (r *reader) add(head *header, at place, cells []string) error {
	row, err := head.row(at, cells)
	if err != nil {
		return err
	}
	s := &telephony.Subscriber{}
	if err := r.apply(row, s); err != nil {
		return err
	}
	if first, twice := r.placeOf[s.Number]; twice {
		return at.cellError(numberColumn, fault.New("%s também está na %s", "%s is in %s too", s.Number, first.words()))
	}
	r.placeOf[s.Number] = at
	r.rows = append(r.rows, row)
	return nil
}

func (r *reader) note(portuguese, english string, args ...any) {
	if note := fault.Phrase(portuguese, english, args...); !slices.Contains(r.Notes, note) {
		r.Notes = append(r.Notes, note)
	}
}

const longestHeading = 60

func (r *reader) noteIgnored(head *header) {
	if head.fromPBX {
		r.note("isto é a exportação de outra central, da qual só se aproveitam a extensão e o nome",
			"this is another PBX's export, of which only the extension and the name are taken")
	}
	for _, heading := range head.ignored {
		if heading = fault.Shortened(heading, longestHeading); len(r.IgnoredColumns) < maxColumns && !slices.Contains(r.IgnoredColumns, heading) {
			r.IgnoredColumns = append(r.IgnoredColumns, heading)
		}
	}
}

// names is not a string, which a phrase would cut short.
type names []string

func (n names) String() string { return strings.Join(n, ", ") }

// finish takes the error that ended the reading, if any.
func (r *reader) finish(err error) (*Roster, error) {
	if err := errors.Join(append(r.errs, err)...); err != nil {
		return nil, err
	}
	// A subscriber is far larger than its row, so none is kept until the whole file is known to be good.
	for _, row := range r.rows {
		s := &telephony.Subscriber{}
		if err := r.apply(row, s); err != nil {
			return nil, err
		}
		r.Subscribers = append(r.Subscribers, s)
	}
	if r.IgnoredColumns != nil {
		r.note("estas colunas são ignoradas: %s", "these columns are ignored: %s", names(r.IgnoredColumns))
	}
	if r.IgnoredSheets != nil {
		r.note("estas folhas são ignoradas, por estarem ocultas ou não terem uma coluna de números: %s",
			"these sheets are ignored, as they are hidden or have no column of numbers: %s", names(r.IgnoredSheets))
	}
	return r.Roster, nil
}
