package ari

import (
	"cmp"
	"iter"
	"maps"
	"regexp"
	"slices"
	"strings"

	"telefonista/internal/doctor/survey"
	"telefonista/internal/settings"
	"telefonista/internal/telephony"
)

const (
	freePBXGroups    = "ext-group"
	freePBXTrunkHook = "macro-dialout-trunk-predial-hook"
)

// sitePlan is the site's own dialplan, by context. It is read as text, so what
// it does through variables or programs stays unknown.
type sitePlan map[string]siteContext

type siteContext struct {
	steps    []siteStep
	includes []string
}

// siteStep is a priority. Its application is in lower case.
type siteStep struct{ exten, app, data string }

func isOurs(context string) bool { return strings.HasPrefix(context, "telefonista-") }

// steps goes through the contexts in the order of their names.
func (p sitePlan) steps() iter.Seq2[string, siteStep] {
	return func(yield func(string, siteStep) bool) {
		for _, name := range slices.Sorted(maps.Keys(p)) {
			for _, step := range p[name].steps {
				if !yield(name, step) {
					return
				}
			}
		}
	}
}

var (
	// jumpTarget finds context,exten,priority, which Dial()'s options write with ^.
	jumpTarget  = regexp.MustCompile(`(?:^|[?:(])([A-Za-z][\w.-]*)[,^][^,^]+[,^]`)
	localTarget = regexp.MustCompile(`(?i)Local/[^@&,]+@([\w.-]+)`)
)

// targets are the contexts to which a step may send a call.
func (s siteStep) targets() (names []string) {
	switch {
	case s.app == "macro":
		name, _, _ := strings.Cut(s.data, ",")
		return []string{"macro-" + name}
	case s.app == "dial" || s.app == "execif" || strings.HasPrefix(s.app, "goto") || strings.HasPrefix(s.app, "gosub"):
		for _, match := range slices.Concat(jumpTarget.FindAllStringSubmatch(s.data, -1), localTarget.FindAllStringSubmatch(s.data, -1)) {
			names = append(names, match[1])
		}
	}
	return names
}

func (c siteContext) targets() (names []string) {
	for _, step := range c.steps {
		names = append(names, step.targets()...)
	}
	return names
}

func (c siteContext) includesOnly() []string { return c.includes }

func (c siteContext) includesAndTargets() []string { return slices.Concat(c.includes, c.targets()) }

// reach returns some contexts, and all to which they lead.
func (p sitePlan) reach(next func(siteContext) []string, from ...string) (names []string) {
	for i, pending := 0, slices.Clone(from); i < len(pending); i++ {
		if name := pending[i]; !slices.Contains(names, name) {
			names, pending = append(names, name), append(pending, next(p[name])...)
		}
	}
	return names
}

// staysWithUs tells whether a call that enters a context can be dialled only by way of us.
func (p sitePlan) staysWithUs(context string, isFreePBX bool) bool {
	switch _, read := p[context]; {
	case context == phonesContext:
		return true
	case isFreePBX: // too little of it is read to tell of others
		return context == "from-internal" || context == "from-internal-xfer"
	case !read:
		return false
	}
	return !slices.ContainsFunc(p.reach(siteContext.includesAndTargets, context), func(name string) bool {
		return isOurs(name) && name != phonesContext || slices.ContainsFunc(p[name].steps, siteStep.mayDial)
	})
}

// mayDial counts a program, and a jump to a context that a variable names.
func (s siteStep) mayDial() bool {
	return s.app == "dial" || s.app == "agi" || (s.app == "goto" || s.app == "gosub") && strings.HasPrefix(s.data, "$") && s.argument(2) != ""
}

// argument returns one of a step's, counting from 0. Commas within brackets part none.
func (s siteStep) argument(n int) string {
	depth, start := 0, 0
	for i, r := range s.data + "," {
		switch {
		case r == '(' || r == '{':
			depth++
		case r == ')' || r == '}':
			depth--
		case r == ',' && depth == 0 && n == 0:
			return s.data[start:i]
		case r == ',' && depth == 0:
			n, start = n-1, i+1
		}
	}
	return ""
}

var (
	plainVariable = regexp.MustCompile(`\$\{(\w+)\}`)
	expression    = regexp.MustCompile(`\$[{\[].*[}\]]`)
)

// usualOptions stand in for those that cannot be known.
const usualOptions = "tT"

// dialOptions returns the letters of every Dial() and Queue().
func (p sitePlan) dialOptions(global func(name string) string) string {
	if p == nil {
		return usualOptions
	}
	written := map[string]bool{}
	for _, step := range p.steps() {
		if position, dials := map[string]int{"dial": 2, "queue": 1}[step.app]; dials {
			written[step.argument(position)] = true
		}
	}
	var letters strings.Builder
	for options := range written {
		options = plainVariable.ReplaceAllStringFunc(bracketed.ReplaceAllString(options, ""), func(variable string) string {
			return cmp.Or(global(strings.Trim(variable, "${}")), usualOptions)
		})
		letters.WriteString(expression.ReplaceAllString(bracketed.ReplaceAllString(options, ""), usualOptions))
	}
	return letters.String()
}

var setsDynamicFeatures = regexp.MustCompile(`DYNAMIC_FEATURES(?:,#\))?=([^,)]*)`)

// dynamicFeatures returns the lists that steps give to DYNAMIC_FEATURES.
func (p sitePlan) dynamicFeatures() (lists []string) {
	for _, step := range p.steps() {
		if match := setsDynamicFeatures.FindStringSubmatch(step.data); match != nil {
			lists = append(lists, match[1])
		}
	}
	return lists
}

