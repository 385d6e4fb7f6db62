package ari

import (
	"context"
	"slices"
	"strings"

	"telefonista/internal/calls/asterisk"
	"telefonista/internal/doctor/survey"
	"telefonista/internal/settings"
	"telefonista/internal/telephony"
)

const withoutFuncConfig = "func_config is not loaded, so Asterisk's files cannot be read"

// setting reads the file as it is on disk, whether Asterisk has reloaded it or not.
func (v *surveyor) setting(ctx context.Context, file, section, name string) string {
	return v.read(ctx, "AST_CONFIG("+file+","+section+","+name+")")
}

func (v *surveyor) mappedKeys(ctx context.Context, feature string) string {
	keys, _, _ := strings.Cut(v.setting(ctx, "features.conf", "applicationmap", feature), ",")
	return strings.TrimSpace(keys)
}

func (v *surveyor) wrongHooks(ctx context.Context, hooks []asterisk.KeyHook) (wrong survey.Found[[]string]) {
	if !v.has("func_config") {
		return survey.Found[[]string]{Skipped: withoutFuncConfig}
	}
	for _, hook := range hooks {
		if v.mappedKeys(ctx, hook.Name) != hook.Keys {
			wrong.Value = append(wrong.Value, hook.Keys)
		}
	}
	return wrong
}

// features returns those of [featuremap] that some Dial() or Queue() turns on,
// and the dynamic ones that some channel gets.
func (v *surveyor) features(ctx context.Context, plan sitePlan, endpoints []namedEndpoint) (found survey.Found[[]survey.Feature]) {
	options := plan.dialOptions(func(name string) string { return v.read(ctx, name) })
	if v.config.IsFreePBX() {
		options += bracketed.ReplaceAllString(v.read(ctx, "DIAL_OPTIONS")+v.read(ctx, "TRUNK_OPTIONS"), "")
	}
	for letter, names := range builtInKeys {
		letters := strings.ToLower(string(letter)) + string(letter)
		if !strings.ContainsAny(options, letters) {
			continue
		}
		for _, name := range names {
			if keys := v.read(ctx, "FEATUREMAP("+name+")"); keys != "" {
				found.Value = append(found.Value, survey.Feature{Name: name, Keys: keys, Options: letters})
			}
		}
	}
	for _, name := range dynamicFeatureNames(v.read(ctx, "DYNAMIC_FEATURES"), plan, endpoints) {
		if !v.has("func_config") {
			found.Skipped = withoutFuncConfig
		} else if keys := v.mappedKeys(ctx, name); keys != "" {
			found.Value = append(found.Value, survey.Feature{Name: name, Keys: keys})
		}
	}
	slices.SortFunc(found.Value, func(a, b survey.Feature) int { return strings.Compare(a.Name, b.Name) })
	return found
}

func dynamicFeatureNames(global string, plan sitePlan, endpoints []namedEndpoint) []string {
	lists := append(plan.dynamicFeatures(), global)
	for _, e := range endpoints {
		for _, variable := range e.Variables {
			if strings.TrimLeft(variable.Name, "_") == "DYNAMIC_FEATURES" {
				lists = append(lists, variable.Value)
			}
		}
	}
	names := slices.Compact(slices.Sorted(strings.SplitSeq(strings.Join(lists, "#"), "#")))
	return slices.DeleteFunc(names, func(name string) bool { return !settings.IsName(name) || strings.HasPrefix(name, asterisk.HookPrefix) })
}

// ownDiversions are FreePBX's families, which hand-written dialplans often use too.
var ownDiversions = []survey.Diverted{
	{Family: "CF", Meaning: "forwarding"}, {Family: "CFB", Meaning: "forwarding on busy"},
	{Family: "CFU", Meaning: "forwarding on no reply"}, {Family: "DND", Meaning: "do not disturb"},
}

func (v *surveyor) diverted(ctx context.Context) (diverted []survey.Diverted) {
	if !v.has("func_db") { // then no dialplan reads them
		return nil
	}
	for _, kind := range ownDiversions {
		for number := range strings.FieldsFuncSeq(v.read(ctx, "DB_KEYS("+kind.Family+")"), func(r rune) bool { return r == ',' }) {
			kind.Numbers = append(kind.Numbers, telephony.Number(number))
		}
		if kind.Numbers != nil {
			diverted = append(diverted, kind)
		}
	}
	return diverted
}

func (v *surveyor) logsEvents(ctx context.Context) survey.Found[bool] {
	if !slices.ContainsFunc(v.loaded, func(module string) bool { return strings.HasPrefix(module, "cel_") }) {
		return survey.Found[bool]{}
	} else if !v.has("func_config") {
		return survey.Found[bool]{Skipped: withoutFuncConfig}
	}
	enabled := slices.Contains([]string{"yes", "true", "y", "t", "1", "on"}, strings.ToLower(v.setting(ctx, "cel.conf", "general", "enable")))
	return survey.Found[bool]{Value: enabled && v.setting(ctx, "cel.conf", "general", "events") != ""}
}

// contextGlobals returns those that are set of the globals that say where a phone's transfer or 302 goes.
func (v *surveyor) contextGlobals(ctx context.Context) (globals []survey.Bypass) {
	for _, variable := range []string{"TRANSFER_CONTEXT", "FORWARD_CONTEXT"} {
		if name := v.read(ctx, variable); name != "" {
			globals = append(globals, survey.Bypass{Variable: variable, Context: name})
		}
	}
	return globals
}
