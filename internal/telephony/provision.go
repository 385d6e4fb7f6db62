package telephony

import (
	"regexp"
	"slices"
	"time"

	"telefonista/internal/speech/fault"
	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony/numbering"
)

// FieldError is a fault in one field of a subscriber.
type FieldError struct {
	// Field is named as the subscriber file's column.
	Field string
	Err   error
}

func (e *FieldError) Error() string { return e.Field + ": " + e.Err.Error() }
func (e *FieldError) Unwrap() error { return e.Err }

// Words is Error in each language.
func (e *FieldError) Words() notice.Phrase { return fault.Phrase("%s: %v", "%s: %v", e.Field, e.Err) }

// A phone's name goes into dial strings, so it has no character that means
// something there.
var phonePattern = regexp.MustCompile(`^[0-9A-Za-z+_][0-9A-Za-z_.-]{0,63}$`)

// Check returns a *FieldError for the first fault in a subscriber's provision.
func (s *Site) Check(sub *Subscriber) error {
	for _, check := range []FieldError{
		{"number", s.checkNumber(sub.Number)},
		{"name", checkName(sub.Name)},
		{"phones", checkPhones(sub.Phones)},
		{"site", CheckSiteName(sub.Site)},
		{"language", checkLanguage(sub.Language)},
		{"zone", checkZone(sub.Zone)},
		{"services", s.checkGrants(sub.Grants)},
		{"carry", sub.Carry.check()},
		{"tell_caller", checkTellCaller(sub.Diversion.TellCaller)},
		{"screening", checkScreening(sub.Screening)},
		{"dnd_schedule", sub.Schedules.DND.Check()},
		{"forward_schedule", sub.Schedules.Forward.Check()},
		{"forward_schedule_to", sub.Schedules.checkTarget()},
		{"dnd_protection", checkLevel(sub.DND.Protection)},
		{"dndo_level", checkLevel(sub.Override.Level)},
		{"dndo_methods", fault.Translated(sub.Override.checkMethods(), "os métodos são immediate e consultation, ou network sozinho")},
		{"barring_fixed", s.checkPrograms(&sub.Fixed, Outgoing)},
		{"barring_fixed_incoming", s.checkPrograms(&sub.Fixed, Incoming)},
		{"diverted_calls", checkOwnCeiling(sub.Ceilings.Diverted)},
		{"costly_calls", checkOwnCeiling(sub.Ceilings.Costly)},
		{"trunk_to_trunk_minutes", checkOwnCeiling(sub.Ceilings.TrunkToTrunk)},
		{"missed_call_email", checkEmail(sub.MissedCalls.Email)},
		{"cug", sub.Groups.checkMemberships()},
		{"cug_preferential", sub.Groups.checkPreferential()},
	} {
		if check.Err != nil {
			return &check
		}
	}
	return nil
}

func (s *Site) checkNumber(number Number) error {
	if _, ok := numbering.Clean(string(number)); !ok {
		return fault.New("%q não é um número", "%q is not a number", number)
	}
	if s.Plan.Read(string(number)).Emergency() {
		return fault.New("%s é um número de emergência", "%s is an emergency number", number)
	}
	return nil
}

func checkName(name string) error {
	if CleanName(name) != name {
		return fault.New("um nome tem no máximo %d caracteres, sem aspas, barra invertida nem caracteres de controlo", "a name has at most %d characters, and no quote, backslash or control character", MaxNameLength)
	}
	return nil
}

func checkEmail(address string) error {
	if address != "" && !IsEmail(address) {
		return fault.New("%q não é um endereço de e-mail", "%q is not an e-mail address", address)
	}
	return nil
}

func checkPhones(phones []Phone) error {
	if len(phones) == 0 {
		return fault.New("um assinante precisa de um telefone", "a subscriber needs a phone")
	}
	for _, phone := range phones {
		if !phonePattern.MatchString(string(phone)) {
			return fault.New("%q não é o nome de uma conta da central: use letras, algarismos e _ . -", "%q is not the name of a PBX account: use letters, digits and _ . -", phone)
		}
	}
	return nil
}

var sitePattern = regexp.MustCompile(`^[\w-]*$`)

// CheckSiteName allows what can be part of a key in the store, or nothing.
func CheckSiteName(name string) error {
	if !sitePattern.MatchString(name) {
		return fault.New("%q não é um nome de letras, algarismos, _ e -", "%q is not a name of letters, digits, _ and -", name)
	}
	return nil
}

