package asterisk

import (
	"strings"

	"telefonista/keypad"
)

// KeyHook is an entry of Asterisk's [applicationmap]. It runs nothing: on a
// channel that has it, Asterisk reports keys, and keeps these from the far end.
// No hook begins with #, which would delay the end of every entry in a voice menu.
type KeyHook struct{ Name, Keys string }

// HookPrefix starts the names of the hooks. They are short, as every call carries the list.
const HookPrefix = "tf_"

// KeyHooks returns the hooks for a site's codes.
func KeyHooks(codes *keypad.Table) (hooks []KeyHook) {
	letters := strings.NewReplacer("*", "s", "#", "h")
	for _, keys := range codes.InCallStarts() {
		hooks = append(hooks, KeyHook{HookPrefix + letters.Replace(keys[1:]), keys})
	}
	return hooks
}

// DynamicFeatures returns what the variable DYNAMIC_FEATURES needs for all the hooks.
func DynamicFeatures(codes *keypad.Table) string {
	var names []string
	for _, hook := range KeyHooks(codes) {
		names = append(names, hook.Name)
	}
	return strings.Join(names, "#")
}
