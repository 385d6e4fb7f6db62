package asterisk

import (
	"strings"

	"telefonista/internal/calls/switchboard"
	"telefonista/internal/telephony"
)

// ContactPrefix starts the dial string of each of an endpoint's contacts.
func ContactPrefix(phone telephony.Phone) string { return "PJSIP/" + string(phone) + "/" }

// SplitContacts reads PJSIP_DIAL_CONTACTS. It cuts only where this endpoint is named, because a phone chooses
// its own address and could put "&PJSIP/trunk/…" in it.
func SplitContacts(phone telephony.Phone, contacts string) (devices []switchboard.Device) {
	prefix := ContactPrefix(phone)
	for _, uri := range strings.Split("&"+contacts, "&"+prefix)[1:] {
		devices = append(devices, switchboard.Device{Phone: phone, Address: prefix + uri})
	}
	return devices
}

var dialSyntax = strings.NewReplacer("&", "%26", ",", "%2C", "(", "%28", ")", "%29", `"`, "%22", `\`, "%5C")

// EscapeContact encodes what Dial() would take for its own syntax, such as the
// ampersand in a mobile app's push parameters. PJSIP decodes it again.
func EscapeContact(address string) string { return dialSyntax.Replace(address) }