func checkLanguage(language notice.Language) (err error) {
	if language != "" {
		_, err = notice.ParseLanguage(string(language))
	}
	return fault.Translated(err, "%q não é pt nem en", string(language))
}

func (s *Site) checkGrants(grants Grants) error {
	for service, basics := range grants {
		if _, err := s.ParseService(string(service)); err != nil {
			return fault.Translated(err, "%q não é um serviço; os serviços são %v", string(service), s.ServiceNames())
		}
		if slices.ContainsFunc(basics, func(b Basic) bool { return b < AllBasics || b > Fax }) {
			return fault.New("%s: um serviço básico vai de 0 a %d", "%s: a basic service is 0 to %d", service, Fax)
		}
	}
	return nil
}

func checkZone(zone string) error {
	_, err := time.LoadLocation(zone)
	return fault.Translated(err, "%q não é um fuso horário como Europe/Lisbon", zone)
}

func (c Choice) check() error {
	if c != "" && c != Yes && c != No {
		return fault.New("%q não é %s nem %s", "%q is not %s or %s", c, Yes, No)
	}
	return nil
}

func checkTellCaller(tell TellCaller) error {
	if !slices.Contains([]TellCaller{"", TellNothing, TellDiverted, TellWithNumber}, tell) {
		return fault.New("%q não é %s, %s nem %s", "%q is not %s, %s or %s", tell, TellNothing, TellDiverted, TellWithNumber)
	}
	return nil
}

func checkScreening(lists map[int]ScreeningList) error {
	for number, list := range lists {
		if number < 1 || number > MaxScreeningList {
			return fault.New("lista %d: as listas são numeradas de 1 a %d", "list %d: lists are numbered 1 to %d", number, MaxScreeningList)
		}
		if _, ok := numbering.Clean(list.To); !ok {
			return fault.New("lista %d: o destino %q não é um número", "list %d: the target %q is not a number", number, list.To)
		}
	}
	return nil
}

func (s Schedules) checkTarget() error {
	if _, ok := numbering.Clean(s.ForwardTo); !ok && (s.Forward != "" || s.ForwardTo != "") {
		return fault.New("%q não é um número para onde reencaminhar", "%q is not a number to forward to", s.ForwardTo)
	}
	return nil
}

func checkOwnCeiling(ceiling int) error {
	return fault.Translated(checkCeiling(ceiling), "%d não está entre 0 e %d", ceiling, maxCeiling)
}

func checkLevel(level int) error {
	if level < 0 || level > MaxLevel {
		return fault.New("%d não está entre 0 e %d", "%d is not 0 to %d", level, MaxLevel)
	}
	return nil
}

var directionWords = map[Direction]notice.Phrase{
	Outgoing: {Portuguese: "saída", English: "outgoing"}, Incoming: {Portuguese: "entrada", English: "incoming"},
}

func (s *Site) checkPrograms(barring *Barring, direction Direction) error {
	for _, number := range barring.Programs(direction, AllBasics) {
		if _, defined := s.Barring.Toward(direction)[number]; !defined {
			return fault.New("não existe o programa de barramento de %s %d", "the site has no %s program %d", directionWords[direction], number)
		}
	}
	return nil
}

func (g ClosedGroups) checkMemberships() error {
	for i, m := range g.Memberships {
		switch {
		case m.Index < 0 || m.Index > MaxGroupIndex:
			return fault.New("o índice %d não está entre 00 e %d", "index %d is not 00 to %d", m.Index, MaxGroupIndex)
		case m.Group == "":
			return fault.New("o índice %02d não indica nenhum grupo", "index %02d names no group", m.Index)
		case g.ByIndex(m.Index) != &g.Memberships[i]:
			return fault.New("o índice %02d aparece duas vezes", "index %02d stands twice", m.Index)
		case g.ByName(m.Group) != &g.Memberships[i]:
			return fault.New("o grupo %s aparece duas vezes", "group %s stands twice", m.Group)
		}
	}
	return nil
}

func (g ClosedGroups) checkPreferential() error {
	if g.Preferential != nil && g.ByIndex(*g.Preferential) == nil {
		return fault.New("%02d não é o índice de nenhum grupo do assinante", "%02d is not the index of one of the subscriber's groups", *g.Preferential)
	}
	return nil
}
