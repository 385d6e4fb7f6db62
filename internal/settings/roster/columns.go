package roster

import (
	"slices"
	"strconv"
	"strings"

	"telefonista/internal/settings/textfile"
	"telefonista/internal/speech/fault"
	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/numbering"
)

type subscriber = telephony.Subscriber

// column is one field of a subscriber, as text.
type column struct {
	name  string
	read  func(site *telephony.Site, s *subscriber, cell string) error
	write func(s *subscriber) string
	// inheritance is nil for a column that can have no default.
	inheritance *inheritance
}

const (
	numberColumn    = "number"
	nameColumn      = "name"
	pinColumn       = "pin"
	screeningColumn = "screening"
)

var columns = []*column{
	field(numberColumn, func(s *subscriber) *telephony.Number { return &s.Number }, number),
	field(nameColumn, func(s *subscriber) *string { return &s.Name }, name),
	{name: pinColumn, read: readPIN, write: func(*subscriber) string { return "" }},
	field("pin_change", func(s *subscriber) *bool { return &s.PIN.MustChange }, yesNo),
	field("phones", func(s *subscriber) *[]telephony.Phone { return &s.Phones }, numbersOf(verbatim[telephony.Phone]())),
	field("site", func(s *subscriber) *string { return &s.Site }, verbatim[string]()),
	field("msn", func(s *subscriber) *[]telephony.Number { return &s.MSN }, numbersOf(number)),
	field("public_number", func(s *subscriber) *telephony.Number { return &s.PublicNumber }, optional(number)),
	inheritable("language", func(s *subscriber) *notice.Language { return &s.Language }, word[notice.Language]()),
	inheritable("zone", func(s *subscriber) *string { return &s.Zone }, verbatim[string]()),
	inheritable("services", func(s *subscriber) *telephony.Grants { return &s.Grants }, grants),
	inheritable("attendant", func(s *subscriber) *bool { return &s.Attendant }, yesNo),
	inheritable("fax_line", func(s *subscriber) *bool { return &s.FaxLine }, yesNo),
	inheritable("messages", func(s *subscriber) *bool { return &s.Messages }, yesNo),
	inheritable("tell_caller", func(s *subscriber) *telephony.TellCaller { return &s.Diversion.TellCaller }, tellCaller),
	inheritable("diversion_hide_number", func(s *subscriber) *bool { return &s.Diversion.HideNumber }, yesNo),
	inheritable("diversion_notify", func(s *subscriber) *bool { return &s.Diversion.Notify }, yesNo),
	field(screeningColumn, func(s *subscriber) *map[int]telephony.ScreeningList { return &s.Screening }, spacedLists(screening)),
	inheritable("dnd_schedule", func(s *subscriber) *telephony.Schedule { return &s.Schedules.DND }, verbatim[telephony.Schedule]()),
	inheritable("forward_schedule", func(s *subscriber) *telephony.Schedule { return &s.Schedules.Forward }, verbatim[telephony.Schedule]()),
	inheritable("forward_schedule_to", func(s *subscriber) *string { return &s.Schedules.ForwardTo }, dialled),
	inheritable("dnd_protection", func(s *subscriber) *int { return &s.DND.Protection }, optional(integer)),
	inheritable("dnd_notify", func(s *subscriber) *bool { return &s.DND.Notify }, yesNo),
	inheritable("dnd_sees_withheld", func(s *subscriber) *bool { return &s.DND.SeesWithheld }, yesNo),
	inheritable("dndo_level", func(s *subscriber) *int { return &s.Override.Level }, optional(integer)),
	inheritable("dndo_methods", func(s *subscriber) *[]telephony.OverrideMethod { return &s.Override.Methods }, listOf(word[telephony.OverrideMethod]())),
	inheritable("barring_fixed", func(s *subscriber) *telephony.PerBasic[[]int] { return &s.Fixed.Outgoing }, programs),
	inheritable("barring_fixed_incoming", func(s *subscriber) *telephony.PerBasic[[]int] { return &s.Fixed.Incoming }, programs),
	inheritable("barring_all_msn", func(s *subscriber) *bool { return &s.BarsAccess }, yesNo),
	inheritable("acr_voicemail", func(s *subscriber) *bool { return &s.AnonymousToVoicemail }, yesNo),
	inheritable("specific_recall", func(s *subscriber) *bool { return &s.SpecificRecall }, yesNo),
	inheritable("join_outside", func(s *subscriber) *bool { return &s.JoinsOutside }, yesNo),
	inheritable("mcid_unanswered", func(s *subscriber) *bool { return &s.TraceUnanswered }, yesNo),
	inheritable("cug", func(s *subscriber) *[]telephony.Membership { return &s.Groups.Memberships }, listOf(membership)),
	inheritable("cug_preferential", func(s *subscriber) **int { return &s.Groups.Preferential }, optional(groupIndex)),
	groupAccess,
	inheritable("carry", func(s *subscriber) *telephony.Choice { return &s.Carry }, choice),
	inheritable("call_notices", func(s *subscriber) *bool { return &s.CallNotices }, yesNo),
	inheritable("dnd_voicemail", func(s *subscriber) *bool { return &s.DND.Voicemail }, yesNo),
	field("diverted_calls", func(s *subscriber) *int { return &s.Ceilings.Diverted }, optional(integer)),
	field("costly_calls", func(s *subscriber) *int { return &s.Ceilings.Costly }, optional(integer)),
	field("trunk_to_trunk_minutes", func(s *subscriber) *int { return &s.Ceilings.TrunkToTrunk }, optional(integer)),
	field("missed_call_message", func(s *subscriber) *bool { return &s.MissedCalls.Message }, yesNo),
	field("missed_call_email", func(s *subscriber) *string { return &s.MissedCalls.Email }, verbatim[string]()),
	field("missed_call_webhook", func(s *subscriber) *bool { return &s.MissedCalls.Webhook }, yesNo),
}

