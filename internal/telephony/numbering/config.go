package numbering

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Config is how a site dials. A nil list takes the country's default, so that
// a site abroad does not inherit Portugal's; an empty one means none.
type Config struct {
	// Country is the home country's ISO 3166 code.
	Country string `koanf:"country"`
	// ExtensionDigits is the length up to which a number is internal, unless
	// it is an emergency or service number.
	ExtensionDigits int `koanf:"extension_digits"`
	// TrunkPrefixes take an outside line. In Portugal the default is 0.
	TrunkPrefixes []string `koanf:"trunk_prefixes"`
	// CarrierPrefixes select a carrier, and X stands for any digit. In Portugal
	// the default is 10XX.
	CarrierPrefixes []string `koanf:"carrier_prefixes"`
	// Emergency is the emergency numbers. They cannot be turned off: an empty
	// list takes the country's too.
	Emergency []string `koanf:"emergency"`
	// Classes is the site's own prefixes by class name. They win over the
	// country's, and a longer one over a shorter.
	Classes map[string][]string `koanf:"classes"`
}

// DefaultConfig returns the settings of an office in Portugal.
func DefaultConfig() Config { return Config{Country: "PT", ExtensionDigits: 5} }

const (
	maxExtensionDigits = 15
	maxPrefixDigits    = 8
)

// completed checks the settings and fills in the country's defaults.
func (c Config) completed(home country) (Config, error) {
	if c.TrunkPrefixes == nil {
		c.TrunkPrefixes = home.trunkPrefixes
	}
	if c.CarrierPrefixes == nil {
		c.CarrierPrefixes = home.carrierPrefixes
	}
	if len(c.Emergency) == 0 {
		c.Emergency = home.emergency
	}
	if c.ExtensionDigits < 1 || c.ExtensionDigits > maxExtensionDigits {
		return c, fmt.Errorf("extension_digits: %d is not from 1 to %d", c.ExtensionDigits, maxExtensionDigits)
	}
	if len(c.Emergency) == 0 {
		return c, fmt.Errorf("emergency: no number is known for %s, so list them", c.Country)
	}
	return c, cmp.Or(
		checkDigits("trunk_prefixes", c.TrunkPrefixes, ""),
		checkDigits("carrier_prefixes", c.CarrierPrefixes, "X"),
		checkDigits("emergency", c.Emergency, ""),
	)
}

func checkDigits(key string, values []string, wildcard string) error {
	for _, value := range values {
		if value == "" || len(value) > maxPrefixDigits || strings.Trim(value, "0123456789"+wildcard) != "" {
			return fmt.Errorf("%s: %q is not 1 to %d digits", key, value, maxPrefixDigits)
		}
	}
	return nil
}

// sitePrefix is one entry of Config.Classes, in canonical form.
type sitePrefix struct {
	digits string
	class  Class
}

// sitePrefixes returns the site's prefixes, the shortest first.
func (p *Plan) sitePrefixes(byClass map[string][]string) ([]sitePrefix, error) {
	var prefixes []sitePrefix
	listed := map[string]Class{}
	for _, name := range slices.Sorted(maps.Keys(byClass)) {
		class, err := ParseClass(name)
		if err != nil {
			return nil, fmt.Errorf("classes: %w", err)
		}
		if class == Emergency {
			return nil, fmt.Errorf("classes.%s: list whole numbers under emergency instead", name)
		}
		for _, written := range byClass[name] {
			digits, ok := Clean(written)
			if !ok {
				return nil, fmt.Errorf("classes.%s: %q is not the start of a number", name, written)
			}
			if class != Internal {
				digits = p.CanonicalPrefix(digits)
			}
			if other, twice := listed[digits]; twice && other != class {
				return nil, fmt.Errorf("classes.%s: %q is also under %s", name, written, other)
			}
			listed[digits] = class
			prefixes = append(prefixes, sitePrefix{digits, class})
		}
	}
	slices.SortStableFunc(prefixes, func(a, b sitePrefix) int { return len(a.digits) - len(b.digits) })
	return prefixes, nil
}
