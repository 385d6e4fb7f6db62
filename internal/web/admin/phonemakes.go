package admin

// keyAction is what an action URL does, and the end of its path.
type keyAction string

const (
	dndOn      keyAction = "dnd-on"
	dndOff     keyAction = "dnd-off"
	forwardOn  keyAction = "forward-on"
	forwardOff keyAction = "forward-off"
)

var keyActions = [...]keyAction{dndOn, dndOff, forwardOn, forwardOff}

// phoneMakes has each make's settings in the order of keyActions. docs/phone-keys.md gives the sources.
var phoneMakes = []struct {
	name     string
	settings [len(keyActions)]string
	// target is the phone's variable for the number that it forwards to, if it has one.
	target string
}{
	{"Yealink", [...]string{"action_url.dnd_on", "action_url.dnd_off", "action_url.always_fwd_on", "action_url.always_fwd_off"}, ""},
	{"Snom", [...]string{"action_dnd_on_url", "action_dnd_off_url", "action_redirection_on_url", "action_redirection_off_url"}, "$redirect_number"},
	{"Grandstream", [...]string{"Open DND (P8316)", "Close DND (P8317)", "Open Forward (P8318)", "Close Forward (P8319)"}, ""},
	{"Fanvil", [...]string{"DNDOnUrl", "DNDOffUrl", "AlwaysFWDOnUrl", "AlwaysFWDOffUrl"}, ""},
}

// PhoneMake is what to enter in the phones of one make.
type PhoneMake struct {
	Make string      `json:"make"`
	URLs []ActionURL `json:"urls"`
}

// ActionURL is the value for one setting of a phone.
type ActionURL struct {
	Action  keyAction `json:"action" enum:"dnd-on,dnd-off,forward-on,forward-off"`
	Setting string    `json:"setting" doc:"Its name on the phone"`
	URL     string    `json:"url"`
}

// actionURLs takes all of a URL that comes before the action.
func actionURLs(prefix string) (makes []PhoneMake) {
	for _, phone := range phoneMakes {
		var urls []ActionURL
		for i, action := range keyActions {
			url := prefix + string(action)
			if action == forwardOn && phone.target != "" {
				url += "?to=" + phone.target
			}
			urls = append(urls, ActionURL{action, phone.settings[i], url})
		}
		makes = append(makes, PhoneMake{phone.name, urls})
	}
	return makes
}
