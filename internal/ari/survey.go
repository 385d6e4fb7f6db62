package ari

import (
	"context"
	"crypto/rand"
	"fmt"
	"regexp"
	"slices"

	"telefonista/internal/features"
	"telefonista/internal/survey"
	"telefonista/internal/switchboard"
)

var (
	commonModules = []string{
		"app_dial", "app_exec", "app_stack", "chan_pjsip", "format_wav", "func_callerid", "func_cdr", "func_channel", "func_cut",
		"func_devstate", "func_dialplan", "func_hangupcause", "func_logic", "func_strings", "func_uri", "res_pjsip_caller_id",
		"res_pjsip_dialog_info_body_generator", "res_pjsip_exten_state", "res_pjsip_header_funcs", "res_pjsip_messaging", "res_pjsip_rfc3326",
	}
	modules = map[Interface][]string{
		ARI: {
			"app_stasis", "bridge_holding", "bridge_simple", "bridge_softmix", "res_ari_bridges", "res_ari_channels", "res_ari_device_states",
			"res_ari_playbacks", "res_musiconhold", "res_pjsip_diversion", "res_stasis_snoop",
		},
		AGI: {"res_agi"},
	}
)

// Survey looks the PBX over. It uses an application of its own, so a server
// that is attached is not disturbed.
func Survey(ctx context.Context, config Config, q survey.Questions) (s survey.Survey, err error) {
	config.App += "-survey"
	a := &Asterisk{config: config, client: newClient(config.URL, config.User, config.Password)}
	loaded, err := get[[]struct{ Name string }](ctx, a.client, "/asterisk/modules", nil)
	if err != nil {
		return s, err
	}
	for _, module := range slices.Concat(commonModules, modules[config.Interface]) {
		if !slices.Contains(loaded, struct{ Name string }{module + ".so"}) {
			s.MissingModules = append(s.MissingModules, module)
		}
	}
	events, err := a.client.subscribe(ctx, config.App)
	if err != nil {
		return s, err
	}
	defer events.close()
	probe := switchboard.LegID("survey-" + rand.Text())
	if err := a.client.post(ctx, "/channels/create", query("channelId", string(probe), "app", config.App, "endpoint", "Local/s@telefonista-out/n")); err != nil {
		return s, err
	}
	defer a.Hangup(ctx, probe, features.CauseNormal) //nolint:errcheck // it ends with the application in any case
	exists := func(where string) bool {
		result, _ := get[struct{ Value string }](ctx, a.client, path("channels", probe, "variable"), query("variable", "DIALPLAN_EXISTS("+where+")"))
		return result.Value == "1"
	}
	s.HasDialplan, s.HasStamp = exists("telefonista-phones"), exists("telefonista-version,"+q.Stamp+",1")
	if !exists(config.PBXContext) {
		s.Faults = append(s.Faults, fmt.Sprintf("Asterisk has no context %s. Set asterisk.pbx_context to the one in which your phones dial.", config.PBXContext))
	}
	for _, dialled := range q.Dialled {
		if exists(config.PBXContext + "," + dialled + ",1") {
			s.Answered = append(s.Answered, dialled)
		}
	}
	s.Accounts, err = a.accounts(ctx, func(context string) bool { return context == "from-internal" && exists("telefonista-freepbx") })
	return s, err
}

var callerID = regexp.MustCompile(`^"?(.*?)"?\s*<(\d*)`)

func (a *Asterisk) accounts(ctx context.Context, leadsToUs func(context string) bool) (accounts []survey.Account, err error) {
	endpoints, err := get[[]struct{ Technology, Resource string }](ctx, a.client, "/endpoints", nil)
	for _, endpoint := range endpoints {
		if endpoint.Technology != "PJSIP" {
			continue
		}
		fields, err := get[[]struct{ Attribute, Value string }](ctx, a.client, path("asterisk/config/dynamic/res_pjsip/endpoint", endpoint.Resource), nil)
		if err != nil {
			return nil, err
		}
		account := survey.Account{Phone: features.Phone(endpoint.Resource)}
		for _, field := range fields {
			switch match := callerID.FindStringSubmatch(field.Value); {
			case field.Attribute == "callerid" && match != nil:
				account.Name, account.Number = match[1], match[2]
			case field.Attribute == "context" && field.Value != "telefonista-phones" && !leadsToUs(field.Value):
				account.Faults = append(account.Faults, "set context = telefonista-phones, or its calls take no barring and its codes do nothing")
			case field.Attribute == "send_pai" && field.Value != "true":
				account.Faults = append(account.Faults, "set send_pai = yes, or it shows no texts")
			}
		}
		accounts = append(accounts, account)
	}
	return accounts, err
}
