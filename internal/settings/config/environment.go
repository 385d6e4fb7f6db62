package config

import (
	"fmt"
	"reflect"
	"strings"
)

const (
	variablePrefix = "TELEFONISTA_"
	// FileVariable names the configuration file when --config does not.
	FileVariable = variablePrefix + "CONFIG"
)

func fromEnvironment(environment []string) (map[string]any, error) {
	overrides := map[string]any{}
	for _, variable := range environment {
		name, value, _ := strings.Cut(variable, "=")
		rest, ours := strings.CutPrefix(name, variablePrefix)
		if !ours || name == FileVariable {
			continue
		}
		key, known := keyOf(reflect.TypeFor[Config](), strings.ToLower(rest))
		if !known {
			return nil, fmt.Errorf("%s: unknown key", name)
		}
		overrides[strings.Join(key, separator)] = value
	}
	return overrides, nil
}

// keyOf finds the setting that a name such as timers_no_reply stands for. Only
// the settings themselves can tell which underscores divide it.
func keyOf(section reflect.Type, name string) (key []string, found bool) {
	switch section.Kind() {
	case reflect.Struct:
		for field := range section.Fields() {
			tag := field.Tag.Get("koanf")
			if tag == ",squash" {
				key, found = keyOf(field.Type, name)
			} else if name == tag || strings.HasPrefix(name, tag+"_") {
				key, found = keyBelow(tag, field.Type, name)
			}
			if found {
				return key, true
			}
		}
	case reflect.Map:
		for end := 1; end <= len(name) && !found; end++ {
			if end == len(name) || name[end] == '_' {
				key, found = keyBelow(name[:end], section.Elem(), name)
			}
		}
	default:
		found = name == ""
	}
	return key, found
}

func keyBelow(first string, section reflect.Type, name string) ([]string, bool) {
	key, found := keyOf(section, strings.TrimPrefix(name[len(first):], "_"))
	return append([]string{first}, key...), found
}
