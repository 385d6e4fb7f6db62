package keypad

import (
	"strings"

	"telefonista/internal/telephony/mmi"
)

// Parse reads a dialled string.
func (t *Table) Parse(dialled string) (mmi.Input, error) {
	if len(dialled) > mmi.MaxLength {
		return mmi.Input{}, mmi.ErrTooLong
	}
	var in mmi.Input
	for rest := strings.ReplaceAll(dialled, "%23", "#"); ; {
		code, after, err := t.cutCode(t.fromStars(rest))
		if err != nil {
			return mmi.Input{}, err
		}
		if code == nil {
			in.Rest = strings.TrimSuffix(rest, "#") // the phone's send key
			return in, nil
		}
		_, repeated := in.Prefix(code.Function)
		switch {
		case t.grammars[code.Function].Prefix && after != "" && !repeated:
			in.Prefixes, rest = append(in.Prefixes, *code), after
		case after == "" && t.mayEnd(in.Prefixes, *code):
			in.Code = code
			return in, nil
		default:
			return mmi.Input{}, &mmi.MalformedError{Function: code.Function}
		}
	}
}

// mayEnd tells whether code can be the last thing in a string.
func (t *Table) mayEnd(prefixes []mmi.Code, code mmi.Code) bool {
	if len(prefixes) > 0 {
		return code.Dials()
	}
	// The override alone answers an offer of consultation.
	return !t.grammars[code.Function].Prefix || code.Function == mmi.OverrideDND
}

// cutCode splits the first code from s. The code is nil if s is none of ours.
func (t *Table) cutCode(s string) (code *mmi.Code, rest string, err error) {
	action, afterAction, isCode := cutAction(s)
	if !isCode {
		return nil, s, nil
	}
	digits, afterDigits := cutDigits(afterAction)
	function, known := t.functions[opening{action, digits}]
	if !known {
		if strings.HasSuffix(s, "#") {
			function, _ = t.owner(digits)
			return nil, "", &mmi.MalformedError{Function: function}
		}
		return nil, s, nil
	}
	body, rest, closed := strings.Cut(afterDigits, "#")
	if !closed && (t.requireHash && body == "" || t.grammars[function].NeedsHash) {
		return nil, s, nil
	}
	fields, ok := splitFields(body, t.grammars[function].Forms[action])
	if !ok || !closed && t.requireHash {
		return nil, "", &mmi.MalformedError{Function: function}
	}
	return &mmi.Code{Function: function, Action: action, Fields: fields}, rest, nil
}

// splitFields reads "*a*b". A field is digits, perhaps none, or + and digits.
func splitFields(body string, takes mmi.Arity) (fields []string, ok bool) {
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
	return fields, takes.Least <= len(fields) && len(fields) <= takes.Most
}

// Complete tells whether keys pressed at dial tone are ready to be acted on:
// they end in a # that neither opens a code nor closes a prefix.
func (t *Table) Complete(keys string) bool {
	for rest := keys; strings.HasSuffix(rest, "#"); {
		if rest == mmi.Deactivate.String() || rest == mmi.Interrogate.String() {
			return false
		}
		code, after, _ := t.cutCode(rest)
		if code == nil || !t.grammars[code.Function].Prefix {
			return true
		}
		rest = after
	}
	return len(keys) > mmi.MaxLength
}

// cutAction splits the opening keys from s.
func cutAction(s string) (action mmi.Action, rest string, found bool) {
	for _, action := range []mmi.Action{mmi.Interrogate, mmi.Activate, mmi.Deactivate} {
		if rest, found := strings.CutPrefix(s, action.String()); found {
			return action, rest, true
		}
	}
	return 0, s, false
}

func isDigit(key byte) bool { return '0' <= key && key <= '9' }

// cutDigits splits s after its leading digits.
func cutDigits(s string) (digits, rest string) {
	n := 0
	for n < len(s) && isDigit(s[n]) {
		n++
	}
	return s[:n], s[n:]
}
