package dialplan

import (
	"errors"
	"fmt"
	"strings"

	"telefonista/internal/ari"
	"telefonista/internal/keypad"
)

// ForAsterisk returns the contexts for extensions.conf.
func (p Plan) ForAsterisk() (Dialplan, error) { return p.render("asterisk.conf.tmpl") }

// ForFreePBX returns them with the hooks for extensions_custom.conf.
func (p Plan) ForFreePBX() (Dialplan, error) {
	// Any other context would lead back to our own hook, for ever.
	if p.Asterisk.PBXContext != "from-internal-additional" || p.Asterisk.IncomingContext != "telefonista-freepbx" {
		return Dialplan{}, errors.New("for FreePBX, set asterisk.pbx_context to from-internal-additional and asterisk.incoming_context to telefonista-freepbx")
	}
	contexts, err := p.ForAsterisk()
	hooks, hooksErr := p.render("freepbx.conf.tmpl")
	contexts.Text += hooks.Text
	return contexts, errors.Join(err, hooksErr)
}

// ARIUser returns the section for ari.conf.
func (p Plan) ARIUser() (Dialplan, error) { return p.user("ari.conf.tmpl") }

// AMIUser returns the section for manager.conf.
func (p Plan) AMIUser() (Dialplan, error) { return p.user("manager.conf.tmpl") }

func (p Plan) user(name string) (Dialplan, error) {
	if p.Asterisk.Password == "" {
		return Dialplan{}, errors.New("asterisk.password: choose one first")
	}
	var text strings.Builder
	err := templates.ExecuteTemplate(&text, name, p.Asterisk)
	return Dialplan{Text: text.String()}, err
}

// ApplicationMap returns the lines for features.conf.
func (p Plan) ApplicationMap() (Dialplan, error) {
	var text strings.Builder
	err := templates.ExecuteTemplate(&text, "features.conf.tmpl", ari.KeyHooks(p.Site.Codes))
	return Dialplan{Text: text.String()}, err
}

// ByAGI tells whether the PBX carries the calls itself.
func (p Plan) ByAGI() bool { return p.Asterisk.Interface == ari.AGI }

// Serve is the step that gives a call to the server. The dialplan goes on with
// the next step if there is none, and at the label pbx if the call is the PBX's own.
func (p Plan) Serve(entry string, sip bool) string {
	if !p.ByAGI() {
		return "Stasis(" + p.Asterisk.App + "," + p.facts(entry, sip) + ")"
	}
	return "Set(TELEFONISTA_NEXT=)\n" +
		" same => n,AGI(agi://" + p.AGI + "/call," + p.facts(entry, sip) + ")\n" +
		` same => n,GotoIf($["${TELEFONISTA_NEXT}" = "pbx"]?pbx)` + "\n" +
		` same => n,GotoIf($["${TELEFONISTA_NEXT}" != ""]?telefonista-carry,call,${TELEFONISTA_NEXT})`
}

// PINCodes matches dialled strings that may hold a PIN.
func (p Plan) PINCodes() string {
	var codes []string
	for _, function := range []keypad.Function{keypad.BarOutgoing, keypad.BarIncoming, keypad.OverrideBarring, keypad.ChangePIN} {
		codes = append(codes, p.Site.Codes.Digits(function))
	}
	return "[*#](" + strings.Join(codes, "|") + ")[*]"
}

// facts is what ari.ReadArrival reads, as one query string. Encoded so, a
// caller's text has no comma with which to become another argument.
func (p Plan) facts(entry string, sip bool) string {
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
		for nth := range p.Site.Limits.Diversions + 1 {
			header("diversion", "Diversion", nth+1)
			header("history", "History-Info", nth+1)
		}
	}
	if sip && !p.ByAGI() {
		facts = append(facts, "contacts=${URIENCODE(${TELEFONISTA_CONTACTS} )}")
	}
	return strings.Join(facts, "&")
}
