// Package fault makes errors that can be told in each language. As plain
// errors they are in English.
package fault

import (
	"errors"
	"strings"

	"telefonista/internal/speech/notice"
)

// Worded is an error that has its words in each language.
type Worded interface {
	error
	Words() notice.Phrase
}

type phraseError struct{ words notice.Phrase }

func (e *phraseError) Error() string        { return e.words.English }
func (e *phraseError) Words() notice.Phrase { return e.words }

// New returns an error with the words that Phrase makes.
func New(portuguese, english string, args ...any) error {
	return &phraseError{Phrase(portuguese, english, args...)}
}

// Translated adds the Portuguese to an error that has only English. It returns nil for nil.
func Translated(err error, portuguese string, args ...any) error {
	if _, isWorded := errors.AsType[Worded](err); isWorded || err == nil {
		return err
	}
	return &phraseError{notice.Phrase{English: err.Error(), Portuguese: Phrase(portuguese, portuguese, args...).Portuguese}}
}

const longestArgument = 120

// Phrase is notice.Phrasef that also puts an error in each language, and cuts a long string short.
func Phrase(portuguese, english string, args ...any) notice.Phrase {
	said := make([]any, len(args))
	for i, arg := range args {
		switch arg := arg.(type) {
		case error:
			said[i] = Words(arg)
		case string:
			said[i] = Shortened(arg, longestArgument)
		default:
			said[i] = arg
		}
	}
	return notice.Phrasef(portuguese, english, said...)
}

// Shortened cuts a text after some characters, and marks the cut.
func Shortened(text string, characters int) string {
	for i := range text {
		if characters--; characters < 0 {
			return text[:i] + "…"
		}
	}
	return text
}

// Words says an error, or joined errors a line each. One that has no
// translation is the same in every language.
func Words(err error) notice.Phrase {
	if joined, isJoined := err.(interface{ Unwrap() []error }); isJoined {
		var english, portuguese []string
		for _, each := range joined.Unwrap() {
			words := Words(each)
			english, portuguese = append(english, words.English), append(portuguese, words.Portuguese)
		}
		return notice.Phrase{English: strings.Join(english, "\n"), Portuguese: strings.Join(portuguese, "\n")}
	}
	if worded, isWorded := errors.AsType[Worded](err); isWorded {
		return notice.Phrase{English: err.Error(), Portuguese: worded.Words().Portuguese}
	}
	return notice.Verbatim(err.Error())
}
