package keypad

import (
	"errors"
	"slices"
	"strings"
)

// MaxLength is the longest string that Parse reads.
const MaxLength = 128

// ErrTooLong is returned for a string of more than MaxLength characters.
var ErrTooLong = errors.New("the dialled string is too long")

// MalformedError is a known code with bad fields, or an unknown code that ends
// in #. It leaves out the string, which may hold a PIN.
type MalformedError struct {
	Function Function // empty for an unknown code
}

func (e *MalformedError) Error() string {
	if e.Function == "" {
		return "unknown service code"
	}
	return "malformed " + string(e.Function) + " code"
}

// Input is a dialled string taken apart: prefixes, then either a code or
// something to call.
type Input struct {
	Prefixes []Code
	Code     *Code
	// Rest is a number, or a string of the PBX's own such as *97.
	Rest string
}

// Prefix returns the prefix with the given function, if it was dialled.
func (in Input) Prefix(function Function) (Code, bool) {
	i := slices.IndexFunc(in.Prefixes, func(c Code) bool { return c.Function == function })
	if i < 0 {
		return Code{}, false
	}
	return in.Prefixes[i], true
}

// IsPlain tells whether no code of ours was dialled.
func (in Input) IsPlain() bool { return in.Code == nil && len(in.Prefixes) == 0 }

// IsForeign tells whether the string is the PBX's own: no code of ours, and no
// number even without the separators that a PBX ignores.
func (in Input) IsForeign() bool {
	rest := strings.TrimLeft(in.Rest, " -.()")
	return in.IsPlain() && (rest == "" || rest[0] != '+' && !isDigit(rest[0]))
}

// Parse reads a dialled string.
func (t *Table) Parse(dialled string) (Input, error) {
	if len(dialled) > MaxLength {
		return Input{}, ErrTooLong
	}
	var in Input
	for rest := strings.ReplaceAll(dialled, "%23", "#"); ; {
		code, after, err := t.cutCode(rest)
		if err != nil {
			return Input{}, err
		}
		if code == nil {
			in.Rest = strings.TrimSuffix(rest, "#") // the phone's send key
			return in, nil
		}
		_, repeated := in.Prefix(code.Function)
		switch {
		case grammars[code.Function].prefix && after != "" && !repeated:
			in.Prefixes, rest = append(in.Prefixes, *code), after
		case after == "" && mayEnd(in.Prefixes, *code):
			in.Code = code
			return in, nil
		default:
			return Input{}, &MalformedError{code.Function}
		}
	}
}

// mayEnd tells whether code can be the last thing in a string.
func mayEnd(prefixes []Code, code Code) bool {
	if len(prefixes) > 0 {
		return code.DialsAbbreviated()
	}
	// The override alone answers an offer of consultation.
	return !grammars[code.Function].prefix || code.Function == OverrideDND
}

// DialsAbbreviated tells whether the code calls an abbreviated number: *19*y#.
func (c Code) DialsAbbreviated() bool {
	return c.Function == Abbreviated && c.Action == Activate && len(c.Fields) == 1
}

// cutCode splits the first code from s. The code is nil if s is none of ours.
func (t *Table) cutCode(s string) (code *Code, rest string, err error) {
	action, afterAction, isCode := cutAction(s)
	if !isCode {
		return nil, s, nil
	}
	digits, afterDigits := cutDigits(afterAction)
	function, known := t.functions[opening{action, digits}]
	if !known {
		if strings.HasSuffix(s, "#") {
			function, _ = t.owner(digits)
			return nil, "", &MalformedError{function}
		}
		return nil, s, nil
	}
	body, rest, closed := strings.Cut(afterDigits, "#")
	if !closed && t.requireHash && body == "" {
		return nil, s, nil
	}
	fields, ok := splitFields(body, grammars[function].forms[action])
	if !ok || !closed && t.requireHash {
		return nil, "", &MalformedError{function}
	}
	return &Code{Function: function, Action: action, Fields: fields}, rest, nil
}

// splitFields reads "*a*b". A field is digits, perhaps none, or + and digits.
func splitFields(body string, takes arity) (fields []string, ok bool) {
	if body != "" {
		if body[0] != '*' {
			return nil, false
		}
		fields = strings.Split(body[1:], "*")
	}
	for _, field := range fields {
		if _, rest := cutDigits(strings.TrimPrefix(field, "+")); rest != "" || field == "+" {
			return nil, false
		}
	}
	return fields, takes.least <= len(fields) && len(fields) <= takes.most
}

// Complete tells whether keys pressed at dial tone are ready to be acted on:
// they end in a # that neither opens a code nor closes a prefix.
func (t *Table) Complete(keys string) bool {
	for rest := keys; strings.HasSuffix(rest, "#"); {
		if rest == Deactivate.String() || rest == Interrogate.String() {
			return false
		}
		code, after, _ := t.cutCode(rest)
		if code == nil || !grammars[code.Function].prefix {
			return true
		}
		rest = after
	}
	return len(keys) > MaxLength
}
