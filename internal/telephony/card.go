package telephony

import "telefonista/internal/speech/notice"

// CardSection is one part of the card of keypad codes.
type CardSection struct {
	Title notice.Phrase
	Rows  []CardRow
}

// CardRow spells one code with the site's digits. An action that it lacks is empty.
type CardRow struct {
	Title                             notice.Phrase
	Activate, Deactivate, Interrogate string
}
