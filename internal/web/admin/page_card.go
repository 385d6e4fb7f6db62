package admin

import (
	"maps"
	"net/http"
	"slices"
	"strings"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

type card struct {
	Sections           []telephony.CardSection
	Outgoing, Incoming []program
}

func (s *Server) card(*http.Request) (card, error) {
	return card{s.Site.Card, s.programs(telephony.Outgoing), s.programs(telephony.Incoming)}, nil
}

// program is a barring program, named by what it bars.
type program struct {
	Number int
	Name   notice.Phrase
}

func (s *Server) programs(direction telephony.Direction) (named []program) {
	programs := s.Site.Barring.Toward(direction)
	for _, number := range slices.Sorted(maps.Keys(programs)) {
		p := programs[number]
		named = append(named, program{number, words(programName(p, notice.Portuguese), programName(p, notice.English))})
	}
	return named
}

func programName(p telephony.Program, language notice.Language) string {
	var parts []string
	for _, kind := range slices.Concat([]string{string(p.Calls)}, p.Classes) {
		if kind != "" {
			parts = append(parts, wording(barredWords, language)(kind))
		}
	}
	if len(p.Prefixes) > 0 {
		parts = append(parts, words("números começados por ", "numbers that start with ").In(language)+strings.Join(p.Prefixes, ", "))
	}
	if len(p.Except) > 0 {
		parts = append(parts, words("exceto ", "except ").In(language)+strings.Join(p.Except, ", "))
	}
	return strings.Join(parts, ", ")
}
