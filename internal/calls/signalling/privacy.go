// Package signalling reads and writes the few SIP headers that the services
// depend on, in the same way for every PBX. All that it reads is a caller's
// text, and is reduced to numbers and known words.
package signalling

import (
	"cmp"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"telefonista/internal/telephony"
	"telefonista/internal/telephony/numbering"
)

// Headers are those of an inbound INVITE. Repeated ones are joined by commas.
type Headers struct {
	From, Privacy, RemotePartyID, Diversion, HistoryInfo string
}

// CallerID adds the headers' word on privacy to what the PBX made of the caller.
func (h Headers) CallerID(number, name string) telephony.CallerID {
	sender := parseAddress(h.From)
	from := strings.ToLower(sender.user)
	rpid := parseAddress(h.RemotePartyID).params["privacy"]
	// A PBX leaves the parameters of a telephone number (RFC 3966) in it.
	asserted := parseAddress("tel:" + number)
	number, _, _ = strings.Cut(number, ";")
	return telephony.CallerID{
		Number: number, Name: name, Subaddress: cmp.Or(asserted.params["isub"], sender.params["isub"]),
		Withheld:   h.asksPrivacy("id", "user", "header") || rpid != "" && rpid != "off" || from == "anonymous",
		Restricted: from == "restricted",
	}
}

// asksPrivacy tells whether the Privacy header has one of some values (RFC 3323, RFC 3325, RFC 7044).
func (h Headers) asksPrivacy(kinds ...string) bool {
	for value := range strings.FieldsFuncSeq(strings.ToLower(h.Privacy), func(r rune) bool { return strings.ContainsRune(";, \t", r) }) {
		if slices.Contains(kinds, value) {
			return true
		}
	}
	return false
}

// address is one entry of a header such as From or Diversion.
type address struct {
	user string
	// params has those of the URI and of the header, in lower case.
	params map[string]string
	// headers is what follows the URI's question mark, decoded and in lower case.
	headers string
}

var (
	quoted     = regexp.MustCompile(`"(?:[^"\\]|\\.)*"\s*<`)
	entry      = regexp.MustCompile(`<[^>]*>[^,]*|(?i:sips?|tel):[^,]*`)
	uriUser    = regexp.MustCompile(`(?i:sips?|tel):([^@;>?]*)`)
	uriHeaders = regexp.MustCompile(`\?([^>]*)`)
	parameter  = regexp.MustCompile(`[;?&]\s*([\w-]+)\s*=\s*"?([^;?&>@"\s]*)`)
)

// parseAddresses drops display names first: they may look like anything.
func parseAddresses(header string) (addresses []address) {
	for _, text := range entry.FindAllString(quoted.ReplaceAllString(header, "<"), -1) {
		a := address{params: map[string]string{}}
		if match := uriUser.FindStringSubmatch(text); match != nil {
			a.user = unescaped(match[1])
		}
		if match := uriHeaders.FindStringSubmatch(text); match != nil {
			a.headers, text = strings.ToLower(unescaped(match[1])), strings.Replace(text, match[0], "", 1)
		}
		for _, match := range parameter.FindAllStringSubmatch(strings.ToLower(text), -1) {
			a.params[match[1]] = match[2]
		}
		addresses = append(addresses, a)
	}
	return addresses
}

// unescaped leaves a text that is not well encoded as it is.
func unescaped(text string) string {
	if decoded, err := url.PathUnescape(text); err == nil {
		return decoded
	}
	return text
}

func parseAddress(header string) address {
	if header == "" {
		return address{}
	}
	if addresses := parseAddresses(header); addresses != nil {
		return addresses[0]
	}
	return address{}
}

func (a address) number() telephony.Number {
	if digits, ok := numbering.Clean(a.user); ok {
		return telephony.Number(digits)
	}
	return ""
}
