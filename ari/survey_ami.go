package ari

import (
	"context"
	"errors"
	"net/textproto"
	"regexp"
	"slices"
	"strings"

	"telefonista/ari/internal/ami"
	"telefonista/internal/doctor/survey"
)

// siteReading is what only AMI tells.
type siteReading struct {
	managerError error
	// skipped says why there is no plan.
	skipped string
	plan    sitePlan
	// queues has the interfaces of each queue's members.
	queues map[string][]string
}

func (v *surveyor) readSite(ctx context.Context, endpoints []namedEndpoint, globals []survey.Bypass) (site siteReading) {
	m := ami.New(v.config.AMIAddress, v.config.User, v.config.Password)
	defer m.Close()
	allowed, err := m.Do(ctx, "ListCommands")
	if err != nil {
		site.managerError = err
		site.skipped = "the dialplan is read by AMI, which does not let us in"
		return site
	}
	if allowed.Get("Redirect") == "" {
		site.managerError = errors.New("the AMI user lacks the right `call`")
	}
	if allowed.Get("ShowDialPlan") == "" {
		site.skipped = "the dialplan is read by AMI, whose user lacks the right `reporting`"
		return site
	}
	if site.plan, err = readPlan(ctx, m, v.entryContexts(endpoints, globals), v.config.IsFreePBX()); err == nil && allowed.Get("QueueStatus") != "" {
		site.queues, err = readQueues(ctx, m)
	}
	if err != nil {
		site.plan, site.skipped = nil, "AMI failed: "+err.Error()
	}
	return site
}

// entryContexts are the contexts in which the site's calls begin.
func (v *surveyor) entryContexts(endpoints []namedEndpoint, globals []survey.Bypass) []string {
	names := []string{v.Own, v.config.IncomingContext}
	if v.config.IsFreePBX() {
		return append(names, freePBXGroups, freePBXTrunkHook)
	}
	for _, global := range globals {
		names = append(names, global.Context)
	}
	for _, e := range endpoints {
		names = append(names, e.Options["context"])
	}
	return names
}

// freePBXBulk matches the contexts that grow with each extension, or hold only outside routes.
var freePBXBulk = regexp.MustCompile(`^(ext-(local|findmefollow|queues|intercom-users)|outrt-|from-did-direct)|-hints$`)

// readPlan asks for one context at a time, and only for those that calls can reach.
// No call takes a step in the dialplan while Asterisk lists some of it.
func readPlan(ctx context.Context, m *ami.Client, pending []string, isFreePBX bool) (sitePlan, error) {
	plan, asked := sitePlan{}, map[string]bool{"": true}
	for i := 0; i < len(pending); i++ {
		name := pending[i]
		if asked[name] || isOurs(name) && name != pending[0] || isFreePBX && freePBXBulk.MatchString(name) {
			continue
		}
		asked[name] = true
		lines, err := m.List(ctx, "ShowDialPlan", "Context", name)
		if _, missing := errors.AsType[*ami.RefusedError](err); missing {
			continue
		} else if err != nil {
			return nil, err
		}
		plan[name] = readContext(lines)
		pending = append(pending, plan[name].includes...)
		if !isFreePBX || name == freePBXTrunkHook || strings.HasSuffix(name, "-custom") {
			pending = append(pending, plan[name].targets()...)
		}
	}
	return plan, nil
}

func readContext(lines []textproto.MIMEHeader) (c siteContext) {
	for _, line := range lines {
		switch {
		case line.Get("IncludeContext") != "":
			name, _, _ := strings.Cut(line.Get("IncludeContext"), ",") // times may follow
			c.includes = append(c.includes, name)
		case line.Get("Extension") != "" && line.Get("Priority") != "hint":
			c.steps = append(c.steps, siteStep{line.Get("Extension"), strings.ToLower(line.Get("Application")), line.Get("AppData")})
		}
	}
	return c
}

func readQueues(ctx context.Context, m *ami.Client) (map[string][]string, error) {
	events, err := m.List(ctx, "QueueStatus")
	queues := map[string][]string{}
	for _, e := range slices.DeleteFunc(events, func(e textproto.MIMEHeader) bool { return e.Get("Event") != "QueueMember" }) {
		queues[e.Get("Queue")] = append(queues[e.Get("Queue")], e.Get("Location"))
	}
	return queues, err
}
