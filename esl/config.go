package esl

import (
	"regexp"

	"telefonista/internal/settings"
	"telefonista/internal/telephony"
)

// Config is the settings, with the names that follow from them.
type Config struct{ settings.FreeSWITCH }

// userAt is an account's name in the directory.
func (c Config) userAt(phone telephony.Phone) string { return string(phone) + "@" + c.Domain }

var word = regexp.MustCompile(`^\w[\w.-]*$`)
