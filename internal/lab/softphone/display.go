package softphone

import (
	"strings"
	"time"

	"github.com/emiago/sipgo/sip"
)

// Display is what the phone showed about the other party from some moment on.
type Display struct {
	At     time.Time
	Name   string
	Number string
}

var (
	quoteName   = strings.NewReplacer(`\`, `\\`, `"`, `\"`)
	unquoteName = strings.NewReplacer(`\\`, `\`, `\"`, `"`)
)

// display records each distinct identity that msg asserts, after those in the
// extra headers. Phones differ in which they prefer, so none is passed over.
func (c *Call) display(msg sip.Message, extra ...string) {
	var last Display
	now := time.Now()
	for _, field := range append(extra, "Remote-Party-ID", "P-Asserted-Identity") {
		for _, h := range msg.GetHeaders(field) {
			var uri sip.Uri
			params := sip.NewParams()
			name, err := sip.ParseAddressValue(h.Value(), &uri, &params)
			if shown := (Display{now, unquoteName.Replace(name), userOf(uri)}); err == nil && shown != last {
				c.record.Displays = append(c.record.Displays, shown)
				last = shown
			}
		}
	}
}
