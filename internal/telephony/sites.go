package telephony

import (
	"fmt"
	"regexp"
)

// Sites has, for each other PBX that shares the subscribers, the digits by
// which this PBX's dialplan reaches it.
type Sites map[string]string

var sitePrefix = regexp.MustCompile(`^[0-9*#]{1,16}$`)

func (s Sites) check() error {
	for name, prefix := range s {
		if name == "" || CheckSiteName(name) != nil || !sitePrefix.MatchString(prefix) {
			return fmt.Errorf("sites.%s: want a site's name and up to 16 digits, not %q", name, prefix)
		}
	}
	return nil
}

// IsRemote tells whether a subscriber, who may be nil, has their phones on another PBX.
func (s *Site) IsRemote(subscriber *Subscriber) bool {
	return subscriber != nil && s.Sites[subscriber.Site] != ""
}
