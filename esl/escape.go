package esl

import (
	"fmt"
	"strings"
	"unicode"

	"telefonista/internal/telephony"
)

// escape is the one way by which a name or a number enters a command.
//
// FreeSWITCH splits commands at line feeds, commas, semicolons and bars, strips
// quotes, and runs ${…} wherever it finds it. It percent-decodes a name as it
// puts it into a SIP header, after all that. So everything but letters, digits
// and a few marks is encoded, and what could end that header is left out.
func escape(text string) string {
	var escaped strings.Builder
	for _, r := range telephony.CleanName(text) {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune(" *#+._-", r) {
			escaped.WriteRune(r)
			continue
		}
		for _, b := range []byte(string(r)) {
			fmt.Fprintf(&escaped, "%%%02X", b)
		}
	}
	return escaped.String()
}

// isWord tells whether a text can be an argument as it is.
func isWord(text string) bool {
	return text != "" && escape(text) == text && !strings.Contains(text, " ") && text[0] != '-'
}

// shownNumber is never empty, or FreeSWITCH would show one of its own choice.
func shownNumber(number telephony.Number) string {
	if !isWord(string(number)) {
		return "anonymous"
	}
	return string(number)
}
