package esl

import (
	"context"
	"fmt"
	"html"
	"regexp"
	"slices"
	"strings"

	"telefonista/internal/features"
	"telefonista/internal/survey"
)

var (
	modules     = []string{"mod_commands", "mod_conference", "mod_dialplan_xml", "mod_dptools", "mod_loopback", "mod_sndfile", "mod_sofia"}
	destination = regexp.MustCompile(`field="destination_number"\s+expression="([^"]*)"`)
)

// Survey looks the PBX over.
func Survey(ctx context.Context, config Config, q survey.Questions) (s survey.Survey, err error) {
	c, err := connect(ctx, config, func(event) {})
	if err != nil {
		return s, err
	}
	defer c.close()
	ask := func(line string) string {
		reply, _ := c.send(ctx, command{line: "api " + line}) // what cannot be asked counts as missing
		return reply
	}
	for _, module := range modules {
		if ask("module_exists "+module) != "true" {
			s.MissingModules = append(s.MissingModules, module)
		}
	}
	ours := ask("xml_locate dialplan context name telefonista-version")
	s.HasDialplan, s.HasStamp = strings.Contains(ours, "<context"), strings.Contains(ours, q.Stamp)
	if !strings.Contains(ask("xml_locate configuration configuration name conference.conf"), `name="telefonista"`) {
		s.Faults = append(s.Faults, "conference.conf.xml has no profile telefonista. Add the output of `telefonista dialplan freeswitch --conference`.")
	}
	own := ask("xml_locate dialplan context name " + config.PBXContext)
	if !strings.Contains(own, "<context") {
		s.Faults = append(s.Faults, fmt.Sprintf("FreeSWITCH has no context %s. Set freeswitch.pbx_context to the one in which your phones dial.", config.PBXContext))
	}
	for _, match := range destination.FindAllStringSubmatch(own, -1) {
		pattern, err := regexp.Compile(html.UnescapeString(match[1]))
		if err != nil || pattern.MatchString("any thing") { // a step that every call takes
			continue
		}
		s.Answered = append(s.Answered, slices.DeleteFunc(slices.Clone(q.Dialled), func(dialled string) bool { return !pattern.MatchString(dialled) })...)
	}
	s.Accounts = parseUsers(ask("list_users domain " + config.Domain))
	return s, nil
}

// parseUsers reads rows of userid|context|domain|group|contact|callgroup|name|number.
func parseUsers(listing string) (accounts []survey.Account) {
	for line := range strings.Lines(listing) {
		cells := strings.Split(strings.TrimSpace(line), "|")
		if len(cells) != 8 || cells[0] == "userid" || slices.ContainsFunc(accounts, func(a survey.Account) bool { return string(a.Phone) == cells[0] }) {
			continue
		}
		account := survey.Account{Phone: features.Phone(cells[0]), Name: cells[6], Number: cells[7]}
		if cells[1] != "telefonista-phones" {
			account.Faults = []string{"set user_context to telefonista-phones, or its calls take no barring and its codes do nothing"}
		}
		accounts = append(accounts, account)
	}
	return accounts
}
