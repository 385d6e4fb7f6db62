package dialplan

import (
	"io"

	"telefonista/internal/esl"
	"telefonista/internal/features"
)

// FreeSWITCH writes the contexts for the dialplan folder.
func FreeSWITCH(w io.Writer, site *features.Site, config esl.Config, fallback Fallback) error {
	common, err := newPlan(site, fallback)
	if err != nil {
		return err
	}
	return templates.ExecuteTemplate(w, "freeswitch.xml.tmpl", struct {
		plan
		esl.Config
	}{common, config})
}

// ConferenceProfile writes the profile for conference.conf.xml.
func ConferenceProfile(w io.Writer) error {
	return templates.ExecuteTemplate(w, "conference.xml.tmpl", nil)
}
