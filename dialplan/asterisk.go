package dialplan

import (
	"errors"
	"fmt"
	"strings"

	"telefonista/ari"
	"telefonista/internal/telephony/mmi"
)

// ForAsterisk returns the contexts for extensions.conf.
func (p Plan) ForAsterisk() (Dialplan, error) { return p.render("asterisk.conf.tmpl") }

// ForFreePBX returns them with the hooks for extensions_custom.conf.
func (p Plan) ForFreePBX() (Dialplan, error) {
	// Any other context would lead back to our own hook, for ever.
	if p.Asterisk.PBXContext != "from-internal-additional" || !p.Asterisk.IsFreePBX() {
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

// TakesBack tells whether the site's own dialplan carries the calls that need no service.
func (p Plan) TakesBack() bool { return p.Site.LeavesCalls() }

// Own is the context in which the site's dialplan takes what phones dial. For
// FreePBX it is one that has all of from-internal but our hook.
func (p Plan) Own() string {
	if p.Asterisk.IsFreePBX() {
		return "telefonista-freepbx-internal"
	}
	return p.Asterisk.PBXContext
}

// Hooks is what DYNAMIC_FEATURES becomes on a leg that may key codes: the site's own, and ours.
func (p Plan) Hooks() string {
	return "${IF(${EXISTS(${DYNAMIC_FEATURES})}?${DYNAMIC_FEATURES}#)}" + ari.DynamicFeatures(p.Site.Codes)
}

// Patterns match every number and word that a call can be sent to, and none of
// the dialplan's own extensions, such as h.
func (Plan) Patterns() []string { return []string{"_[0-9*#+]!", "_[a-zA-Z]."} }

// TakenPatterns also match the destination of a call that has none.
func (p Plan) TakenPatterns() []string { return append(p.Patterns(), "s") }

// CarriesAll tells whether every call stays in the server's Stasis application.
func (p Plan) CarriesAll() bool { return !p.ByAGI() && !p.TakesBack() }

// WayBack is an extension by which calls go back.
type WayBack struct {
	Plan
	Pattern string
}

// WayBack is for the templates.
func (p Plan) WayBack(pattern string) WayBack { return WayBack{p, pattern} }

// Identity is a function of the dialplan that holds a party's name and number.
type Identity struct{ Function, options string }

// Identity is for the templates.
func (Plan) Identity(function, options string) Identity { return Identity{function, options} }

// Field names one part of the identity, to be set.
func (i Identity) Field(name string) string { return i.Function + "(" + name + i.options + ")" }

// Abilities is the fact that says what the dialplan can do: take calls back,
// and run each of the site's two routines.
func (p Plan) Abilities() string {
	takesBack := map[bool]string{false: "0", true: "1"}[p.TakesBack()]
	return "&has=" + takesBack + "${DIALPLAN_EXISTS(telefonista-before-ring)}${DIALPLAN_EXISTS(telefonista-new-leg)}"
}

// Serve is the step that gives a call to the server. The dialplan goes on with
// the next step if there is none, and at the label pbx if the call is the PBX's own.
func (p Plan) Serve(entry string, sip bool) string {
	if !p.ByAGI() {
		return "Stasis(" + p.Asterisk.App + "," + p.facts(entry, sip) + ")"
	}
	return "Set(TELEFONISTA_NEXT=)\n" +
		" same => n,AGI(agi://" + p.AGI + "/call," + p.facts(entry, sip) + ")\n" +
		` same => n,GotoIf($["${TELEFONISTA_NEXT}" = "pbx"]?pbx)` + "\n" +
		` same => n,GotoIf($["${TELEFONISTA_NEXT}" != ""]?telefonista-carry,${EXTEN},${TELEFONISTA_NEXT})`
}

// PINCodes matches dialled strings that may hold a PIN.
func (p Plan) PINCodes() string {
	var codes []string
	for _, function := range []mmi.Function{mmi.BarOutgoing, mmi.BarIncoming, mmi.OverrideBarring, mmi.ChangePIN} {
		codes = append(codes, p.Site.Codes.Digits(function))
	}
	return "[*#](" + strings.Join(codes, "|") + ")[*]"
}

// facts is what ari.ReadArrival reads, as one query string. Encoded so, a
// caller's text has no comma with which to become another argument.
func (p Plan) facts(entry string, sip bool) string {
	facts := []string{
		"entry=" + entry, "service=${TELEFONISTA_SERVICE}", "attempt=${TELEFONISTA_ATTEMPT}",
		"transferor=${BLINDTRANSFER}", "forwarder=${FORWARDERNAME}", "presentation=${CALLERID(num-pres)}" + p.Abilities(),
	}
	if !sip {
		facts = append(facts, "origin=${TELEFONISTA_ORIGIN}", "consulting=${TRANSFERERNAME}")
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
	if sip && p.CarriesAll() {
		facts = append(facts, "contacts=${URIENCODE(${TELEFONISTA_CONTACTS} )}")
	}
	return strings.Join(facts, "&")
}
