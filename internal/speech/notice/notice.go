// Package notice holds everything that Telefonista shows on a phone or says
// to a caller, in every language.
package notice

import (
	"slices"
	"strings"
)

// Notice is a display text and the speech that goes with it. The zero Notice
// shows and says nothing. Notices can be compared with ==.
type Notice struct {
	text phrase
	// speech is the prompts, separated by spaces: a slice would make the
	// value neither comparable nor immutable.
	speech string
}

// Text returns what a phone displays.
func (n Notice) Text(language Language) string { return n.text.in(language) }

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

// show returns a silent notice.
func show(portuguese, english string) Notice {
	return Notice{text: phrase{portuguese, english}}
}

// plain returns a notice that is spoken just as it is displayed. Like record,
// it is for package variables only.
func plain(id Prompt, portuguese, english string) Notice {
	return show(portuguese, english).say(record(id, strings.ToLower(portuguese), strings.ToLower(english)))
}

// say adds to the speech.
func (n Notice) say(prompts ...Prompt) Notice {
	for _, prompt := range prompts {
		n.speech += string(prompt) + " "
	}
	return n
}

// saying replaces the speech.
func (n Notice) saying(prompts ...Prompt) Notice { return Notice{text: n.text}.say(prompts...) }

// with adds to the text something that reads the same in every language.
func (n Notice) with(suffix string) Notice { return n.then(show(suffix, suffix)) }

// then adds another notice's text and speech.
func (n Notice) then(next Notice) Notice {
	return Notice{
		text:   phrase{n.text.portuguese + next.text.portuguese, n.text.english + next.text.english},
		speech: n.speech + next.speech,
	}
}

// withNumber adds a telephone number to the text and the speech.
func (n Notice) withNumber(number string) Notice { return n.with(" " + number).say(spell(number)...) }

// withList adds small numbers, displayed as *1*3*.
func (n Notice) withList(items []int) Notice {
	if len(items) == 0 {
		return n
	}
	n = n.with(" *")
	for _, item := range slices.Sorted(slices.Values(items)) {
		n = n.withCount(item).with("*")
	}
	return n
}
