package dialplan

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"telefonista/internal/ari"
	"telefonista/internal/features"
	"telefonista/internal/keypad"
)

// Asterisk writes the contexts for extensions.conf.
func Asterisk(w io.Writer, site *features.Site, config ari.Config, fallback Fallback) error {
	common, err := newPlan(site, fallback)
	if err != nil {
		return err
	}
	return templates.ExecuteTemplate(w, "asterisk.conf.tmpl", asteriskPlan{common, config, site})
}

// ARIUser writes the section for ari.conf.
func ARIUser(w io.Writer, config ari.Config) error {
	if config.Password == "" {
		return errors.New("asterisk.password: choose one first")
	}
	return templates.ExecuteTemplate(w, "ari.conf.tmpl", config)
}

type asteriskPlan struct {
	plan
	ari.Config
	site *features.Site
}

// PINCodes matches dialled strings that may hold a PIN.
func (p asteriskPlan) PINCodes() string {
	var codes []string
	for _, function := range []keypad.Function{keypad.BarOutgoing, keypad.BarIncoming, keypad.OverrideBarring, keypad.ChangePIN} {
		codes = append(codes, p.site.Codes.Digits(function))
	}
	return "[*#](" + strings.Join(codes, "|") + ")[*]"
}

// Facts is what ari.ReadArrival reads, as one query string. Encoded so, a
// caller's text has no comma with which to become another argument.
func (p asteriskPlan) Facts(entry string, sip bool) string {
	facts := []string{
		"entry=" + entry, "service=${TELEFONISTA_SERVICE}", "attempt=${TELEFONISTA_ATTEMPT}",
		"transferor=${BLINDTRANSFER}", "forwarder=${FORWARDERNAME}", "presentation=${CALLERID(num-pres)}",
	}
	header := func(key, name string, nth int) {
		facts = append(facts, fmt.Sprintf("%s=${URIENCODE(${PJSIP_HEADER(read,%s,%d)} )}", key, name, nth))
	}
	if sip {
		facts = append(facts, "video=${CHANNEL(videonativeformat)}")
		header("privacy", "Privacy", 1)
		header("rpid", "Remote-Party-ID", 1)
		header("from", "From", 1)
	}
	if sip && entry != "phone" {
		// History-Info has one entry more than there were diversions.
		for nth := range p.site.Limits.Diversions + 1 {
			header("diversion", "Diversion", nth+1)
			header("history", "History-Info", nth+1)
		}
	}
	return strings.Join(facts, "&")
}
