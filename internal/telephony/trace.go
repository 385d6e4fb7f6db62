package telephony

import "strings"

// Rule names one step of routing.
type Rule string

// The rules.
const (
	RuleEmergency         Rule = "emergency"
	RuleAbbreviated       Rule = "abbreviated"
	RuleNotGranted        Rule = "not-granted"
	RuleFixedBarring      Rule = "fixed-barring"
	RuleUserBarring       Rule = "user-barring"
	RuleGroupCall         Rule = "cug-call"
	RuleGroupRefusal      Rule = "cug-refusal"
	RuleIncomingBarring   Rule = "incoming-barring"
	RuleBlocked           Rule = "block-list"
	RuleScheduled         Rule = "schedule"
	RuleAnonymous         Rule = "acr"
	RuleDiverted          Rule = "diversion"
	RuleLoop              Rule = "loop"
	RuleTooManyDiversions Rule = "diversion-limit"
	RuleCeiling           Rule = "ceiling"
	RuleDND               Rule = "dnd"
	RuleOverridden        Rule = "dndo"
	RuleConsultation      Rule = "dndo-consultation"
	RuleUnreachable       Rule = "unreachable"
	RuleBusy              Rule = "busy"
	RuleWaiting           Rule = "call-waiting"
	RuleNoReply           Rule = "no-reply"
	RuleDeclined          Rule = "declined"
	RuleVoicemail         Rule = "voicemail"
	RuleRing              Rule = "ring"
	RulePBX               Rule = "pbx"
	RuleOtherSite         Rule = "other-site"
	RuleUnavailable       Rule = "store-unavailable"
)

var ruleWords = map[Rule]string{
	RuleEmergency:         "{who} is an emergency number, which always passes.",
	RuleAbbreviated:       "{who} has {what} under that abbreviated number.",
	RuleNotGranted:        "{who} cannot use the service {what} for this call.",
	RuleFixedBarring:      "The administrator bars {who} from this number: program {what}.",
	RuleUserBarring:       "{who} has barred this number: program {what}.",
	RuleGroupCall:         "The call reaches {who} inside the closed user group {what}.",
	RuleGroupRefusal:      "Closed user groups stop the call at {who}: {what}.",
	RuleIncomingBarring:   "{who} bars this incoming call: program {what}.",
	RuleBlocked:           "{who} has blocked this caller.",
	RuleScheduled:         "The schedule of {who} is in force: {what}.",
	RuleAnonymous:         "{who} rejects callers who withhold their number.",
	RuleDiverted:          "{who} diverts the call {what}.",
	RuleLoop:              "The call has already been diverted by {who}: a loop.",
	RuleTooManyDiversions: "{who} cannot divert the call: it has had all its diversions.",
	RuleCeiling:           "{who} has too many diverted calls to send another to {what}.",
	RuleDND:               "{who} has do not disturb on.",
	RuleOverridden:        "The caller's level overrides the do not disturb of {who}.",
	RuleConsultation:      "The caller may ask to override the do not disturb of {who}.",
	RuleUnreachable:       "No phone of {who} can be reached.",
	RuleBusy:              "{who} is busy.",
	RuleWaiting:           "{who} is in a call, and has call waiting on.",
	RuleNoReply:           "{who} does not answer.",
	RuleDeclined:          "{who} declines the call.",
	RuleVoicemail:         "The call goes to the voicemail of {who}.",
	RuleRing:              "The phones of {who} ring.",
	RuleOtherSite:         "The phones of {who} are at another site.",
	RulePBX:               "{who} is no subscriber, so the PBX's own dialplan takes the call.",
	RuleUnavailable:       "The profile of {who} cannot be read: {what}.",
}

// Step is a rule applied to a number.
type Step struct {
	Rule   Rule
	Who    Number
	Detail string
}

// String says the step in plain words.
func (s Step) String() string {
	return strings.NewReplacer("{who}", string(s.Who), "{what}", s.Detail).Replace(ruleWords[s.Rule])
}
