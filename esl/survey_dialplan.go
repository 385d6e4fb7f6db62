package esl

import (
	"cmp"
	"context"
	"regexp"
	"slices"
	"strings"

	"telefonista/esl/internal/socket"
	"telefonista/internal/doctor/survey"
	"telefonista/internal/settings"
)

// readDialplan compares what the switch has loaded with what it should have.
func (s surveyor) readDialplan(ctx context.Context, q survey.Questions, found *survey.Survey) error {
	loaded, fs := map[string]*element{}, found.FreeSWITCH
	for _, printed := range parseXML(q.Dialplan).find("context") {
		name := printed.attributes["name"]
		context, err := s.context(ctx, name)
		if err != nil {
			return err
		} else if loaded[name] = context; !sameElements(context.children, printed.children) {
			fs.AlteredContexts = append(fs.AlteredContexts, name)
		}
	}
	version, phones := loaded[s.config.Own("telefonista-version")], loaded[s.config.Own("telefonista-phones")]
	found.HasDialplan, found.HasStamp = version.tag != "", version.has("extension", "name", q.Stamp)
	fs.FirstRelease = phones.has("action", "data", "telefonista_entry=phone")
	fs.Overridden = found.HasDialplan && phones.tag != "" && !s.fusionPBX && s.isOverridden(ctx)
	fs.HasConferenceProfile = s.configuration(ctx, "conference.conf").has("profile", "name", "telefonista")

	own, err := s.context(ctx, s.config.PBXContext)
	if err != nil {
		return err
	}
	fs.HasOwnContext, fs.BoundKeys = own.tag != "", boundKeys(own)
	fs.LacksEntry = s.fusionPBX && (own.children == nil || !isFusionPBXEntry(own.children[0]))
	own.children = slices.DeleteFunc(own.children, isFusionPBXEntry) // only the site's patterns can clash
	found.Answered, fs.UnreadPatterns = answered(own, q.Dialled)
	return nil
}

func isFusionPBXEntry(extension *element) bool {
	return strings.HasPrefix(extension.attributes["name"], settings.FusionPBXEntry)
}

func (s surveyor) configuration(ctx context.Context, name string) *element {
	return parseXML(s.ask(ctx, "xml_locate configuration configuration name "+name))
}

// context returns the one that a call would meet, or an element without a tag.
func (s surveyor) context(ctx context.Context, name string) (_ *element, err error) {
	var text string
	if s.fusionPBX {
		text, err = s.fusionPBXContext(ctx, name)
	} else {
		text = s.ask(ctx, "xml_locate dialplan context name "+name)
	}
	if contexts := parseXML(text).find("context"); contexts != nil {
		return contexts[0], err
	}
	return &element{}, err
}

// bindingModules can answer for a context in place of the files.
var bindingModules = []string{"mod_xml_curl", "mod_lua", "mod_python3", "mod_python", "mod_perl", "mod_v8", "mod_xml_ldap", "mod_xml_scgi", "mod_erlang_event"}

// isOverridden makes a call, since such a module goes by the call's context and
// xml_locate names none. It dials no number, and our context refuses it at once.
func (s surveyor) isOverridden(ctx context.Context) bool {
	if !s.hasModule(ctx, "mod_loopback") || !slices.ContainsFunc(bindingModules, func(module string) bool { return s.hasModule(ctx, module) }) {
		return false
	}
	_, err := s.conn.Send(ctx, socket.Command{
		Line: "api originate {process_cdr=false,originate_timeout=1}loopback/_doctor/" + s.config.Own("telefonista-phones") + "/XML &hangup()",
	})
	return err == nil || !strings.Contains(err.Error(), "INVALID_NUMBER_FORMAT")
}

// recordingKey is the argument of a bind_meta_app or a bind_digit_action that only controls a recording.
var recordingKey = regexp.MustCompile(`^(\S+ \w+ \w+ record_session::|[^,]+,[^,]+,(api:uuid_record|exec:record_session),)`)

// boundKeys returns the bindings by which a party might transfer a call.
func boundKeys(context *element) (bindings []string) {
	for _, action := range context.find("action") {
		app, data := action.attributes["application"], action.attributes["data"]
		if (app == "bind_meta_app" || app == "bind_digit_action") && !recordingKey.MatchString(data) {
			bindings = append(bindings, data)
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(bindings)))
}

// answered returns the strings that a pattern of a context singles out.
func answered(context *element, dialled []string) (matched, unread []string) {
	for _, test := range slices.Concat(context.find("condition"), context.find("regex")) {
		if strings.Trim(test.attributes["field"], "${}") != "destination_number" {
			continue
		}
		expression := cmp.Or(test.attributes["expression"], test.textOf("expression"))
		pattern, err := regexp.Compile(expression)
		if err != nil {
			if strings.ContainsAny(expression, "*#") { // else it singles out no code
				unread = append(unread, expression)
			}
			continue
		}
		for _, code := range dialled {
			if pattern.MatchString(code) && !catchesAll(pattern, code) {
				matched = append(matched, code)
			}
		}
	}
	return matched, unread
}

var digit = regexp.MustCompile(`\d`)

// catchesAll tells whether a pattern would match a code whatever its digits, or
// with anything in place of its closing #, as ^\*0(.*)$ does.
func catchesAll(pattern *regexp.Regexp, code string) bool {
	if opening, closed := strings.CutSuffix(code, "#"); closed && pattern.MatchString(opening+"x") {
		return true
	}
	for other := range strings.SplitSeq("0123456789", "") {
		if !pattern.MatchString(digit.ReplaceAllString(code, other)) {
			return false
		}
	}
	return true
}
