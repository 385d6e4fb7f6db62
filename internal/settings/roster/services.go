package roster

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"telefonista/internal/speech/fault"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/numbering"
)

// cutBasic reads the ":fax" of "dnd:fax".
func cutBasic(text string) (rest string, basic telephony.Basic, err error) {
	rest, name, limited := strings.Cut(strings.ToLower(text), ":")
	if limited {
		basic, err = telephony.ParseBasic(name)
	}
	return rest, basic, fault.Translated(err, "%q não é voice, video, fax nem all", name)
}

func withBasic(text string, basic telephony.Basic) string {
	if basic == telephony.AllBasics {
		return text
	}
	return text + ":" + basic.String()
}

var grants = codec[telephony.Grants]{readGrants, func(grants telephony.Grants) string {
	var words []string
	for _, service := range grants.Services() {
		for _, basic := range grants[service] {
			words = append(words, withBasic(string(service), basic))
		}
	}
	if grants != nil && words == nil {
		return none
	}
	return strings.Join(words, " ")
}}

func readGrants(site *telephony.Site, cell string) (telephony.Grants, error) {
	if cell == "" {
		return nil, nil
	}
	grants := telephony.Grants{}
	for text := range strings.FieldsSeq(cell) {
		name, basic, err := cutBasic(text)
		if err != nil {
			return nil, err
		}
		services, err := servicesCalled(site, name)
		if err != nil {
			return nil, err
		}
		for _, service := range services {
			if !slices.Contains(grants[service], basic) {
				grants[service] = append(grants[service], basic)
			}
		}
	}
	return grants, nil
}

func servicesCalled(site *telephony.Site, name string) ([]telephony.Service, error) {
	switch name {
	case none:
		return nil, nil
	case "all":
		return site.ServiceNames(), nil
	case "default":
		plain := &subscriber{}
		return slices.DeleteFunc(site.ServiceNames(), func(s telephony.Service) bool { return !plain.Has(s, telephony.AllBasics) }), nil
	default:
		service, err := site.ParseService(name)
		return []telephony.Service{service}, fault.Translated(err, "%q não é um serviço; os serviços são %v", name, site.ServiceNames())
	}
}

var programs = plain(readPrograms, func(programs telephony.PerBasic[[]int]) string {
	var words []string
	basics := telephony.AllBasics.Each()
	if slices.Equal(programs.Voice, programs.Video) && slices.Equal(programs.Voice, programs.Fax) {
		basics = slices.Values([]telephony.Basic{telephony.AllBasics})
	}
	for basic := range basics {
		for _, program := range programs.At(basic) {
			words = append(words, withBasic(strconv.Itoa(program), basic))
		}
	}
	return strings.Join(words, " ")
})

func readPrograms(cell string) (programs telephony.PerBasic[[]int], err error) {
	for text := range strings.FieldsSeq(cell) {
		digits, basics, err := cutBasic(text)
		if err != nil {
			return programs, err
		}
		program, err := readInteger(digits)
		if err != nil {
			return programs, fault.New("%v; os programas separam-se por espaços", "%v; programs are separated by spaces", err)
		}
		for basic := range basics.Each() {
			programs.Set(basic, append(programs.At(basic), program))
		}
	}
	return programs, nil
}

// screening is lists such as 1=only:201|91*:203.
var screening = codec[map[int]telephony.ScreeningList]{readScreening, func(lists map[int]telephony.ScreeningList) string {
	var words []string
	for _, number := range slices.Sorted(maps.Keys(lists)) {
		list := lists[number]
		mode := map[bool]string{false: "only", true: "except"}[list.Except]
		words = append(words, fmt.Sprintf("%d=%s:%s:%s", number, mode, strings.Join(list.Callers, "|"), list.To))
	}
	return strings.Join(words, " ")
}}

func readScreening(site *telephony.Site, cell string) (lists map[int]telephony.ScreeningList, err error) {
	for text := range strings.FieldsSeq(cell) {
		key, rest, _ := strings.Cut(strings.ToLower(text), "=")
		number, err := strconv.Atoi(key)
		parts := strings.Split(rest, ":")
		if err != nil || len(parts) != 3 || parts[0] != "only" && parts[0] != "except" {
			return nil, fault.New("%q não é uma lista como 1=only:201|91*:203 ou 2=except:202:204", "%q is not a list such as 1=only:201|91*:203 or 2=except:202:204", text)
		}
		if _, twice := lists[number]; twice {
			return nil, fault.New("a lista %d aparece duas vezes", "list %d stands twice", number)
		}
		list := telephony.ScreeningList{Except: parts[0] == "except"}
		list.To, _ = numbering.Clean(parts[2])
		for caller := range strings.SplitSeq(parts[1], "|") {
			entry, err := telephony.ScreeningEntry(site.Plan, caller)
			if err != nil {
				return nil, fault.Translated(err, "%q não é um número, nem o início de um seguido de *", caller)
			}
			list.Callers = append(list.Callers, entry)
		}
		if lists == nil {
			lists = map[int]telephony.ScreeningList{}
		}
		lists[number] = list
	}
	return lists, nil
}
