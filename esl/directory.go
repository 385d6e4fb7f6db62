package esl

import (
	"context"
	"encoding/xml"
	"regexp"
	"strings"

	"telefonista/esl/internal/socket"
	"telefonista/internal/calls/switchboard"
	"telefonista/internal/telephony"
)

// Locate reads each user's dial-string as FreeSWITCH's own user/ endpoint does,
// and makes a device of each contact in it.
func (f *pbx) Locate(ctx context.Context, phones []telephony.Phone, _ switchboard.LegID) (found switchboard.PhoneStatus, err error) {
	for _, phone := range phones {
		devices, err := f.devicesOf(ctx, phone)
		if err != nil {
			return found, err
		}
		found.Devices = append(found.Devices, devices...)
	}
	found.Engaged, err = f.Engaged(ctx, phones)
	return found, err
}

func (f *pbx) devicesOf(ctx context.Context, phone telephony.Phone) (devices []switchboard.Device, err error) {
	if !isWord(string(phone)) {
		return nil, nil
	}
	entry, err := f.api(ctx, "find_user_xml", "id", string(phone), f.config.Domain)
	if err != nil && !socket.IsRefusal(err) {
		return nil, err
	}
	variables, contacts := parseDialString(entry)
	if contacts == "" {
		contacts = "${sofia_contact(" + f.config.Profile + "/" + f.config.userAt(phone) + ")}"
	}
	// A phone chooses its own contact, so the variables are kept apart from that.
	dialled := strings.NewReplacer("${dialed_user}", string(phone), "${dialed_domain}", f.config.Domain)
	variables = dialled.Replace(variables)
	if strings.Contains(variables, "${") {
		if variables, err = f.api(ctx, "eval", variables); err != nil {
			return nil, err
		}
	}
	expanded, err := f.api(ctx, "eval", dialled.Replace(contacts))
	for address := range strings.SplitSeq(expanded, ",") {
		if strings.Contains(address, "/") && strings.Contains(contacts, address) { // the site has written it
			devices = append(devices, switchboard.Device{Phone: phone, Address: variables + address})
		} else if contact.MatchString(address) {
			devices = append(devices, switchboard.Device{Phone: phone, Address: variables + escapeContact(address)})
		}
	}
	return devices, err
}

// contact is what a registration may put into a dial string. Push parameters need the & and the / (RFC 8599).
var contact = regexp.MustCompile(`^(sofia/[\w.-]+/sips?:|verto\.rtc/u:)[\w.+~%=;:@&/\[\]-]+$`)

// dialSyntax is the slash at which mod_sofia may cut a URI short, and the start of
// the ":_:" at which originate would begin another destination.
var dialSyntax = strings.NewReplacer("/", "%2F", ":_", ":%5F")

// escapeContact encodes those in the URI of an address that matches contact.
func escapeContact(address string) string {
	uri := strings.IndexByte(address, ':')
	return address[:uri] + dialSyntax.Replace(address[uri:])
}

// leadingVariables matches the {…} and […] that start a dial-string, with any ${…} in them.
var leadingVariables = regexp.MustCompile(`^(\{([^{}]|\{([^{}]|\{[^{}]*\})*\})*\}|\[[^\]]*\])*`)

// parseDialString takes a user's entry in the directory. It returns the
// variables of the dial-string with the dial-var-* parameters, and the rest.
func parseDialString(entry string) (variables, contacts string) {
	var user struct {
		Params []struct {
			Name  string `xml:"name,attr"`
			Value string `xml:"value,attr"`
		} `xml:"params>param"`
	}
	if xml.Unmarshal([]byte(entry), &user) != nil {
		return "", ""
	}
	var dialString string
	for _, param := range user.Params {
		if name, isVariable := strings.CutPrefix(param.Name, "dial-var-"); isVariable {
			variables += "{" + name + "='" + param.Value + "'}"
		} else if param.Name == "dial-string" {
			dialString = param.Value
		}
	}
	own := leadingVariables.FindString(dialString)
	return variables + own, dialString[len(own):]
}

var sofiaProfile = regexp.MustCompile(`sofia/([\w.-]+)/[^/]*$`)

// profileOf is the SIP profile on which a device has registered.
func profileOf(device switchboard.Device) string {
	if match := sofiaProfile.FindStringSubmatch(device.Address); match != nil {
		return match[1]
	}
	return ""
}
