// Package config reads the configuration: defaults, then a YAML file, then
// TELEFONISTA_* variables.
package config

import (
	"errors"
	"fmt"
	"log/slog"
	"path/filepath"
	"regexp"

	"telefonista/features"
	"telefonista/internal/settings"
	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// Config is every setting. docs/configuration.md describes them.
type Config struct {
	Services telephony.Config `koanf:",squash"`
	// Defaults are for subscribers who have no value of their own.
	Defaults map[telephony.Column]cell `koanf:"defaults"`
	// SiteName tells this PBX from others that share the Redis.
	SiteName string         `koanf:"site"`
	Redis    settings.Redis `koanf:"redis"`
	// PBX is the make of the switch, and so which of the next three count.
	PBX        PBX                 `koanf:"pbx"`
	Asterisk   settings.Asterisk   `koanf:"asterisk"`
	AGI        settings.AGI        `koanf:"agi"`
	FreeSWITCH settings.FreeSWITCH `koanf:"freeswitch"`
	API        settings.API        `koanf:"api"`
	Lab        settings.Lab        `koanf:"lab"`
	Fallback   settings.Fallback   `koanf:"fallback"`
	Mail       settings.Mail       `koanf:"mail"`
	Prompts    Prompts             `koanf:"prompts"`
	Log        Log                 `koanf:"log"`

	// Site is Services, checked.
	Site *telephony.Site `koanf:"-"`
}

// PBX is a make of switch.
type PBX string

// The makes.
const (
	Asterisk   PBX = "asterisk"
	FreeSWITCH PBX = "freeswitch"
)

// Check refuses any other.
func (p PBX) Check() error {
	if p != Asterisk && p != FreeSWITCH {
		return fmt.Errorf("pbx: %q is not %s or %s", p, Asterisk, FreeSWITCH)
	}
	return nil
}

// UsesAGI tells whether the PBX carries the calls itself.
func (c *Config) UsesAGI() bool { return c.PBX == Asterisk && c.Asterisk.Interface == settings.ByAGI }

// Prompts says where the announcements are.
type Prompts struct {
	// Directory is where the server writes them for the PBX to play.
	Directory string `koanf:"directory"`
	// Recordings holds the site's own, which replace the built-in ones.
	Recordings string `koanf:"recordings"`
	// Speech has the command by which "prompts render" speaks each language.
	Speech map[notice.Language]string `koanf:"speech"`
}

// Log says what is logged, and how.
type Log struct {
	Level slog.Level `koanf:"level"`
	JSON  bool       `koanf:"json"`
}

func defaults() Config {
	return Config{
		Services:   telephony.DefaultConfig(),
		SiteName:   "main",
		Redis:      settings.DefaultRedis(),
		PBX:        Asterisk,
		Asterisk:   settings.DefaultAsterisk(),
		API:        settings.DefaultAPI(),
		AGI:        settings.DefaultAGI(),
		FreeSWITCH: settings.DefaultFreeSWITCH(),
		Fallback:   settings.DefaultFallback(),
		Prompts:    Prompts{Directory: "/var/lib/telefonista/prompts"},
	}
}

// A PBX takes these characters in a sound's name as separators.
var playable = regexp.MustCompile(`^[^,&!$'"{}\\]+$`)

func (c *Config) check(added []features.Service) (err error) {
	if c.Site, err = features.NewSite(c.Services, added...); err == nil {
		c.Site.Unattended, c.Site.SendsMail = c.UsesAGI(), c.Mail.Server != ""
	}
	errs := []error{
		err, c.PBX.Check(), within("redis", c.Redis.Check()), within("asterisk", c.Asterisk.Check()),
		within("mail", c.Mail.Check()), within("api", c.API.Check()), within("agi", c.AGI.Check()), within("freeswitch", c.FreeSWITCH.Check()), within("fallback", c.Fallback.Check()),
	}
	if c.Site != nil {
		errs = append(errs, c.readDefaults())
	}
	if c.SiteName == "" || telephony.CheckSiteName(c.SiteName) != nil {
		errs = append(errs, fmt.Errorf("site: %q is not a name of letters, digits, _ and -", c.SiteName))
	}
	if _, own := c.Services.Sites[c.SiteName]; own {
		errs = append(errs, fmt.Errorf("sites.%s: that is this site; list the others", c.SiteName))
	} else if len(c.Services.Sites) > 0 && c.UsesAGI() {
		errs = append(errs, errors.New("sites: calls between sites need ARI or ESL"))
	}
	if dir := c.Prompts.Directory; !filepath.IsAbs(dir) || !playable.MatchString(dir) {
		errs = append(errs, fmt.Errorf(`prompts.directory: %q is not an absolute path free of , & ! $ ' " { } \`, dir))
	}
	return errors.Join(errs...)
}

func within(section string, err error) error {
	if err != nil {
		return fmt.Errorf("%s.%w", section, err)
	}
	return nil
}
