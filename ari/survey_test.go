package ari

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"telefonista/internal/calls/asterisk"
	"telefonista/internal/doctor/survey"
	"telefonista/internal/telephony"
)

// planOf reads lines of "context exten App(data)" and "context include other".
func planOf(lines ...string) sitePlan {
	plan := sitePlan{}
	for _, line := range lines {
		fields := strings.SplitN(line, " ", 3)
		c := plan[fields[0]]
		if app, data, isStep := strings.Cut(fields[2], "("); isStep {
			c.steps = append(c.steps, siteStep{fields[1], strings.ToLower(app), strings.TrimSuffix(data, ")")})
		} else {
			c.includes = append(c.includes, app)
		}
		plan[fields[0]] = c
	}
	return plan
}

func TestTargets(t *testing.T) {
	for step, want := range map[string][]string{
		"Goto(menu,s,1)": {"menu"},
		"Goto(s,1)":      nil,
		`GotoIf($["${A}" = "1"]?day,s,1:night,s,1)`: {"day", "night"},
		"ExecIf(${A}?Gosub(record,s,1(x)))":         {"record"},
		"Macro(trunk,1,${EXTEN})":                   {"macro-trunk"},
		"Dial(Local/1@out/n,,b(leg^s^1))":           {"leg", "out"},
		"NoOp(menu,s,1)":                            nil,
	} {
		if got := planOf("c s " + step)["c"].targets(); !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", step, got, want)
		}
	}
}

func TestContextsThatStayWithUs(t *testing.T) {
	plan := planOf("office _X. Dial(PJSIP/${EXTEN}@trunk)", "checked _X. Goto(telefonista-phones,${EXTEN},1)", "checked include loop", "loop include checked",
		"partly include telefonista-phones", "partly include office", "closed _X. Hangup()",
		"program _X. AGI(route)", "computed _X. Goto(${ROUTE},${EXTEN},1)", "behind _X. Goto(telefonista-out,${EXTEN},1)")
	for context, want := range map[string]bool{
		"telefonista-phones": true, "checked": true, "closed": true, "office": false, "partly": false, "behind": false, "unread": false,
		"program": false, "computed": false, "from-internal-xfer": false,
	} {
		if got := plan.staysWithUs(context, false); got != want {
			t.Errorf("%s: got %v", context, got)
		}
		if got := plan.staysWithUs(context, true); got != (context == "telefonista-phones" || context == "from-internal-xfer") {
			t.Errorf("%s on FreePBX: got %v", context, got)
		}
	}
}

func TestDialOptions(t *testing.T) {
	global := func(name string) string { return map[string]string{"KNOWN": "Kb(hook^s^1)"}[name] }
	for step, want := range map[string]string{
		"Dial(PJSIP/201)":                         "",
		"Dial(${CUT(A,-,1)},20,rb(hat^s^1(w,x)))": "rb",
		"Dial(PJSIP/201,,${KNOWN}h)":              "Kbh",
		"Dial(PJSIP/201,,${HOW})":                 "tT",
		"Dial(PJSIP/201,,${HASH(a,b)})":           "tT",
		"Queue(what,x)":                           "x",
	} {
		if got := planOf("c s " + step).dialOptions(global); got != want {
			t.Errorf("%s: got %q, want %q", step, got, want)
		}
	}
}

func TestDynamicFeatureNames(t *testing.T) {
	plan := planOf("c s Set(__DYNAMIC_FEATURES=${DYNAMIC_FEATURES}#entry)", "c s ExecIf(1?Set(PUSH(DYNAMIC_FEATURES,#)=pause))")
	endpoints := []namedEndpoint{{"201", asterisk.Endpoint{Variables: []asterisk.Assignment{{Name: "_DYNAMIC_FEATURES", Value: "tag#tf_14h"}, {Name: "OTHER", Value: "x"}}}}}
	if got, want := dynamicFeatureNames("record#entry", plan, endpoints), []string{"entry", "pause", "record", "tag"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestRingGroups(t *testing.T) {
	got := planOf(
		"ext-group 601 Macro(dial,20,m(x)${REPLACE(DIAL_OPTIONS,r)},201-202#-203)",
		"ext-group 602 Gosub(macro-dial-confirm,s,1(20,${DIAL_OPTIONS},204-912345678#,602))",
		"ext-group 603 Gosub(macro-dial,s,1(20,${DIAL_OPTIONS},201#-202#))",
		"office 201 Dial(PJSIP/201,20)",
		"office 600 Dial(PJSIP/desk&${PJSIP_DIAL_CONTACTS(202)}&Local/203@office/n&Local/204@telefonista-group/n&PJSIP/912345678@trunk,20)",
	).ringGroups("office")
	want := []survey.Group{{Name: "601", Members: []string{"201", "203"}}, {Name: "602", Members: []string{"204"}}, {Name: "600", Members: []string{"desk", "202", "203"}}}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
}

func TestTrunks(t *testing.T) {
	type finding struct{ bare, presents bool }
	for dial, want := range map[string]finding{
		"PJSIP/${EXTEN}@carrier,,T":                          {bare: true},
		"PJSIP/carrier/sip:${EXTEN}@host,,b(other^s^1)":      {bare: true},
		"DAHDI/g0/${EXTEN}":                                  {bare: true},
		"${TRUNK}/${EXTEN:1}":                                {bare: true},
		"PJSIP/${EXTEN}@carrier,,b(telefonista-headers^s^1)": {presents: true},
		"PJSIP/${EXTEN}@carrier,,Tb(leg^s^1(${A}))":          {presents: true},
		"PJSIP/${EXTEN}@carrier,,${OPTIONS}":                 {presents: true},
		"PJSIP/${EXTEN}":                                     {},
		"PJSIP/entry@201":                                    {},
	} {
		plan := planOf("out _X. Dial("+dial+")", "leg s Gosub(telefonista-headers,s,1)", "other s Return()")
		bare, presents := plan.trunks(func(account telephony.Phone) bool { return account == "201" })
		if got := (finding{bare != nil, presents}); got != want {
			t.Errorf("%s: got %+v, want %+v", dial, got, want)
		}
	}
}

func TestExtensions(t *testing.T) {
	plan := planOf("office include codes", "elsewhere 999 Wait()")
	for _, exten := range []string{"600", "600", "h", "_vmX.", "_8[1-3]XX", "_X.", "_9XXXXXXXX", "_#5.", "_*7-2N."} {
		plan["codes"] = siteContext{steps: append(plan["codes"].steps, siteStep{exten: exten})}
	}
	want := []survey.Extension{{Name: "600", Example: "600"}, {Name: "_8[1-3]XX", Example: "8155"}, {Name: "_#5.", Example: "#55"}, {Name: "_*7-2N.", Example: "*7255"}}
	if got := plan.extensions("office"); !slices.Equal(got, want) {
		t.Errorf("got %+v", got)
	}
}
