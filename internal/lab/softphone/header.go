package softphone

import (
	"fmt"
	"net/url"
	"regexp"
	"strconv"
	"strings"

	"github.com/emiago/sipgo/sip"
)

// Header is a SIP header field. Its value is sent byte for byte.
type Header struct{ Name, Value string }

// Headers are the fields of one message, in order.
type Headers []Header

// Get returns the values of every field with that name, joined by commas.
func (hs Headers) Get(name string) string {
	var values []string
	for _, h := range hs {
		if strings.EqualFold(h.Name, name) {
			values = append(values, h.Value)
		}
	}
	return strings.Join(values, ", ")
}

// Cause is a Q.850 release cause. Zero means that none was given.
type Cause int

// Reason returns the header that carries a cause (RFC 3326).
func Reason(cause Cause) Header {
	return Header{"Reason", fmt.Sprintf("Q.850;cause=%d", cause)}
}

var q850 = regexp.MustCompile(`(?i)Q\.850\s*;\s*cause\s*=\s*(\d{1,3})`)

func causeOf(msg sip.Message) Cause {
	for _, h := range msg.GetHeaders("Reason") {
		if match := q850.FindStringSubmatch(h.Value()); match != nil {
			cause, _ := strconv.Atoi(match[1])
			return Cause(cause)
		}
	}
	return 0
}

func headersOf(req *sip.Request) Headers {
	var headers Headers
	for _, h := range req.Headers() {
		headers = append(headers, Header{h.Name(), h.Value()})
	}
	return headers
}

func appendHeaders(msg sip.Message, headers []Header) {
	for _, h := range headers {
		msg.AppendHeader(sip.NewHeader(h.Name, h.Value))
	}
}

func setBody(msg sip.Message, contentType string, body []byte) {
	msg.AppendHeader(sip.NewHeader("Content-Type", contentType))
	msg.SetBody(body)
}

// bodyOf returns the body of msg if it has that type, and nil otherwise.
func bodyOf(msg sip.Message, contentType string) []byte {
	for _, h := range msg.GetHeaders("Content-Type") {
		if strings.HasPrefix(strings.ToLower(h.Value()), contentType) {
			return msg.Body()
		}
	}
	return nil
}

// userOf returns the user part of uri, with %23 read as #.
func userOf(uri sip.Uri) string {
	if user, err := url.PathUnescape(uri.User); err == nil {
		return user
	}
	return uri.User
}