// Columns returns the names of the file's columns.
func Columns() (names []string) {
	for _, c := range columns {
		names = append(names, c.name)
	}
	return names
}

func columnCalled(name string) *column {
	if i := slices.IndexFunc(columns, func(c *column) bool { return c.name == name }); i >= 0 {
		return columns[i]
	}
	return nil
}

// codec turns a cell into a value and back.
type codec[T any] struct {
	parse  func(site *telephony.Site, cell string) (T, error)
	format func(T) string
}

func field[T any](name string, of func(*subscriber) *T, as codec[T]) *column {
	return &column{
		name: name,
		read: func(site *telephony.Site, s *subscriber, cell string) (err error) {
			*of(s), err = as.parse(site, cell)
			return err
		},
		write: func(s *subscriber) string { return as.format(*of(s)) },
	}
}

// plain is a codec that needs no site.
func plain[T any](parse func(string) (T, error), format func(T) string) codec[T] {
	return codec[T]{func(_ *telephony.Site, cell string) (T, error) { return parse(cell) }, format}
}

func verbatim[T ~string]() codec[T] {
	return plain(func(cell string) (T, error) { return T(cell), nil }, func(value T) string { return string(value) })
}

// word is read in lower case; telephony.Site.Check knows which words are good.
func word[T ~string]() codec[T] {
	return plain(func(cell string) (T, error) { return T(strings.ToLower(cell)), nil }, verbatim[T]().format)
}

// optional lets an empty cell stand for the zero value.
func optional[T comparable](of codec[T]) codec[T] {
	var zero T
	return codec[T]{
		func(site *telephony.Site, cell string) (T, error) {
			if cell == "" {
				return zero, nil
			}
			return of.parse(site, cell)
		},
		func(value T) string {
			if value == zero {
				return ""
			}
			return of.format(value)
		},
	}
}

func listOf[T any](item codec[T]) codec[[]T] {
	return codec[[]T]{
		func(site *telephony.Site, cell string) (values []T, err error) {
			for text := range strings.FieldsSeq(cell) {
				value, err := item.parse(site, text)
				if err != nil {
					return nil, err
				}
				values = append(values, value)
			}
			return values, nil
		},
		func(values []T) string {
			texts := make([]string, len(values))
			for i, value := range values {
				texts[i] = item.format(value)
			}
			return strings.Join(texts, " ")
		},
	}
}

var (
	number = codec[telephony.Number]{readNumber, verbatim[telephony.Number]().format}
	name   = plain(func(cell string) (string, error) { return strings.Join(strings.Fields(cell), " "), nil }, verbatim[string]().format)
	yesNo  = plain(textfile.ParseBool, func(yes bool) string { return map[bool]string{true: "yes"}[yes] })

	dialled = optional(codec[string]{readDialled, verbatim[string]().format})

	integer = plain(readInteger, strconv.Itoa)

	choice = plain(func(cell string) (telephony.Choice, error) {
		yes, err := textfile.ParseBool(cell)
		if cell == "" || err != nil {
			return "", err
		}
		return map[bool]telephony.Choice{true: telephony.Yes, false: telephony.No}[yes], nil
	}, verbatim[telephony.Choice]().format)

	tellCaller = plain(func(cell string) (telephony.TellCaller, error) {
		if yes, err := textfile.ParseBool(cell); err == nil && cell != "" {
			return map[bool]telephony.TellCaller{true: telephony.TellDiverted, false: telephony.TellNothing}[yes], nil
		}
		return telephony.TellCaller(strings.ToLower(cell)), nil
	}, verbatim[telephony.TellCaller]().format)
)

// readDialled keeps a number's prefixes, so that the PBX's routes match it.
func readDialled(site *telephony.Site, cell string) (string, error) {
	_, err := readNumber(site, cell)
	digits, _ := numbering.Clean(strings.Join(strings.Fields(cell), ""))
	return digits, err
}

// spacedLists lets the numbers in lists such as 1=only:201:912 345 678 have
// spaces, as they do in the first release's exports.
func spacedLists[T any](lists codec[T]) codec[T] {
	return codec[T]{
		func(site *telephony.Site, cell string) (T, error) {
			var joined strings.Builder
			for word := range strings.FieldsSeq(cell) {
				if strings.Contains(word, "=") {
					joined.WriteByte(' ')
				}
				joined.WriteString(word)
			}
			return lists.parse(site, joined.String())
		},
		lists.format,
	}
}

func readInteger(cell string) (int, error) {
	n, err := strconv.Atoi(cell)
	if err != nil {
		return 0, fault.New("%q não é um número inteiro", "%q is not a whole number", cell)
	}
	return n, nil
}

// readPIN keeps the stored PIN for an empty cell, and never repeats the cell.
func readPIN(_ *telephony.Site, s *subscriber, cell string) error {
	if cell == "" || s.PIN.Matches(telephony.Secret(cell)) {
		return nil
	}
	pin, err := telephony.NewPIN(telephony.Secret(cell))
	err = fault.Translated(err, "um PIN tem exatamente %d algarismos", telephony.PINLength)
	if err != nil && len(cell) < telephony.PINLength {
		return fault.New("%v; se a folha de cálculo tirou um zero inicial, formate a coluna como texto e volte a escrevê-lo", "%v; if a spreadsheet dropped a leading zero, format the column as text and type it again", err)
	}
	pin.MustChange = s.PIN.MustChange
	s.PIN = pin
	return err
}
