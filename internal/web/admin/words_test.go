package admin

import (
	"io/fs"
	"regexp"
	"slices"
	"strings"
	"testing"

	"telefonista/internal/settings/roster"
	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

func TestNoTextOfAPageLacksItsTranslation(t *testing.T) {
	var (
		call       = regexp.MustCompile(`[{(]t "`)
		translated = regexp.MustCompile(`[{(]t "[^"]+" "[^"]+"[})]`)
		action     = regexp.MustCompile(`(?s)\{\{.*?\}\}`)
		tag        = regexp.MustCompile(`<[^>]*>|Telefonista`)
		spoken     = regexp.MustCompile(`(?:placeholder|aria-label|title|alt|data-confirm|data-done)="[^"]*\pL[^"]*"`)
		word       = regexp.MustCompile(`\pL+`)
	)
	names, _ := fs.Glob(pageFiles, "pages/*.html")
	if len(names) == 0 {
		t.Fatal("there are no pages")
	}
	for _, name := range names {
		source, _ := pageFiles.ReadFile(name)
		if len(call.FindAll(source, -1)) != len(translated.FindAll(source, -1)) {
			t.Errorf("%s has a text in one language", name)
		}
		markup := action.ReplaceAll(source, nil)
		if bare := slices.Concat(spoken.FindAll(markup, -1), word.FindAll(tag.ReplaceAll(markup, nil), -1)); len(bare) > 0 {
			t.Errorf("%s has words outside t: %q", name, bare)
		}
	}
}

func inBothLanguages[K comparable](t *testing.T, table map[K]notice.Phrase) {
	t.Helper()
	for key, phrase := range table {
		if phrase.Portuguese == "" || phrase.English == "" {
			t.Errorf("%v lacks a language", key)
		}
	}
}

func TestEveryValueHasWords(t *testing.T) {
	inBothLanguages(t, conditionWords)
	inBothLanguages(t, stateWords)
	inBothLanguages(t, roleWords)
	inBothLanguages(t, doorWords)
	inBothLanguages(t, kindWords)
	inBothLanguages(t, causeWords)
	inBothLanguages(t, resultWords)
	inBothLanguages(t, barredWords)
	labels := map[string]notice.Phrase{}
	for _, group := range controlGroups {
		for _, c := range group.Controls {
			labels[c.Column] = c.Label
		}
	}
	inBothLanguages(t, labels)
	for _, cell := range roster.Cells(telephony.NewSubscriber("201")) {
		if _, has := labels[cell.Column]; !has {
			t.Errorf("the column %s has no control", cell.Column)
		}
	}
}

func TestDetailsAreWordedInPortuguese(t *testing.T) {
	for english, want := range map[string]string{
		"to 203 for fax":                   "para 203 para fax",
		"from 912345678 by the block list": "de 912345678 pela lista de bloqueio",
		"at 07:30 on 12345":                "às 07:30 nos dias 12345",
		"07:30 not answered":               "07:30 não atendida",
		"account set: on":                  "conta definida: on",
		"from 202: do not disturb":         "de 202: não incomodar",
		"to +442079460000 by program 2":    "para +442079460000 pelo programa 2",
		"online":                           "online",
	} {
		if got := inPortuguese(english); got != want {
			t.Errorf("%q is worded %q, want %q", english, got, want)
		}
	}
}

func TestAProgramIsNamedByWhatItBars(t *testing.T) {
	got := programName(telephony.Program{Classes: []string{"international"}, Except: []string{"+34"}}, notice.Portuguese)
	if !strings.EqualFold(got, "internacionais, exceto +34") {
		t.Errorf("the name is %q", got)
	}
}
