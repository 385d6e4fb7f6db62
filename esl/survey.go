package esl

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"telefonista/esl/internal/socket"
	"telefonista/internal/doctor/survey"
	"telefonista/internal/settings"
	"telefonista/internal/telephony"
)

var modules = []string{"mod_commands", "mod_conference", "mod_dialplan_xml", "mod_dptools", "mod_loopback", "mod_sndfile", "mod_sofia"}

// surveyor asks a switch about itself.
type surveyor struct {
	conn      *socket.Conn
	config    config
	fusionPBX bool
}

// ask returns a command's reply. What cannot be asked counts as missing.
func (s surveyor) ask(ctx context.Context, line string) string {
	reply, _ := s.conn.Send(ctx, socket.Command{Line: "api " + line})
	return reply
}

func (s surveyor) hasModule(ctx context.Context, module string) bool {
	return s.ask(ctx, "module_exists "+module) == "true"
}

// Survey looks the PBX over.
func Survey(ctx context.Context, options settings.FreeSWITCH, q survey.Questions) (found survey.Survey, err error) {
	config := config{options}
	c, err := config.connect(ctx, func(socket.Event) {})
	if err != nil {
		return found, err
	}
	defer c.Close()
	s := surveyor{conn: c, config: config}
	s.fusionPBX = s.isFusionPBX(ctx)
	found.FreeSWITCH = &survey.FreeSWITCH{FusionPBX: s.fusionPBX}
	if found.Accounts, err = s.accounts(ctx); err != nil || q.AccountsOnly {
		return found, err
	}
	found.MissingModules = slices.DeleteFunc(slices.Clone(modules), func(module string) bool { return s.hasModule(ctx, module) })
	found.FreeSWITCH.Version = s.ask(ctx, "version short")
	found.FreeSWITCH.HasHeartbeat = s.ask(ctx, config.heartbeatQuestion()) == "true"
	found.FreeSWITCH.HasDomain = s.ask(ctx, "domain_exists "+config.Domain) == "true"
	found.FreeSWITCH.Registrations = parseRegistrations(s.ask(ctx, "show registrations as json"))
	found.FreeSWITCH.Profiles, found.FreeSWITCH.ProfileDialplan = s.profiles(ctx)
	return found, s.readDialplan(ctx, q, &found)
}

// profiles lists those that run, and says which dialplan the configured one asks.
func (s surveyor) profiles(ctx context.Context) (running []string, dialplan string) {
	all, ours := parseXML(s.ask(ctx, "sofia xmlstatus")), parseXML(s.ask(ctx, "sofia xmlstatus profile "+s.config.Profile))
	for _, profile := range all.find("profile") {
		running = append(running, profile.textOf("name"))
	}
	return slices.Compact(slices.Sorted(slices.Values(running))), ours.textOf("dialplan")
}

func parseRegistrations(listing string) (registrations []survey.Registration) {
	var list struct{ Rows []struct{ Realm, URL string } }
	if json.Unmarshal([]byte(listing), &list) != nil {
		return nil
	}
	for _, row := range list.Rows {
		registration := survey.Registration{Domain: row.Realm}
		if contact, bySIP := strings.CutPrefix(row.URL, "sofia/"); bySIP {
			registration.Profile, _, _ = strings.Cut(contact, "/")
		}
		registrations = append(registrations, registration)
	}
	return registrations
}

// user is an entry of the directory.
type user struct{ id, context, name, number string }

func (s surveyor) accounts(ctx context.Context) (accounts []survey.Account, err error) {
	var users []user
	wanted := []string{s.config.Own("telefonista-phones")}
	if s.fusionPBX {
		// There the domain's own context leads to ours.
		wanted = slices.Insert(wanted, 0, s.config.PBXContext)
		users, err = s.fusionPBXUsers(ctx)
	} else {
		users = parseUsers(s.ask(ctx, "list_users domain "+s.config.Domain))
	}
	for _, u := range users {
		account := survey.Account{Phone: telephony.Phone(u.id), Name: u.name, Number: u.number}
		if !slices.Contains(wanted, u.context) {
			account.Faults = []string{fmt.Sprintf("set user_context to %s, or its calls take no barring and its codes do nothing", wanted[0])}
		}
		accounts = append(accounts, account)
	}
	return accounts, err
}

// parseUsers reads rows of userid|context|domain|group|contact|callgroup|name|number.
func parseUsers(listing string) (users []user) {
	for line := range strings.Lines(listing) {
		cells := strings.Split(strings.TrimSpace(line), "|")
		if len(cells) == 8 && cells[0] != "userid" && !slices.ContainsFunc(users, func(u user) bool { return u.id == cells[0] }) {
			users = append(users, user{id: cells[0], context: cells[1], name: cells[6], number: cells[7]})
		}
	}
	return users
}
