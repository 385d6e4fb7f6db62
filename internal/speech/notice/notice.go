// Package notice builds what Telefonista shows on a phone or says to a caller,
// in every language. It has the texts that several packages use; a service's
// own are in its file.
package notice

import (
	"slices"
	"strings"
)

// Notice is a display text and the speech that goes with it. The zero Notice
// shows and says nothing. Notices can be compared with ==.
type Notice struct {
	text Phrase
	// speech is the prompts, separated by spaces: a slice would make the
	// value neither comparable nor immutable.
	speech string
}

// Text returns what a phone displays.
func (n Notice) Text(language Language) string { return n.text.In(language) }

// Speech returns the recordings to play, in order. They are the same in every
// language.
func (n Notice) Speech() []Prompt {
	var prompts []Prompt
	for id := range strings.FieldsSeq(n.speech) {
		prompts = append(prompts, Prompt(id))
	}
	return prompts
}

// IsZero reports whether there is nothing to show or say.
func (n Notice) IsZero() bool { return n == Notice{} }

// Equal reports whether two notices show and say the same.
func (n Notice) Equal(other Notice) bool { return n == other }

// String returns the Portuguese text.
func (n Notice) String() string { return n.Text(Portuguese) }

// Show returns a silent notice.
func Show(portuguese, english string) Notice {
	return Notice{text: Phrase{portuguese, english}}
}

// Plain returns a notice that is spoken just as it is displayed. Like Record,
// it is for package variables only.
func Plain(id Prompt, portuguese, english string) Notice {
	return Show(portuguese, english).Say(Record(id, strings.ToLower(portuguese), strings.ToLower(english)))
}

// Say adds to the speech.
func (n Notice) Say(prompts ...Prompt) Notice {
	for _, prompt := range prompts {
		n.speech += string(prompt) + " "
	}
	return n
}

// Saying replaces the speech.
func (n Notice) Saying(prompts ...Prompt) Notice { return Notice{text: n.text}.Say(prompts...) }

// With adds to the text something that reads the same in every language.
func (n Notice) With(suffix string) Notice { return n.Then(Show(suffix, suffix)) }

// Then adds another notice's text and speech.
func (n Notice) Then(next Notice) Notice {
	return Notice{
		text:   Phrase{n.text.Portuguese + next.text.Portuguese, n.text.English + next.text.English},
		speech: n.speech + next.speech,
	}
}

// WithNumber adds a telephone number to the text and the speech.
func (n Notice) WithNumber(number string) Notice { return n.With(" " + number).Say(Spell(number)...) }

// WithList adds small numbers, displayed as *1*3*.
func (n Notice) WithList(items []int) Notice {
	if len(items) == 0 {
		return n
	}
	n = n.With(" *")
	for _, item := range slices.Sorted(slices.Values(items)) {
		n = n.WithCount(item).With("*")
	}
	return n
}
