package telephony

import (
	"errors"
	"fmt"
	"time"
	_ "time/tzdata" // subscribers' zones must not depend on the host

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony/mmi"
	"telefonista/internal/telephony/numbering"
	"telefonista/keypad"
)

// Config is a site's choices about the services.
type Config struct {
	Carry    Carrying        `koanf:"carry"`
	Language notice.Language `koanf:"language"`
	Zone     string          `koanf:"zone"`
	// PublicNumber stands in for subscribers who have none of their own.
	PublicNumber string `koanf:"public_number"`
	// OutsideLine is what to dial before an outside number that nobody has keyed.
	OutsideLine string           `koanf:"outside_line"`
	Numbering   numbering.Config `koanf:"numbering"`
	Keypad      mmi.Config       `koanf:"keypad"`
	Texts       Texts            `koanf:"texts"`
	Forwarding  ForwardingConfig `koanf:"forwarding"`
	Barring     BarringConfig    `koanf:"barring"`
	Voicemail   Voicemail        `koanf:"voicemail"`
	Trunks      map[Phone]Trunk  `koanf:"trunks"`
	Sites       Sites            `koanf:"sites"`
	Holidays    []string         `koanf:"holidays"`
	Timers      Timers           `koanf:"timers"`
	Limits      Limits           `koanf:"limits"`
}

// Trunk is how calls from one trunk of the PBX are treated.
type Trunk struct {
	// OverrideLevel overrides DND automatically (ETS 300 363, 7.4).
	OverrideLevel int `koanf:"dndo_level"`
	// Anonymous lists caller IDs by which this carrier marks a withheld number.
	Anonymous []string `koanf:"anonymous"`
}

// DefaultConfig returns the settings of an office in Portugal.
func DefaultConfig() Config {
	return Config{
		Carry:      CarryAlways,
		Language:   notice.Portuguese,
		Zone:       "Europe/Lisbon",
		Numbering:  numbering.DefaultConfig(),
		Texts:      defaultTexts(),
		Forwarding: ForwardingConfig{Present: PresentCaller},
		Barring:    defaultBarring(),
		Holidays:   portugueseHolidays(),
		Timers:     defaultTimers(),
		Limits:     defaultLimits(),
	}
}

// Site is a checked Config with its services, ready to route calls.
type Site struct {
	Config
	Plan *numbering.Plan

	// These follow from the services, and features.NewSite fills them in.
	Router
	Controller
	Codes    *keypad.Table
	Services []Offered
	Card     []CardSection

	// Unattended is true where the server only answers the PBX's questions. It
	// can then ring nobody, for a recall or a wake-up.
	Unattended bool
	SendsMail  bool

	zone     *time.Location
	holidays holidays
}

// CheckedSite returns a site that has no services yet. Its errors name the key at fault.
func CheckedSite(config Config) (*Site, error) {
	s := &Site{Config: config}
	var err error
	if _, err = notice.ParseLanguage(string(config.Language)); err != nil {
		return nil, fmt.Errorf("language: %w", err)
	}
	if s.zone, err = time.LoadLocation(config.Zone); err != nil {
		return nil, fmt.Errorf("zone: %w", err)
	}
	if s.holidays, err = parseHolidays(config.Holidays); err != nil {
		return nil, err
	}
	if s.Plan, err = numbering.NewPlan(config.Numbering); err != nil {
		return nil, fmt.Errorf("numbering.%w", err)
	}
	if _, ok := numbering.Clean(config.PublicNumber); !ok && config.PublicNumber != "" {
		return nil, fmt.Errorf("public_number: %q is not a number", config.PublicNumber)
	}
	if line := config.OutsideLine; line != "" && s.Plan.Canonical(line+s.Plan.ToDial(anyForeignNumber)) != anyForeignNumber {
		return nil, fmt.Errorf("outside_line: %q is not one of numbering.trunk_prefixes", line)
	}
	for name, trunk := range config.Trunks {
		if trunk.OverrideLevel < 0 || trunk.OverrideLevel > MaxLevel {
			return nil, fmt.Errorf("trunks.%s.dndo_level: %d is not 0 to %d", name, trunk.OverrideLevel, MaxLevel)
		}
	}
	err = errors.Join(config.Carry.check(), config.Texts.check(), config.Forwarding.check(), config.Voicemail.check(), config.Sites.check(), config.Timers.check(), config.Limits.check())
	if err != nil {
		return nil, err
	}
	return s, nil
}

// anyForeignNumber is foreign everywhere: +882 is for international networks.
const anyForeignNumber = "+88212345678"

// ToDial spells a caller's number so that the PBX's routes take it.
func (s *Site) ToDial(number Number) string {
	if !s.Plan.Read(string(number)).Outside() {
		return string(number)
	}
	return s.OutsideLine + s.Plan.ToDial(number)
}
