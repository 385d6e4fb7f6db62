package config

import (
	"errors"
	"reflect"
	"strings"

	"telefonista/internal/settings/roster"
	"telefonista/internal/telephony"
)

// cell is a value as the subscriber file has it.
type cell string

// toCell lets a cell that is a list be written as one of YAML's.
func toCell(from, to reflect.Value) (any, error) {
	if to.Type() != reflect.TypeFor[cell]() || from.Kind() == reflect.String {
		return from.Interface(), nil
	}
	errNoCell := errors.New("write the value as in a cell of the subscriber file")
	items, isList := reflect.TypeAssert[[]any](from)
	if !isList {
		return nil, errNoCell
	} else if len(items) == 0 {
		return "none", nil
	}
	words := make([]string, len(items))
	for i, item := range items {
		var isText bool
		if words[i], isText = item.(string); !isText {
			return nil, errNoCell
		}
	}
	return strings.Join(words, " "), nil
}

// readDefaults puts the defaults with the store's settings, so that no store
// can be opened without them.
func (c *Config) readDefaults() error {
	cells := map[telephony.Column]string{}
	for name, text := range c.Defaults {
		cells[name] = strings.TrimSpace(string(text))
	}
	// FreePBX's own do not disturb goes to the mailbox.
	const dndVoicemail = "dnd_voicemail"
	if cells[dndVoicemail] == "" && c.Services.Carry == telephony.CarryWhenNeeded && c.PBX == Asterisk && c.Asterisk.IsFreePBX() {
		cells[dndVoicemail] = string(telephony.Yes)
	}
	if len(cells) == 0 {
		return nil
	}
	defaults, errs := roster.ReadDefaults(c.Site, cells)
	for i, err := range errs {
		errs[i] = within("defaults", err)
	}
	c.Redis.Defaults = defaults
	return errors.Join(errs...)
}
