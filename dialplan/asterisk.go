package dialplan

import (
	"errors"
	"fmt"
	"strings"

	"telefonista/internal/calls/asterisk"
	"telefonista/internal/settings"
	"telefonista/internal/settings/printout"
	"telefonista/internal/telephony/mmi"
)

// ForAsterisk returns the contexts for extensions.conf.
func (p plan) ForAsterisk() (printout.Printout, error) { return p.render("asterisk.conf.tmpl") }

// ForFreePBX returns them with the hooks for extensions_custom.conf.
func (p plan) ForFreePBX() (printout.Printout, error) {
	// Any other context would lead back to our own hook, for ever.
	if p.Asterisk.PBXContext != "from-internal-additional" || !p.Asterisk.IsFreePBX() {
		return printout.Printout{}, errors.New("for FreePBX, set asterisk.pbx_context to from-internal-additional and asterisk.incoming_context to telefonista-freepbx")
	}
	contexts, err := p.ForAsterisk()
	hooks, hooksErr := p.render("freepbx.conf.tmpl")
	contexts.Text += hooks.Text
	return contexts, errors.Join(err, hooksErr)
}

// ARIUser returns the section for ari.conf.
func (p plan) ARIUser() (printout.Printout, error) { return p.user("ari.conf.tmpl") }

// AMIUser returns the section for manager.conf.
func (p plan) AMIUser() (printout.Printout, error) { return p.user("manager.conf.tmpl") }

func (p plan) user(name string) (printout.Printout, error) {
	if p.Asterisk.Password == "" {
		return printout.Printout{}, errors.New("asterisk.password: choose one first")
	}
	var text strings.Builder
	err := templates.ExecuteTemplate(&text, name, p.Asterisk)
	return printout.Printout{Text: text.String()}, err
}

// ApplicationMap returns the lines for features.conf.
func (p plan) ApplicationMap() (printout.Printout, error) {
	var text strings.Builder
	err := templates.ExecuteTemplate(&text, "features.conf.tmpl", asterisk.KeyHooks(p.Site.Codes))
	return printout.Printout{Text: text.String()}, err
}

// ByAGI tells whether the PBX carries the calls itself.
func (p plan) ByAGI() bool { return p.Asterisk.Interface == settings.ByAGI }

// TakesBack tells whether the site's own dialplan carries the calls that need no service.
func (p plan) TakesBack() bool { return p.Site.LeavesCalls() }

// Own is the context in which the site's dialplan takes what phones dial.
func (p plan) Own() string { return p.Asterisk.OwnContext() }

// Hooks is what DYNAMIC_FEATURES becomes on a leg that may key codes: the site's own, and ours.
func (p plan) Hooks() string {
	return "${IF(${EXISTS(${DYNAMIC_FEATURES})}?${DYNAMIC_FEATURES}#)}" + asterisk.DynamicFeatures(p.Site.Codes)
}

// Patterns match every number and word that a call can be sent to, and none of
// the dialplan's own extensions, such as h.
func (plan) Patterns() []string { return []string{"_[0-9*#+]!", "_[a-zA-Z]."} }

// TakenPatterns also match the destination of a call that has none.
func (p plan) TakenPatterns() []string { return append(p.Patterns(), "s") }

// CarriesAll tells whether every call stays in the server's Stasis application.
func (p plan) CarriesAll() bool { return !p.ByAGI() && !p.TakesBack() }

// handBackExten is an extension by which calls go back to the site's dialplan.
type handBackExten struct {
	plan
	Pattern string
}

// HandBackExten is for the templates.
func (p plan) HandBackExten(pattern string) handBackExten { return handBackExten{p, pattern} }

// identity is a function of the dialplan that holds a party's name and number.
type identity struct{ Function, options string }

// Identity is for the templates.
func (plan) Identity(function, options string) identity { return identity{function, options} }

// Field names one part of the identity, to be set.
func (i identity) Field(name string) string { return i.Function + "(" + name + i.options + ")" }

// Abilities is the argument that says what the dialplan can do: take calls back,
// and run each of the site's two routines.
func (p plan) Abilities() string {
	takesBack := map[bool]string{false: "0", true: "1"}[p.TakesBack()]
	return "&has=" + takesBack + "${DIALPLAN_EXISTS(telefonista-before-ring)}${DIALPLAN_EXISTS(telefonista-new-leg)}"
}

// Serve is the step that gives a call to the server. The dialplan goes on with
// the next step if there is none, and at the label pbx if the call is the PBX's own.
func (p plan) Serve(entry string, sip bool) string {
	if !p.ByAGI() {
		return "Stasis(" + p.Asterisk.App + "," + p.args(entry, sip) + ")"
	}
	return "Set(TELEFONISTA_NEXT=)\n" +
		" same => n,AGI(agi://" + p.AGI + "/call," + p.args(entry, sip) + ")\n" +
		` same => n,GotoIf($["${TELEFONISTA_NEXT}" = "pbx"]?pbx)` + "\n" +
		` same => n,GotoIf($["${TELEFONISTA_NEXT}" != ""]?telefonista-carry,${EXTEN},${TELEFONISTA_NEXT})`
}

// PINCodes matches dialled strings that may hold a PIN.
func (p plan) PINCodes() string {
	var codes []string
	for _, function := range []mmi.Function{mmi.BarOutgoing, mmi.BarIncoming, mmi.OverrideBarring, mmi.ChangePIN} {
		codes = append(codes, p.Site.Codes.Digits(function))
	}
	return "[*#](" + strings.Join(codes, "|") + ")[*]"
}

// args is what asterisk.ReadArrival reads, as one query string. Encoded so, a
// caller's text has no comma with which to become another argument.
func (p plan) args(entry string, sip bool) string {
	args := []string{
		"entry=" + entry, "service=${TELEFONISTA_SERVICE}", "attempt=${TELEFONISTA_ATTEMPT}",
		"transferor=${BLINDTRANSFER}", "forwarder=${FORWARDERNAME}", "presentation=${CALLERID(num-pres)}" + p.Abilities(),
	}
	if entry == "incoming" {
		args = append(args, "unrouted=${URIENCODE(${TELEFONISTA_UNROUTED} )}")
	}
	if !sip {
		args = append(args, "origin=${TELEFONISTA_ORIGIN}", "consulting=${TRANSFERERNAME}")
	}
	header := func(key, name string, nth int) {
		args = append(args, fmt.Sprintf("%s=${URIENCODE(${PJSIP_HEADER(read,%s,%d)} )}", key, name, nth))
	}
	if sip {
		args = append(args, "video=${CHANNEL(videonativeformat)}")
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
		args = append(args, "contacts=${URIENCODE(${TELEFONISTA_CONTACTS} )}")
	}
	return strings.Join(args, "&")
}
