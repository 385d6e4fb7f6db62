package roster

import (
	"maps"
	"slices"

	"telefonista/internal/telephony"
)

// Cell is one column of one subscriber.
type Cell struct {
	Column, Text string
	// Inherited is the default that stands in for an empty Text.
	Inherited string
}

// Cells returns a subscriber's row, without the number.
func Cells(s *telephony.Subscriber) (cells []Cell) {
	for _, c := range columns[1:] {
		cell := Cell{Column: c.name, Text: c.cell(s)}
		if c.isInherited(s) {
			cell.Inherited = c.write(s)
		}
		cells = append(cells, cell)
	}
	return cells
}

// Edit changes some columns of a subscriber as an import would. It checks the
// others too, and puts their numbers into canonical form. An error is a
// *telephony.FieldError.
func Edit(site *telephony.Site, s *telephony.Subscriber, cells map[string]string) error {
	*s = *Own(s)
	if err := checkOptOuts(s); err != nil {
		return &telephony.FieldError{Field: "opt_out", Err: err}
	}
	if len(s.Phones) == 0 {
		s.Phones = telephony.NewSubscriber(s.Number).Phones
	}
	if err := site.Check(s); err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(cells)) {
		if columnCalled(name) == nil || name == numberColumn {
			return &telephony.FieldError{Field: name, Err: errNoSuchColumn}
		}
	}
	for _, c := range columns[1:] {
		cell, given := cells[c.name]
		if !given {
			cell = c.cell(s)
		}
		if err := c.set(site, s, cell); err != nil {
			return &telephony.FieldError{Field: c.name, Err: err}
		}
	}
	if len(s.Phones) == 0 {
		s.Phones = telephony.NewSubscriber(s.Number).Phones
	}
	return site.Check(s)
}
