// Package doctor checks an installation, and says how to mend it.
package doctor

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"telefonista/ari"
	"telefonista/dialplan"
	"telefonista/esl"
	"telefonista/internal/calls/asterisk"
	"telefonista/internal/doctor/survey"
	"telefonista/internal/settings/config"
	"telefonista/internal/settings/printout"
	"telefonista/internal/speech/prompts"
	"telefonista/internal/telephony"
	"telefonista/redisstate"
)

// installation is what the checks look at.
type installation struct {
	*config.Config
	pbx         survey.Survey
	subscribers []*telephony.Subscriber
}

// Extensions lists those of the PBX that a configuration names. If there are none, it says why.
func Extensions(ctx context.Context, c *config.Config) ([]survey.Account, error) {
	pbx, err := ask(ctx, c, survey.Questions{AccountsOnly: true})
	if err != nil {
		return nil, fmt.Errorf("ask the PBX: %w", err)
	} else if err := (installation{Config: c, pbx: pbx}).withoutExtensions(); err != nil {
		return nil, fmt.Errorf("the PBX has nobody to import: %w", err)
	}
	return extensions(c.Site, pbx), nil
}

func ask(ctx context.Context, c *config.Config, q survey.Questions) (survey.Survey, error) {
	if c.PBX == config.FreeSWITCH {
		plan, err := dialplan.Render(c, printout.FreeSWITCH)
		q.Stamp, q.Dialplan = plan.Stamp, plan.Text
		s, surveyErr := esl.Survey(ctx, c.FreeSWITCH, q)
		return s, errors.Join(err, surveyErr)
	}
	plan, err := dialplan.Render(c, printout.Asterisk)
	q.Stamp, q.Own = plan.Stamp, c.Asterisk.OwnContext()
	s, surveyErr := ari.Survey(ctx, c.Asterisk, q, asterisk.KeyHooks(c.Site.Codes))
	return s, errors.Join(err, surveyErr)
}

// Examine runs every check.
func Examine(ctx context.Context, c *config.Config, store *redisstate.Store) []Check {
	in := installation{Config: c}
	var redisErr, pbxErr error
	in.subscribers, redisErr = store.Subscribers(ctx)
	in.pbx, pbxErr = ask(ctx, c, survey.Questions{Dialled: in.dialledCodes(), Watched: in.watches()})
	checks := []Check{redis(ctx, store, redisErr), persistence(ctx, store), in.recordings(), in.access(pbxErr), in.attached(ctx, store)}
	if pbxErr != nil {
		return append(checks, in.fallback())
	}
	checks = append(checks, in.modules(), in.dialplan(), in.clashes())
	if in.pbx.Asterisk != nil {
		checks = append(checks, in.version(), in.manager(), in.keyHooks(), in.shadowedCodes(), in.bypasses(), in.ownDiversions(), in.eventLog())
	}
	if in.pbx.FreeSWITCH != nil {
		checks = append(checks, in.switchVersion(), in.domain(), in.profile())
	}
	if redisErr == nil {
		checks = append(checks, in.imported(), in.phones(), in.otherExtensions(), in.severalPhones())
	}
	if redisErr == nil && in.pbx.Asterisk != nil {
		checks = append(checks, in.groups(), in.trunks())
	}
	return append(checks, in.fallback())
}

// watches tells whether the server watches calls that the PBX carries, and takes them over.
func (in installation) watches() bool { return in.Site.LeavesCalls() && !in.UsesAGI() }

func (in installation) isFreePBX() bool { return in.PBX == config.Asterisk && in.Asterisk.IsFreePBX() }

func (in installation) isFusionPBX() bool {
	return in.pbx.FreeSWITCH != nil && in.pbx.FreeSWITCH.FusionPBX
}

// command is the one that prints this PBX's dialplan, or with a flag its other files.
func (in installation) command(flag string) string {
	name := string(in.PBX)
	if in.isFreePBX() {
		name = "freepbx"
	} else if in.isFusionPBX() {
		name = "fusionpbx"
	}
	if flag != "" {
		name += " --" + flag
	}
	return "`telefonista dialplan " + name + "`"
}

// local returns the subscribers whose phones are on this PBX.
func (in installation) local() []*telephony.Subscriber {
	return slices.DeleteFunc(slices.Clone(in.subscribers), func(s *telephony.Subscriber) bool { return s.Site != "" && s.Site != in.SiteName })
}

func (in installation) recordings() Check {
	check := Check{Subject: "Prompts"}
	if err := prompts.Verify(in.Prompts.Directory); err != nil {
		check.fault("%v. Start the server or run `telefonista prompts install`, and let the PBX read %s.", err, in.Prompts.Directory)
	}
	return check
}
