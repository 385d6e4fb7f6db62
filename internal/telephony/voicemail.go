package telephony

import (
	"fmt"
	"regexp"
)

// Voicemail says how the PBX's dialplan reaches a mailbox. A site without
// voicemail leaves it empty.
type Voicemail struct {
	// Busy and NoReply are what to dial, with {number} for the subscriber's.
	Busy    string `koanf:"busy"`
	NoReply string `koanf:"no_reply"`
	// Number, as a forwarding target, means the subscriber's own mailbox.
	Number string `koanf:"number"`
}

var mailboxPattern = regexp.MustCompile(`^([0-9A-Za-z*#]*\{number\}[0-9A-Za-z*#]*)?$`)

func (v Voicemail) check() error {
	for key, pattern := range map[string]string{"busy": v.Busy, "no_reply": v.NoReply} {
		if !mailboxPattern.MatchString(pattern) {
			return fmt.Errorf("voicemail.%s: %q is not an extension with {number} in it, such as *{number}", key, pattern)
		}
	}
	if v.Number != "" && v.NoReply == "" {
		return fmt.Errorf("voicemail.number: %s needs voicemail.no_reply to reach the mailboxes", v.Number)
	}
	return nil
}
