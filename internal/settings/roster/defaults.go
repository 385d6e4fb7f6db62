package roster

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"telefonista/internal/telephony"
)

// callWaiting is no column of the file, but takes a default as they do.
var callWaiting = &column{
	name: "call_waiting",
	read: func(site *telephony.Site, s *subscriber, cell string) error {
		active, err := choice.parse(site, cell)
		s.CallWaiting, s.WaitingOff = active == telephony.Yes, active == telephony.No
		return err
	},
	write: func(s *subscriber) string {
		switch {
		case s.CallWaiting:
			return string(telephony.Yes)
		case s.WaitingOff:
			return string(telephony.No)
		default:
			return ""
		}
	},
	inheritance: &inheritance{
		isEmpty: func(s *subscriber) bool { return !s.CallWaiting && !s.WaitingOff },
		copy:    func(to, from *subscriber) { to.CallWaiting, to.WaitingOff = from.CallWaiting, from.WaitingOff },
	},
}

// defaultable has what can have a default, by name.
var defaultable = func() map[telephony.Column]*column {
	byName := map[telephony.Column]*column{}
	for _, c := range slices.Concat(columns, []*column{callWaiting}) {
		if c.inheritance != nil {
			byName[telephony.Column(c.name)] = c
		}
	}
	return byName
}()

var (
	forwardSchedule = defaultable["forward_schedule"]
	forwardTarget   = defaultable["forward_schedule_to"]
	// partOf names the column without which another is not inherited.
	partOf = map[*column]*column{forwardTarget: forwardSchedule, defaultable["cug_preferential"]: defaultable["cug"]}
)

// Defaults are a site's values for subscribers who have none of their own.
type Defaults struct {
	values subscriber
	// columns are those that have a value, each after the one that it is part of.
	columns []*column
	// forwardee is the subscriber to whom the default schedule forwards.
	forwardee telephony.Number
}

// sampleNumber lets the defaults be checked as a subscriber.
const sampleNumber = "100000"

// ReadDefaults checks cells by their columns' names. Each error is a
// *telephony.FieldError.
func ReadDefaults(site *telephony.Site, cells map[telephony.Column]string) (*Defaults, []error) {
	d := &Defaults{values: *telephony.NewSubscriber(sampleNumber)}
	var errs []error
	for _, name := range slices.Sorted(maps.Keys(cells)) {
		if err := d.read(site, name, cells[name]); err != nil {
			errs = append(errs, &telephony.FieldError{Field: string(name), Err: err})
		}
	}
	if errs != nil {
		return nil, errs
	} else if err := site.Check(&d.values); err != nil {
		return nil, []error{err}
	}
	d.forwardee = site.Plan.Canonical(d.values.Schedules.ForwardTo)
	return d, nil
}

func (d *Defaults) read(site *telephony.Site, name telephony.Column, cell string) error {
	c := defaultable[name]
	switch {
	case c == nil && columnCalled(string(name)) != nil:
		return errors.New("this column belongs to one subscriber, and can have no default")
	case c == nil:
		return errors.New("unknown key; the keys are the columns of the subscriber file, and call_waiting")
	}
	if err := c.set(site, &d.values, cell); err != nil || c.inheritance.isEmpty(&d.values) {
		return err
	}
	if whole := partOf[c]; whole != nil && !slices.Contains(d.columns, whole) {
		return fmt.Errorf("needs a default for %s too", whole.name)
	}
	d.columns = append(d.columns, c)
	return nil
}

// Fill gives a stored subscriber the defaults that it inherits. Lists among
// them are shared, so they may be replaced but not changed in place.
func (d *Defaults) Fill(s *telephony.Subscriber) {
	for _, c := range d.columns {
		if d.applies(c, s) {
			c.inheritance.copy(s, &d.values)
			s.Inherited = append(slices.Grow(s.Inherited, len(d.columns)-len(s.Inherited)), telephony.Column(c.name))
		}
	}
}

func (d *Defaults) applies(c *column, s *subscriber) bool {
	switch {
	case !c.inheritance.isEmpty(s) || c.isOptedOut(s):
		return false
	case partOf[c] != nil:
		return partOf[c].isInherited(s)
	case c == forwardSchedule && forwardTarget.inheritance.isEmpty(s):
		// A schedule needs a target, and one that is somebody else.
		return !forwardTarget.isOptedOut(s) && !s.Owns(d.forwardee)
	default:
		return true
	}
}

// Edit shows edit the stored subscribers with their defaults, and takes those
// out again afterwards. What edit has changed becomes the subscriber's own.
func (d *Defaults) Edit(subscribers []*telephony.Subscriber, edit func([]*telephony.Subscriber) ([]telephony.Record, error)) ([]telephony.Record, error) {
	before := make(map[*subscriber]subscriber, len(subscribers))
	for _, s := range subscribers {
		if s != nil {
			d.Fill(s)
			before[s] = *s
		}
	}
	records, err := edit(subscribers)
	if err != nil {
		return nil, err
	}
	for _, s := range subscribers {
		if s == nil {
			continue
		}
		if was, inPlace := before[s]; inPlace {
			d.optOutOfEmptied(s, &was)
		}
		d.keepChanged(s, records)
		*s = *Own(s)
	}
	return records, nil
}

// optOutOfEmptied keeps a default from returning to what a subscriber has just cleared.
func (d *Defaults) optOutOfEmptied(s, was *subscriber) {
	for _, c := range d.columns {
		if c.canOptOut() && c.inheritance.isEmpty(s) && !c.inheritance.isEmpty(was) {
			c.setOptOut(s, true)
		}
	}
}

// keepChanged strikes from Inherited what the subscriber has now chosen.
func (d *Defaults) keepChanged(s *subscriber, records []telephony.Record) {
	for _, c := range d.columns {
		if !c.isInherited(s) {
			continue
		}
		// Switching call waiting to what the default has is a choice too, which only its record shows.
		switched := c == callWaiting && slices.ContainsFunc(records, func(r telephony.Record) bool { return r.Subscriber == s.Number && r.Service == telephony.CW })
		if switched || c.write(s) != c.write(&d.values) || partOf[c] != nil && !partOf[c].isInherited(s) {
			s.Inherited = slices.DeleteFunc(s.Inherited, func(name telephony.Column) bool { return string(name) == c.name })
		}
	}
}
