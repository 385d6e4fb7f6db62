package config

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/go-viper/mapstructure/v2"
	"github.com/knadh/koanf/providers/confmap"
	"github.com/knadh/koanf/providers/rawbytes"
	"github.com/knadh/koanf/v2"

	"telefonista/features"
	"telefonista/internal/settings/textfile"
)

// separator joins the parts of a key inside koanf. It is no dot, because a
// trunk's name may have one.
const separator = "/"

// Load reads the file, if one is named, and the environment, given as
// os.Environ has it, for a program with some added services. Each error names its key.
func Load(file string, environment []string, added ...features.Service) (*Config, error) {
	k := koanf.New(separator)
	if file != "" {
		data, err := textfile.Load(file)
		if err != nil {
			return nil, err
		}
		if err := k.Load(rawbytes.Provider(data), yamlAsText{}); err != nil {
			return nil, fmt.Errorf("%s: %w", file, err)
		}
	}
	overrides, err := fromEnvironment(environment)
	if err != nil {
		return nil, err
	}
	if err := k.Load(confmap.Provider(overrides, separator), nil); err != nil {
		return nil, err
	}
	config := defaults()
	if err := decode(k, &config); err != nil {
		return nil, err
	}
	if err := config.check(added); err != nil {
		return nil, err
	}
	return &config, nil
}

func decode(k *koanf.Koanf, config *Config) error {
	var seen mapstructure.Metadata
	err := k.UnmarshalWithConf("", config, koanf.UnmarshalConf{DecoderConfig: &mapstructure.DecoderConfig{
		Result: config, Metadata: &seen, TagName: "koanf",
		DecodeHook: mapstructure.ComposeDecodeHookFunc(mapstructure.TextUnmarshallerHookFunc(), fromText, toCell),
	}})
	errs := keyErrors(err)
	for _, key := range slices.Sorted(slices.Values(seen.Unused)) {
		errs = append(errs, fmt.Errorf("%s: unknown key", dotted.Replace(key)))
	}
	return errors.Join(errs...)
}

var dotted = strings.NewReplacer("[", ".", "]", "")

// keyErrors takes mapstructure's tree of errors apart into "key: reason".
func keyErrors(err error) (errs []error) {
	switch err := err.(type) { //nolint:errorlint // this walks the tree itself
	case nil:
		return nil
	case *mapstructure.DecodeError:
		return []error{fmt.Errorf("%s: %w", dotted.Replace(err.Name()), err.Unwrap())}
	case interface{ Unwrap() []error }:
		for _, inner := range err.Unwrap() {
			errs = append(errs, keyErrors(inner)...)
		}
		return errs
	case interface{ Unwrap() error }:
		return keyErrors(err.Unwrap())
	default:
		return []error{err}
	}
}

// fromText reads a value by the type of its setting.
func fromText(from, to reflect.Value) (any, error) {
	text, isText := reflect.TypeAssert[string](from)
	switch {
	case !isText:
		return from.Interface(), nil
	case to.Type() == reflect.TypeFor[time.Duration]():
		duration, err := time.ParseDuration(strings.ReplaceAll(text, " ", ""))
		if err != nil {
			return nil, fmt.Errorf("%q is not a time with a unit, such as 25s or 3m", text)
		}
		return duration, nil
	case to.CanInt():
		number, err := strconv.Atoi(text)
		if err != nil {
			return nil, fmt.Errorf("%q is not a whole number", text)
		}
		return number, nil
	case to.Kind() == reflect.Bool:
		return textfile.ParseBool(text)
	case to.Kind() == reflect.Slice:
		return append([]string{}, strings.Fields(strings.ReplaceAll(text, ",", " "))...), nil
	case to.Kind() == reflect.Struct || to.Kind() == reflect.Map:
		return nil, fmt.Errorf("this is a section of keys, not a value such as %q", text)
	default:
		return text, nil
	}
}
