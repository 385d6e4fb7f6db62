package ari

import (
	"context"
	"crypto/rand"
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"telefonista/ari/internal/rest"
	"telefonista/internal/calls/asterisk"
	"telefonista/internal/calls/switchboard"
	"telefonista/internal/doctor/survey"
	"telefonista/internal/settings"
	"telefonista/internal/telephony"
)

var (
	commonModules = []string{
		"app_dial", "app_exec", "app_stack", "chan_pjsip", "format_wav", "func_callerid", "func_cdr", "func_channel", "func_cut",
		"func_devstate", "func_dialplan", "func_hangupcause", "func_logic", "func_strings", "func_timeout", "func_uri", "res_pjsip_caller_id",
		"res_pjsip_dialog_info_body_generator", "res_pjsip_exten_state", "res_pjsip_header_funcs", "res_pjsip_messaging", "res_pjsip_rfc3326",
	}
	modules = map[settings.Interface][]string{
		settings.ByARI: {
			"app_stasis", "bridge_holding", "bridge_simple", "bridge_softmix", "res_ari_applications", "res_ari_bridges", "res_ari_channels",
			"res_ari_device_states", "res_ari_playbacks", "res_musiconhold", "res_pjsip_diversion", "res_stasis_snoop",
		},
		settings.ByAGI: {"func_groupcount", "res_agi"},
	}
	siteRoutines = []string{"telefonista-before-ring", "telefonista-new-leg"}
)

const phonesContext = "telefonista-phones"

// surveyor asks through a channel that is never dialled, as ARI runs the
// dialplan's functions only on one.
type surveyor struct {
	survey.Questions
	pbx    *pbx
	config settings.Asterisk
	probe  switchboard.LegID
	// loaded has the modules that are running, without .so.
	loaded []string
}

// Survey looks the PBX over. It uses an application of its own, so a server
// that is attached is not disturbed. Hooks are those that features.conf should have.
func Survey(ctx context.Context, config settings.Asterisk, q survey.Questions, hooks []asterisk.KeyHook) (s survey.Survey, err error) {
	client, app := rest.New(config.URL, config.User, config.Password), config.App+"-survey"
	v := &surveyor{Questions: q, pbx: &pbx{client: client}, config: config, probe: switchboard.LegID("survey-" + rand.Text())}
	endpoints, err := readEndpoints(ctx, newEndpointReader(client))
	if err != nil {
		return s, err
	} else if q.AccountsOnly {
		return survey.Survey{Accounts: accounts(endpoints, false)}, nil
	}
	if v.loaded, err = runningModules(ctx, client); err != nil {
		return s, err
	}
	events, err := client.Subscribe(ctx, app)
	if err != nil {
		return s, err
	}
	defer events.Close()
	if err := client.Post(ctx, "/channels/create", rest.Query("channelId", string(v.probe), "app", app, "endpoint", "Local/s@telefonista-out/n")); err != nil {
		return s, err
	}
	defer v.pbx.Hangup(ctx, v.probe, telephony.CauseNormal) //nolint:errcheck // it ends with the application in any case

	s.HasDialplan, s.HasStamp = v.exists(ctx, phonesContext), v.exists(ctx, "telefonista-version,"+q.Stamp+",1")
	if !v.exists(ctx, config.PBXContext) {
		s.Faults = append(s.Faults, fmt.Sprintf("Asterisk has no context %s. Set asterisk.pbx_context to the one in which your phones dial.", config.PBXContext))
	}
	if !v.exists(ctx, v.Own) { // FreePBX's comes with our dialplan
		v.Own = config.PBXContext
	}
	s.Answered = v.answered(ctx)
	if s.Asterisk, err = v.details(ctx, endpoints, hooks); err != nil {
		return s, err
	}
	s.Asterisk.FirstRelease = s.HasDialplan && !v.exists(ctx, "telefonista-version,generation2,1")
	s.Accounts, s.MissingModules = accounts(endpoints, s.Asterisk.HasFreePBXHooks), v.missingModules(s.Asterisk)
	return s, nil
}

// read returns nothing for what is not set or cannot be read.
func (v *surveyor) read(ctx context.Context, name string) string {
	value, _ := v.pbx.variable(ctx, v.probe, name)
	return value
}

func (v *surveyor) exists(ctx context.Context, where string) bool {
	return v.read(ctx, "DIALPLAN_EXISTS("+where+")") == "1"
}

func (v *surveyor) has(module string) bool { return slices.Contains(v.loaded, module) }

