// Package roster reads and writes the subscriber file. docs/subscribers.md
// describes its columns.
package roster

import (
	"errors"

	"telefonista/internal/doctor/survey"
	"telefonista/internal/speech/fault"
	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// The most subscribers in one file. The server takes fewer than a command, as
// it shares its memory with calls.
const (
	MaxRows         = 100_000
	MaxRowsInServer = 10_000
)

// Roster is a subscriber file whose every cell has been checked.
type Roster struct {
	// Subscribers are the rows, each as if it were new.
	Subscribers []*telephony.Subscriber
	// IgnoredColumns and IgnoredSheets were left out. Notes names them too.
	IgnoredColumns, IgnoredSheets []string
	// Notes are things that the user should know about how the file was read.
	Notes []notice.Phrase
	// Actor is who imports it, for the records.
	Actor telephony.Number

	site *telephony.Site
	rows []row
}

// place is where a row is. The sheet has no name in a text file.
type place struct {
	sheet string
	row   int
}

func (p place) words() notice.Phrase {
	if p.sheet == "" {
		return fault.Phrase("linha %d", "row %d", p.row)
	}
	return fault.Phrase("folha %s, linha %d", "sheet %s, row %d", p.sheet, p.row)
}

func (p place) rowError(err error) error { return fault.New("%s: %v", "%s: %v", p.words(), err) }

func (p place) cellError(column string, err error) error {
	return fault.New("%s, coluna %s: %v", "%s, column %s: %v", p.words(), column, err)
}

// Progress hears how many rows of a long file have been checked.
type Progress func(rows int)

// Read checks a whole file. fault.Words says its errors in each language.
func Read(site *telephony.Site, data []byte) (*Roster, error) {
	return ReadUpTo(site, data, MaxRows, nil)
}

// ReadUpTo is Read with a limit on the subscribers, and with progress unless that is nil.
func ReadUpTo(site *telephony.Site, data []byte, maxRows int, progress Progress) (*Roster, error) {
	r := newReader(site, maxRows, progress)
	if isWorkbook(data) {
		return r.finish(r.readWorkbook(data))
	}
	return r.finish(r.readText(data))
}

// FromAccounts makes a roster of a PBX's extensions. Accounts with one number
// are phones of one subscriber.
func FromAccounts(site *telephony.Site, accounts []survey.Account) (*Roster, error) {
	rows, rowOf := [][]string{{numberColumn, nameColumn, "phones"}}, map[string]int{}
	for _, account := range accounts {
		if i, seen := rowOf[account.Number]; seen {
			rows[i][2] += "," + string(account.Phone)
			continue
		}
		rowOf[account.Number] = len(rows)
		rows = append(rows, []string{account.Number, telephony.CleanName(account.Name), string(account.Phone)})
	}
	r := newReader(site, MaxRows, nil)
	return r.finish(r.readSheet("", func(yield func(line, error) bool) {
		for i, cells := range rows {
			if !yield(line{i + 1, cells}, nil) {
				return
			}
		}
	}))
}

// apply changes only what the row's sheet has a column for.
func (r *Roster) apply(row row, s *telephony.Subscriber) error {
	for _, c := range row.columns {
		if err := c.take(r.site, s, row.text(c)); err != nil {
			return row.cellError(c.name, err)
		}
	}
	if len(s.Phones) == 0 {
		s.Phones = telephony.NewSubscriber(s.Number).Phones
	}
	if bad, ok := errors.AsType[*telephony.FieldError](r.site.Check(s)); ok {
		return row.cellError(bad.Field, bad.Err)
	}
	return nil
}
