package esl

import (
	"testing"

	"telefonista/internal/calls/switchboard"
)

func TestParseDialString(t *testing.T) {
	const contacts = "${sofia_contact(*/${dialed_user}@${dialed_domain})}"
	for name, test := range map[string]struct{ params, variables, contacts string }{
		"bare": {`<param name="dial-string" value="` + contacts + `"/>`, "", contacts},
		"with variables": {
			`<param name="dial-string" value="{^^:a=${dialed_user}:b=${f(${x})}}[c=1,d=2]` + contacts + `"/>`,
			"{^^:a=${dialed_user}:b=${f(${x})}}[c=1,d=2]", contacts,
		},
		"a user's own": {
			`<param name="dial-var-rtp_secure_media" value="mandatory"/><param name="dial-string" value="{a=1}` + contacts + `"/>`,
			"{rtp_secure_media='mandatory'}{a=1}", contacts,
		},
		"none": {`<param name="password" value="secret"/>`, "", ""},
	} {
		variables, contacts := parseDialString(`<user id="201"><params>` + test.params + `</params></user>`)
		if variables != test.variables || contacts != test.contacts {
			t.Errorf("%s: got %q and %q", name, variables, contacts)
		}
	}
}

func TestAContactAddsNothingToADialString(t *testing.T) {
	for address, allowed := range map[string]bool{
		"sofia/internal/sip:201@10.0.0.7:5060;fs_nat=yes;fs_path=sip%3A201%4010.0.0.7": true,
		"sofia/internal-ipv6/sips:201@[::1]:5061":                                      true,
		"error/user_not_registered":                                                    false,
		"sofia/gateway/carrier/760123456":                                              false,
		"sofia/internal/sip:201@host|loopback/760123456":                               false,
		"sofia/internal/sip:201@host &bridge(x)":                                       false,
	} {
		if contact.MatchString(address) != allowed {
			t.Errorf("%s: want allowed to be %t", address, allowed)
		}
	}
}

func TestPushParametersStayInTheirContact(t *testing.T) {
	const address = "sofia/internal/sip:201@10.0.0.7;pn-param=a&b;pn-prid=c:_:_:d/e"
	escaped := escapeContact(address)
	if !contact.MatchString(address) || escaped != "sofia/internal/sip:201@10.0.0.7;pn-param=a&b;pn-prid=c:%5F:%5F:d%2Fe" {
		t.Errorf("it is refused, or dialled as %s", escaped)
	}
	if profile := profileOf(switchboard.Device{Address: escaped}); profile != "internal" {
		t.Errorf("its profile is %q", profile)
	}
}
