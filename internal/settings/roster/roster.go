// Package roster reads and writes the subscriber file. docs/subscribers.md
// describes its columns.
package roster

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"telefonista/internal/doctor/survey"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/numbering"
)

// maxErrors is how many faults of one file are reported.
const maxErrors = 20

// Roster is a subscriber file whose every cell has been checked.
type Roster struct {
	// Subscribers are the rows, each as if it were new.
	Subscribers []*telephony.Subscriber
	// Notes are things that the user should know about how the file was read.
	Notes []string
	// Actor is who imports it, for the records.
	Actor telephony.Number

	site    *telephony.Site
	columns []*column // nil for those with no heading
	rows    []line
}

// CellError is a fault in one cell.
type CellError struct {
	Row    int
	Column string
	Err    error
}

func (e *CellError) Error() string {
	return fmt.Sprintf("row %d, column %s: %v", e.Row, e.Column, e.Err)
}
func (e *CellError) Unwrap() error { return e.Err }

// Progress hears how far a long file has been checked.
type Progress func(done, all int)

const progressStep = 10_000

// Read checks a whole file.
func Read(site *telephony.Site, data []byte) (*Roster, error) {
	return ReadShowing(site, data, func(int, int) {})
}

// ReadShowing is Read with progress.
func ReadShowing(site *telephony.Site, data []byte, progress Progress) (*Roster, error) {
	lines, guessed, err := readSheet(data)
	if err != nil {
		return nil, err
	}
	r, err := check(site, lines, progress)
	if guessed && err == nil {
		r.Notes = append(r.Notes, "the file is not UTF-8, and was read as Windows-1252: check the accents in names")
	}
	return r, err
}

// FromAccounts makes a roster of a PBX's extensions. Accounts with one number
// are phones of one subscriber.
func FromAccounts(site *telephony.Site, accounts []survey.Account) (*Roster, error) {
	lines, rowOf := []line{{1, []string{numberColumn, "name", "phones"}}}, map[string]int{}
	for _, account := range accounts {
		if i, seen := rowOf[account.Number]; seen {
			lines[i].cells[2] += " " + string(account.Phone)
			continue
		}
		rowOf[account.Number] = len(lines)
		lines = append(lines, line{len(lines) + 1, []string{account.Number, telephony.CleanName(account.Name), string(account.Phone)}})
	}
	return check(site, lines, func(int, int) {})
}

func check(site *telephony.Site, lines []line, progress Progress) (*Roster, error) {
	r := &Roster{site: site, rows: lines[1:]}
	if err := r.readHeader(lines[0]); err != nil {
		return nil, err
	}
	var errs []error
	rowOf := make(map[telephony.Number]int, len(r.rows))
	for i, row := range r.rows {
		if (i+1)%progressStep == 0 {
			progress(i+1, len(r.rows))
		}
		subscriber := &telephony.Subscriber{}
		err := r.apply(row, subscriber)
		if first, twice := rowOf[subscriber.Number]; twice && err == nil {
			err = &CellError{row.number, numberColumn, fmt.Errorf("%s is in row %d too", subscriber.Number, first)}
		}
		if err != nil {
			if errs = append(errs, err); len(errs) == maxErrors {
				break
			}
		}
		rowOf[subscriber.Number] = row.number
		r.Subscribers = append(r.Subscribers, subscriber)
	}
	if errs != nil {
		return nil, errors.Join(errs...)
	}
	return r, nil
}

// readHeader refuses a column that it does not know: a misspelt barring_fixed
// would leave the trunk open.
func (r *Roster) readHeader(header line) error {
	fromFreePBX := slices.ContainsFunc(header.cells, func(cell string) bool { return slices.Contains(freePBXMarks, columnName(cell)) })
	if fromFreePBX {
		r.Notes = append(r.Notes, "this is FreePBX's export, of which only the extension and the name are taken")
	}
	for _, cell := range header.cells {
		name := columnName(cell)
		c := columnCalled(name)
		switch {
		case slices.Contains(remarks, name), fromFreePBX && name != numberColumn && name != "name":
			c = ignored
		case c == nil && cell != "":
			return &CellError{header.number, cell, errors.New("no such column")}
		case c != nil && slices.Contains(r.columns, c):
			return &CellError{header.number, cell, errors.New("the column stands twice")}
		}
		r.columns = append(r.columns, c)
	}
	return nil
}

// apply changes only what the file has a column for.
func (r *Roster) apply(row line, s *telephony.Subscriber) error {
	for i := range max(len(r.columns), len(row.cells)) {
		var cell string
		if i < len(row.cells) {
			cell = fromText(row.cells[i])
		}
		if i >= len(r.columns) || r.columns[i] == nil {
			if cell != "" {
				return &CellError{row.number, fmt.Sprint(i + 1), fmt.Errorf("%q is under no heading", cell)}
			}
		} else if err := r.columns[i].set(r.site, s, cell); err != nil {
			return &CellError{row.number, r.columns[i].name, err}
		}
	}
	if len(s.Phones) == 0 {
		s.Phones = telephony.NewSubscriber(s.Number).Phones
	}
	if fault, ok := errors.AsType[*telephony.FieldError](r.site.Check(s)); ok {
		return &CellError{row.number, fault.Field, fault.Err}
	}
	return nil
}

// Write writes subscribers so that Read gives them back. PINs are left empty,
// and so is what they inherit.
func Write(w io.Writer, subscribers []*telephony.Subscriber) error {
	out := csv.NewWriter(w)
	cells := make([]string, len(columns))
	for i, c := range columns {
		cells[i] = c.name
	}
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

// readNumber explains what spreadsheets do to numbers.
func readNumber(site *telephony.Site, cell string) (telephony.Number, error) {
	digits, isNumber := numbering.Clean(strings.Join(strings.Fields(cell), ""))
	switch {
	case cell == "":
		return "", errors.New("a number is needed")
	case spreadsheetNumber.MatchString(cell):
		return "", fmt.Errorf("a spreadsheet has rewritten %q as a quantity; format the column as text and type it again", cell)
	case !isNumber:
		return "", fmt.Errorf("%q is not a number", cell)
	default:
		return site.Plan.Canonical(digits), nil
	}
}
