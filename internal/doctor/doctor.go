// Package doctor checks an installation, and says how to mend it.
package doctor

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"telefonista/internal/ari"
	"telefonista/internal/config"
	"telefonista/internal/esl"
	"telefonista/internal/features"
	"telefonista/internal/prompts"
	"telefonista/internal/redisstate"
	"telefonista/internal/survey"
)

// Check is one thing looked at. Each fault says how to mend it.
type Check struct {
	Subject string
	Faults  []string
	// Skipped says why it could not be looked at.
	Skipped string
}

// catchAll is a code that only a pattern for everything would answer.
const catchAll = "*0987"

// Survey looks over the PBX that a configuration names.
func Survey(ctx context.Context, c *config.Config) (survey.Survey, error) {
	q := survey.Questions{Dialled: []string{catchAll}}
	for _, opening := range c.Site.Codes.Openings() {
		if q.Dialled = append(q.Dialled, opening+"#"); !c.Services.Keypad.RequireHash {
			q.Dialled = append(q.Dialled, opening)
		}
	}
	if c.PBX == config.FreeSWITCH {
		plan, err := c.Plan().ForFreeSWITCH()
		q.Stamp = plan.Stamp
		s, surveyErr := esl.Survey(ctx, c.FreeSWITCH, q)
		return s, errors.Join(err, surveyErr)
	}
	plan, err := c.Plan().ForAsterisk()
	q.Stamp = plan.Stamp
	s, surveyErr := ari.Survey(ctx, c.Asterisk, q)
	return s, errors.Join(err, surveyErr)
}

// Examine runs every check.
func Examine(ctx context.Context, c *config.Config, store *redisstate.Store) []Check {
	redis := Check{Subject: "Redis"}
	subscribers, err := store.Subscribers(ctx)
	if err = errors.Join(store.Ready(ctx), err); err != nil {
		redis.fault("%s. Start Redis, or correct redis.address and redis.password.", firstLine(err))
	}
	checks := []Check{redis, persistence(ctx, store), recordings(c)}

	access := Check{Subject: "PBX credentials"}
	s, pbxErr := Survey(ctx, c)
	switch {
	case pbxErr != nil && c.UsesAGI() && c.Asterisk.Password == "":
		access.Skipped = "the PBX is checked through ARI, and asterisk.password is not set"
	case pbxErr != nil && c.PBX == config.Asterisk:
		access.fault("%v. Enable http.conf and ari.conf, add the user that `telefonista dialplan asterisk --ari` prints, and check asterisk.url.", pbxErr)
	case pbxErr != nil:
		access.fault("%v. Make freeswitch.address and freeswitch.password agree with event_socket.conf.xml.", pbxErr)
	}
	if checks = append(checks, access); pbxErr != nil {
		return checks
	}
	checks = append(checks, modules(s), installed(c, s), clashes(s))
	if err == nil {
		checks = append(checks, phones(s, subscribers), strangers(c.Site, s, subscribers))
	}
	return checks
}

func (c *Check) fault(format string, args ...any) {
	c.Faults = append(c.Faults, fmt.Sprintf(format, args...))
}

func firstLine(err error) string {
	line, _, _ := strings.Cut(err.Error(), "\n")
	return line
}

func persistence(ctx context.Context, store *redisstate.Store) Check {
	check := Check{Subject: "Redis persistence"}
	for _, want := range []struct{ name, value, or string }{
		{"appendonly", "yes", "confirmed changes are lost when Redis restarts"},
		{"maxmemory-policy", "noeviction", "Redis may throw subscribers away"},
	} {
		settings, err := store.Settings(ctx, want.name)
		if err != nil {
			check.Skipped = "Redis does not tell its settings"
		} else if settings[want.name] != want.value {
			check.fault("Set `%s %s` in redis.conf, or %s.", want.name, want.value, want.or)
		}
	}
	return check
}

func recordings(c *config.Config) Check {
	check := Check{Subject: "Prompts"}
	if err := prompts.Verify(c.Prompts.Directory); err != nil {
		check.fault("%v. Start the server or run `telefonista prompts install`, and let the PBX read %s.", err, c.Prompts.Directory)
	}
	return check
}

func modules(s survey.Survey) Check {
	check := Check{Subject: "Modules"}
	if len(s.MissingModules) > 0 {
		check.fault("The PBX lacks %s. Load them in its modules.conf.", strings.Join(s.MissingModules, ", "))
	}
	return check
}

func installed(c *config.Config, s survey.Survey) Check {
	check := Check{Subject: "Dialplan", Faults: s.Faults}
	if !s.HasDialplan {
		check.fault("It is not installed. Add the output of `telefonista dialplan %s` to the PBX's, and reload it.", c.PBX)
	} else if !s.HasStamp {
		check.fault("It was made from other settings or by another release. Install the output of `telefonista dialplan %s` again, and reload it.", c.PBX)
	}
	return check
}

func clashes(s survey.Survey) Check {
	check := Check{Subject: "Codes"}
	if slices.Contains(s.Answered, catchAll) {
		check.Skipped = "the PBX's dialplan answers every code"
	} else if len(s.Answered) > 0 {
		check.fault("Telefonista takes %s from the PBX. Set keypad.require_hash, so that codes without a # stay the PBX's, or move ours with keypad.codes.",
			strings.Join(slices.Compact(slices.Sorted(slices.Values(s.Answered))), " "))
	}
	return check
}

func phones(s survey.Survey, subscribers []*features.Subscriber) Check {
	check := Check{Subject: "Subscribers' phones"}
	accounts := map[features.Phone]survey.Account{}
	for _, account := range s.Accounts {
		accounts[account.Phone] = account
	}
	for _, subscriber := range subscribers {
		for _, phone := range subscriber.Phones {
			account, exists := accounts[phone]
			if !exists && subscriber.Site == "" {
				check.fault("The PBX has no account %s for subscriber %s. Create it, or correct the column phones.", phone, subscriber.Number)
			}
			for _, fault := range account.Faults {
				check.fault("Account %s: %s.", phone, fault)
			}
		}
	}
	return check
}

func strangers(site *features.Site, s survey.Survey, subscribers []*features.Subscriber) Check {
	check := Check{Subject: "Other extensions"}
	known := map[features.Phone]bool{}
	for _, subscriber := range subscribers {
		for _, phone := range subscriber.Phones {
			known[phone] = true
		}
	}
	var missing []string
	for _, account := range Extensions(site, s) {
		if !known[account.Phone] {
			missing = append(missing, string(account.Phone))
		}
	}
	if missing != nil {
		check.fault("%s: not subscribers, so they have no services and no barring. Run `telefonista import --from-pbx`.", strings.Join(missing, ", "))
	}
	return check
}

// Extensions returns the accounts that have an internal number, which leaves out trunks.
func Extensions(site *features.Site, s survey.Survey) (extensions []survey.Account) {
	for _, account := range s.Accounts {
		for _, number := range []string{string(account.Phone), account.Number} {
			if number != "" && strings.Trim(number, "0123456789") == "" && !site.Plan.Read(number).Outside() {
				account.Number = number
				extensions = append(extensions, account)
				break
			}
		}
	}
	return extensions
}
