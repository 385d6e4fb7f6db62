package roster

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/nyaruka/phonenumbers"

	"telefonista/internal/speech/fault"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/numbering"
)

var (
	// spreadsheetNumber matches 2,01E+02 and 201.5.
	spreadsheetNumber = regexp.MustCompile(`^\d+([.,]\d+)?[eE][+-]?\d+$|^\d+[.,]\d{1,2}$`)
	// thousands matches an extension that a spreadsheet shows as 2 001.
	thousands  = regexp.MustCompile(`^\d{1,2}[.\p{Zs}]\d{3}$`)
	digitGroup = regexp.MustCompile(`\d+`)
)

// A telephone number that is written in groups has this many digits, and no more groups.
const (
	shortestGrouped = 7
	mostGroups      = 8
)

// readNumber explains what spreadsheets do to numbers, and never makes one number of several.
func readNumber(site *telephony.Site, cell string) (telephony.Number, error) {
	digits, isNumber := numbering.Clean(strings.Join(strings.Fields(cell), ""))
	switch {
	case cell == "":
		return "", fault.New("falta o número", "a number is needed")
	case spreadsheetNumber.MatchString(cell):
		return "", fault.New("a folha de cálculo reescreveu %q como uma quantidade; formate a coluna como texto e volte a escrevê-lo",
			"a spreadsheet has rewritten %q as a quantity; format the column as text and type it again", cell)
	case !isNumber:
		return "", fault.New("%q não é um número", "%q is not a number", cell)
	}
	groups := digitGroup.FindAllString(cell, -1)
	if len(groups) > 1 && !thousands.MatchString(cell) && (areNeighbours(groups) || !isPublic(site, digits, phonenumbers.IsPossibleNumber)) {
		return "", fault.New("%q parece ser mais de um número; indique só um, sem espaços nem hífenes",
			"%q looks like several numbers; give only one, and write it without spaces or hyphens", cell)
	}
	return site.Plan.Canonical(digits), nil
}

func isPublic(site *telephony.Site, digits string, test func(*phonenumbers.PhoneNumber) bool) bool {
	parsed, err := phonenumbers.Parse(string(site.Plan.Canonical(digits)), strings.ToUpper(site.Numbering.Country))
	return err == nil && len(digits) >= shortestGrouped && test(parsed)
}

// areNeighbours is true of extensions such as 211 212 215, which also spell a number in Lisbon.
func areNeighbours(groups []string) bool {
	const near = 10
	for i := 1; i < len(groups); i++ {
		before, errBefore := strconv.Atoi(groups[i-1])
		after, errAfter := strconv.Atoi(groups[i])
		if errBefore != nil || errAfter != nil || len(groups[i]) != len(groups[i-1]) || after <= before || after > before+near {
			return false
		}
	}
	return true
}

// findGrouped returns the first words in a row that might be one number, and that isOne takes for one.
func findGrouped(words []string, isOne func(digits string) bool) []string {
	for first := range words {
		for end := first + 2; end <= min(first+mostGroups, len(words)); end++ {
			run := words[first:end]
			if digits, ok := numbering.Clean(strings.Join(run, "")); ok && len(digits) >= shortestGrouped && !areNeighbours(run) && isOne(digits) {
				return run
			}
		}
	}
	return nil
}

// numbersOf is a list in which 912 345 678 must not pass for three items.
// Commas separate the items beyond doubt.
func numbersOf[T any](item codec[T]) codec[[]T] {
	spaced := listOf(item)
	return codec[[]T]{
		func(site *telephony.Site, cell string) ([]T, error) {
			parts := strings.FieldsFunc(cell, func(r rune) bool { return r == ',' || r == ';' })
			isOne := func(digits string) bool { return isPublic(site, digits, phonenumbers.IsValidNumber) }
			for _, part := range parts {
				if run := findGrouped(strings.Fields(part), isOne); run != nil {
					return nil, fault.New("%q parece ser um só número; escreva-o sem espaços, ou separe vários com vírgulas",
						"%q looks like one number; write it without spaces, or put commas between several", strings.Join(run, " "))
				}
			}
			if slices.ContainsFunc(strings.Fields(cell), hasExponent) {
				_, err := readNumber(site, cell)
				return nil, err
			}
			return spaced.parse(site, strings.Join(parts, " "))
		},
		func(values []T) string {
			words := strings.Fields(spaced.format(values))
			if findGrouped(words, func(string) bool { return true }) != nil {
				return strings.Join(words, ", ")
			}
			return strings.Join(words, " ")
		},
	}
}

// hasExponent is true of 9,12E+08, whose comma separates nothing.
func hasExponent(word string) bool {
	return strings.Contains(word, "+") && spreadsheetNumber.MatchString(word)
}
