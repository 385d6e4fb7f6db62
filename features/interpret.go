package features

import (
	"errors"
	"strconv"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
	"telefonista/internal/telephony/numbering"
)

// Order turns a keypad code into an order.
func (s *services) Order(code mmi.Code) (telephony.Order, error) {
	declared := s.codes[code.Function]
	switch p := declared.procedure(code.Action); {
	case p.Run != nil:
		return telephony.Order{Command: keyed{declared.service, func(ch *change) telephony.Reply { return p.run(ch, code.Fields) }}}, nil
	case p.read != nil:
		f := &fields{site: s.site, code: code}
		order := p.read(f)
		return order, f.err()
	default:
		return telephony.Order{}, telephony.ErrNotAnOrder
	}
}

// Request turns a dialled number and its prefixes into a request.
func (s *services) Request(in mmi.Input) (telephony.Request, error) {
	request, codes := telephony.Request{Target: telephony.Cleaned(in.Rest)}, in.Prefixes
	if in.Code != nil {
		codes = append([]mmi.Code{*in.Code}, codes...)
	}
	for _, code := range codes {
		if dial := s.codes[code.Function].dial; dial != nil {
			f := &fields{site: s.site, code: code}
			if dial(f, &request); f.bad {
				return telephony.Request{}, f.err()
			}
		}
	}
	return request, nil
}

// Malformed returns the answer to an error of the keypad's parser, Order or Request.
func (s *services) Malformed(err error) notice.Notice {
	if bad, ok := errors.AsType[*mmi.MalformedError](err); ok && s.codes[bad.Function].dialOnly {
		return notice.Rejected
	}
	return notice.BadInput
}

// RefusedInCall tells the codes that must be dialled as a call of their own.
func (s *services) RefusedInCall(function mmi.Function) bool { return s.codes[function].dialOnly }

// gives returns the procedure of a code without fields.
func gives(command telephony.Command) *Procedure {
	return &Procedure{read: func(*fields) telephony.Order { return telephony.Order{Command: command} }}
}

// fields reads a code's fields in order, and remembers if one was bad.
type fields struct {
	site *telephony.Site
	code mmi.Code
	read int
	bad  bool
}

func (f *fields) next() string {
	f.read++
	return f.code.Field(f.read - 1)
}

func (f *fields) expect(ok bool) { f.bad = f.bad || !ok }

func (f *fields) err() error {
	if f.bad {
		return &mmi.MalformedError{Function: f.code.Function}
	}
	return nil
}

func (f *fields) integer(field string) int {
	n, err := strconv.ParseUint(field, 10, 31)
	f.expect(err == nil)
	return int(n)
}

func (f *fields) required() int { return f.integer(f.next()) }

// optional returns zero for an empty field.
func (f *fields) optional(least, most int) int {
	field := f.next()
	if field == "" {
		return 0
	}
	n := f.integer(field)
	f.expect(least <= n && n <= most)
	return n
}

func (f *fields) basic() telephony.Basic {
	return telephony.Basic(f.optional(int(telephony.AllBasics), int(telephony.Fax)))
}

func (f *fields) number() string {
	field := f.next()
	_, isNumber := numbering.Clean(field)
	f.expect(isNumber || field == "" && len(f.code.Fields) != 1)
	return field
}

func (f *fields) subscriber() Number {
	if field := f.next(); field != "" {
		return f.site.Plan.Canonical(field)
	}
	return ""
}

func (f *fields) pin(field string) telephony.Secret {
	f.expect(telephony.Secret(field).WellFormed())
	return telephony.Secret(field)
}
