package notice

import (
	"fmt"
	"slices"
)

// Language is a language of texts and speech, by its ISO 639-1 code.
type Language string

// The languages. Any other value, the empty one included, reads as Portuguese.
const (
	Portuguese Language = "pt"
	English    Language = "en"
)

// Languages returns every language, the default first.
func Languages() []Language { return []Language{Portuguese, English} }

// ParseLanguage reads a language by its code.
func ParseLanguage(code string) (Language, error) {
	if !slices.Contains(Languages(), Language(code)) {
		return "", fmt.Errorf("%q is not %s or %s", code, Portuguese, English)
	}
	return Language(code), nil
}

// Phrase is the same words in every language.
type Phrase struct{ Portuguese, English string }

// Verbatim is a phrase that needs no translation, such as a number.
func Verbatim(text string) Phrase { return Phrase{text, text} }

// Phrasef formats a phrase. An argument that is itself a phrase goes in in each language.
func Phrasef(portuguese, english string, args ...any) Phrase {
	format := func(language Language, layout string) string {
		translated := slices.Clone(args)
		for i, arg := range args {
			if phrase, isPhrase := arg.(Phrase); isPhrase {
				translated[i] = phrase.In(language)
			}
		}
		return fmt.Sprintf(layout, translated...)
	}
	return Phrase{format(Portuguese, portuguese), format(English, english)}
}

// In returns the words in one language.
func (p Phrase) In(language Language) string {
	if language == English {
		return p.English
	}
	return p.Portuguese
}