func (v *surveyor) answered(ctx context.Context) (answered []string) {
	contexts := []string{v.config.PBXContext}
	if v.Own != v.config.PBXContext {
		// Not all of Own, whose bad-number is there to answer what nothing else does.
		contexts = append(contexts, "from-internal-custom")
	}
	for _, dialled := range v.Dialled {
		if slices.ContainsFunc(contexts, func(name string) bool { return v.exists(ctx, name+","+dialled+",1") }) {
			answered = append(answered, dialled)
		}
	}
	return answered
}

func (v *surveyor) details(ctx context.Context, endpoints []namedEndpoint, hooks []asterisk.KeyHook) (*survey.Asterisk, error) {
	release, err := readVersion(ctx, v.pbx.client)
	if err != nil {
		return nil, err
	}
	_, err = rest.Get[struct{}](ctx, v.pbx.client, rest.Path("applications", v.config.App), nil)
	if err != nil && !rest.HasStatus(err, http.StatusNotFound) {
		return nil, err
	}
	found := &survey.Asterisk{
		Version: survey.Version{
			Name: release.name, Known: release.known(), Refusal: release.check(),
			HasProgress: release.has(progressRequest), HasEvalSub: release.has(evalSub), HasTechCause: release.has(techCause),
		},
		HasApplication: err == nil, HasFreePBXHooks: v.exists(ctx, settings.FreePBXIncoming),
		Routines: slices.DeleteFunc(slices.Clone(siteRoutines), func(name string) bool { return !v.exists(ctx, name) }),
		Diverted: v.diverted(ctx), LogsEvents: v.logsEvents(ctx),
	}
	globals := v.contextGlobals(ctx)
	site := v.readSite(ctx, endpoints, globals)
	found.ManagerError, found.Dialplan.Skipped = site.managerError, site.skipped
	if site.skipped == "" {
		found.Dialplan.Value = site.describe(v.Own, v.config, endpoints)
	}
	found.Bypasses = slices.DeleteFunc(globals, func(global survey.Bypass) bool {
		return !v.exists(ctx, global.Context) || site.plan.staysWithUs(global.Context, v.config.IsFreePBX())
	})
	if v.Watched {
		found.WrongHooks, found.Features = v.wrongHooks(ctx, hooks), v.features(ctx, site.plan, endpoints)
	}
	return found, nil
}

func runningModules(ctx context.Context, c *rest.Client) (running []string, err error) {
	all, err := rest.Get[[]struct{ Name, Status string }](ctx, c, "/asterisk/modules", nil)
	for _, module := range all {
		if module.Status == "Running" {
			running = append(running, strings.TrimSuffix(module.Name, ".so"))
		}
	}
	return running, err
}

func (v *surveyor) missingModules(found *survey.Asterisk) []string {
	needed := slices.Concat(commonModules, modules[v.config.Interface])
	if v.Watched {
		needed = append(needed, "func_config")
	}
	if v.config.Interface == settings.ByARI && len(found.Routines) > 0 && (found.Version.HasEvalSub || !found.Version.Known) {
		needed = append(needed, "func_evalexten")
	}
	return slices.DeleteFunc(needed, v.has)
}

type namedEndpoint struct {
	phone telephony.Phone
	asterisk.Endpoint
}

// surveyRequests is how many run at once. More would compete with the calls.
const surveyRequests = 2

func readEndpoints(ctx context.Context, reader *endpointReader) ([]namedEndpoint, error) {
	phones, err := reader.list(ctx)
	if err != nil {
		return nil, err
	}
	slices.Sort(phones)
	endpoints := make([]namedEndpoint, len(phones))
	requests, ctx := errgroup.WithContext(ctx)
	requests.SetLimit(surveyRequests)
	for i, phone := range phones {
		requests.Go(func() error {
			found, err := reader.Read(ctx, phone)
			endpoints[i] = namedEndpoint{phone, found}
			return err
		})
	}
	return endpoints, requests.Wait()
}

var callerID = regexp.MustCompile(`^"?(.*?)"?\s*<(\d*)`)

func accounts(endpoints []namedEndpoint, hasFreePBXHooks bool) (accounts []survey.Account) {
	for _, e := range endpoints {
		account := survey.Account{Phone: e.phone}
		if match := callerID.FindStringSubmatch(e.Options["callerid"]); match != nil {
			account.Name, account.Number = match[1], match[2]
		}
		if context := e.Options["context"]; context != phonesContext && (context != "from-internal" || !hasFreePBXHooks) {
			account.Faults = append(account.Faults, "set context = telefonista-phones, or its calls take no barring and its codes do nothing")
		}
		if e.Options["send_pai"] != "true" {
			account.Faults = append(account.Faults, "set send_pai = yes, or it shows no texts")
		}
		accounts = append(accounts, account)
	}
	return accounts
}
