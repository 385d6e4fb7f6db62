package features

import (
	"cmp"
	"slices"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
	"telefonista/keypad"
)

// The parts of the card.
var (
	forwardingSection = Text{"Reencaminhamento", "Forwarding"}
	privacySection    = Text{"Privacidade", "Privacy"}
	inCallSection     = Text{"Em chamada", "In a call"}
	conferenceSection = Text{"Conferência", "Conference"}
	barringSection    = Text{"Barramento", "Barring"}
	remindersSection  = Text{"Lembretes", "Reminders"}
)

// card spells the services' codes with the site's own digits.
func card(all []Service, codes *keypad.Table) (sections []telephony.CardSection) {
	for _, title := range []Text{forwardingSection, privacySection, inCallSection, conferenceSection, barringSection, remindersSection} {
		sections = append(sections, telephony.CardSection{Title: notice.Phrase(title)})
	}
	for _, service := range all {
		title := notice.Phrase(cmp.Or(service.section, service.Title))
		if rows := service.cardRows(codes); rows == nil {
			continue
		} else if i := slices.IndexFunc(sections, func(s telephony.CardSection) bool { return s.Title == title }); i >= 0 {
			sections[i].Rows = append(sections[i].Rows, rows...)
		} else {
			sections = append(sections, telephony.CardSection{Title: title, Rows: rows})
		}
	}
	return sections
}

func (s Service) cardRows(codes *keypad.Table) (rows []telephony.CardRow) {
	for _, code := range s.Codes {
		if code.offCard || codes.Digits(s.function(code)) == "" {
			continue
		}
		var keys [3]string
		for action, p := range code.procedures() {
			switch spelt := (mmi.Code{Function: s.function(code), Action: action, Fields: p.Fields}); {
			case code.prefix:
				keys[mmi.Activate] = codes.FormatToDial(spelt) + "N" // #31# invokes a service too
			case p.Run == nil && p.read == nil && code.dial == nil:
				keys[action] = codes.Format(spelt) // in a call, no phone's # sends
			default:
				keys[action] = codes.FormatToDial(spelt)
			}
		}
		rows = append(rows, telephony.CardRow{
			Title: notice.Phrase(cmp.Or(code.Title, s.Title)), Activate: keys[mmi.Activate], Deactivate: keys[mmi.Deactivate], Interrogate: keys[mmi.Interrogate],
		})
		if code.dial != nil && !code.prefix && len(code.Activate.Fields) > 1 { // its short form calls what the long one stores
			short := mmi.Code{Function: s.function(code), Fields: code.Activate.Fields[:1]}
			rows = append(rows, telephony.CardRow{Title: notice.Phrase(s.Title), Activate: codes.FormatToDial(short)})
		}
	}
	return rows
}
