package dialplan

import (
	"regexp"
	"slices"
)

var (
	contextTag = regexp.MustCompile(`<context name="([^"]+)">`)
	ourName    = regexp.MustCompile(`\btelefonista[\w.-]*\w`)
)

// withOwnNames renames the contexts that a text defines and the heartbeat's
// variable, wherever they stand, so that a tenant shares neither with another.
func (p plan) withOwnNames(text string) string {
	names := []string{"telefonista_until"}
	for _, match := range contextTag.FindAllStringSubmatch(text, -1) {
		names = append(names, match[1])
	}
	return ourName.ReplaceAllStringFunc(text, func(name string) string {
		if slices.Contains(names, name) {
			return p.FreeSWITCH.Own(name)
		}
		return name
	})
}
