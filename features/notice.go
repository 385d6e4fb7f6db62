package features

import (
	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/numbering"
)

// Notice is a text for a phone's display, with the speech that goes with it.
type Notice struct{ notice notice.Notice }

// The standard answers, which are spoken too.
var (
	Accepted    = Notice{notice.Accepted}    // FACILIDADE ACEITE
	Rejected    = Notice{notice.Rejected}    // FACILIDADE REJEITADA
	Active      = Notice{notice.Active}      // FACILIDADE ATIVA
	Deactivated = Notice{notice.Deactivated} // FACILIDADE DESATIVADA
	Inactive    = Notice{notice.Inactive}    // INATIVO
	BadInput    = Notice{notice.BadInput}    // ENTRADA INCORRETA
)

// NewNotice returns a notice of the service's own. It is for package variables
// only. Its speech is the site's recording of that name, which is spelt like
// that of an added service; until there is one, it is silent. It panics on a bad
// name, or one that is taken.
func NewNotice(name string, text Text) Notice {
	if err := checkAddedName(name); err != nil {
		panic("features.NewNotice: " + err.Error())
	}
	return Notice{notice.Plain(notice.Prompt(name), telephony.CleanName(text.Portuguese), telephony.CleanName(text.English))}
}

// WithNumber returns the notice followed by a number, which is shown and spoken.
// What is no number is left out.
func (n Notice) WithNumber(number string) Notice {
	if digits, isNumber := numbering.Clean(number); isNumber {
		n.notice = n.notice.WithNumber(digits)
	}
	return n
}