func (r siteReading) describe(own string, config settings.Asterisk, endpoints []namedEndpoint) survey.Dialplan {
	found := survey.Dialplan{Groups: r.plan.ringGroups(config.PBXContext), Extensions: r.plan.extensions(own)}
	for _, queue := range slices.Sorted(maps.Keys(r.queues)) {
		if members := directMembers(r.queues[queue], config.PBXContext); members != nil {
			found.Groups = append(found.Groups, survey.Group{Name: queue, Queue: true, Members: members})
		}
	}
	if config.IsFreePBX() {
		found.PresentsNumbers = slices.Contains(r.plan.reach(siteContext.targets, freePBXTrunkHook), "telefonista-freepbx-trunk")
		return found
	}
	found.BareTrunks, found.PresentsNumbers = r.plan.trunks(func(account telephony.Phone) bool {
		return slices.ContainsFunc(endpoints, func(e namedEndpoint) bool { return e.phone == account && e.Options["context"] == phonesContext })
	})
	return found
}

var (
	directMember = regexp.MustCompile(`^(?:(?i:PJSIP)/([\w.+-]+)|\$\{PJSIP_DIAL_CONTACTS\(([\w.+-]+)\)\}|(?i:Local)/(\d+)@([\w.-]+)(?:/\w*)?)$`)
	// freePBXMembers finds a list such as 201-202#-203. One with # is called through the dialplan.
	freePBXMembers = regexp.MustCompile(`^(?:macro-)?dial(?:,.*,([\d#-]+)|-confirm,.*,([\d#-]+),\d+)\)?$`)
)

// directMembers returns the accounts and numbers that some destinations ring without asking us.
func directMembers(destinations []string, own string) (members []string) {
	for _, destination := range destinations {
		if match := directMember.FindStringSubmatch(strings.TrimSpace(destination)); match != nil && (match[3] == "" || match[4] == own) {
			members = append(members, match[1]+match[2]+match[3])
		}
	}
	return members
}

func (p sitePlan) ringGroups(own string) (groups []survey.Group) {
	for context, step := range p.steps() {
		var members []string
		if destinations := strings.Split(step.argument(0), "&"); step.app == "dial" && len(destinations) > 1 {
			members = directMembers(destinations, own)
		} else if context != freePBXGroups {
			continue
		} else if match := freePBXMembers.FindStringSubmatch(step.data); match != nil {
			members = slices.DeleteFunc(strings.Split(match[1]+match[2], "-"), func(member string) bool { return strings.HasSuffix(member, "#") })
		}
		if len(members) > 0 {
			groups = append(groups, survey.Group{Name: step.exten, Members: members})
		}
	}
	return groups
}

// trunkCall matches PJSIP/number@trunk, PJSIP/trunk/sip:…, and the other technologies of trunks.
var trunkCall = regexp.MustCompile(`(?i)^(?:PJSIP/[^@/&]+@([^/&]+)|PJSIP/([^/&$]+)/sips?:|(?:SIP|IAX2|DAHDI)/[^&]*[@/]|\$\{\w*TRUNK\w*\}/)`)

// trunks returns the places that dial a trunk without telefonista-headers, and whether any has it.
func (p sitePlan) trunks(isPhone func(telephony.Phone) bool) (bare []string, presents bool) {
	for context, step := range p.steps() {
		if step.app != "dial" {
			continue
		}
		match := trunkCall.FindStringSubmatch(step.argument(0))
		if match == nil || isPhone(telephony.Phone(match[1]+match[2])) {
			continue
		}
		options := siteStep{app: "dial", data: step.argument(2)}
		// Options that come from a variable may well have it.
		if slices.Contains(p.reach(siteContext.targets, options.targets()...), "telefonista-headers") || strings.Contains(bracketed.ReplaceAllString(options.data, ""), "$") {
			presents = true
		} else {
			bare = append(bare, step.exten+"@"+context)
		}
	}
	return slices.Compact(bare), presents
}

// longestOwnNumber parts the patterns for the site's own numbers from its outside routes.
const longestOwnNumber = 6

var patternElement = regexp.MustCompile(`\[(.)[^\]]*\]|[XZNxzn.!-]`)

// extensions returns what phones can dial in a context, but for the patterns of outside routes.
func (p sitePlan) extensions(own string) (extensions []survey.Extension) {
	seen := map[string]bool{}
	for _, name := range p.reach(siteContext.includesOnly, own) {
		for _, step := range p[name].steps {
			if seen[step.exten] || name == "bad-number" {
				continue
			}
			seen[step.exten] = true
			pattern, isPattern := strings.CutPrefix(step.exten, "_")
			example := strings.ReplaceAll(pattern, "-", "")
			if isPattern {
				example = patternElement.ReplaceAllStringFunc(pattern, exampleOf)
			}
			isRoute := isPattern && !strings.ContainsAny(example, "*#") && (len(example) > longestOwnNumber || strings.ContainsAny(pattern, ".!"))
			if !isRoute && example != "" && strings.Trim(example, "0123456789*#+") == "" {
				extensions = append(extensions, survey.Extension{Name: step.exten, Example: example})
			}
		}
	}
	return extensions
}

func exampleOf(element string) string {
	switch element[0] {
	case '[':
		return element[1:2]
	case '-':
		return ""
	default:
		return "5"
	}
}
