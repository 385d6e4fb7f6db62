package notice

import (
	"maps"
	"slices"
)

// Prompt is the id of one recording. It is safe as a file name.
type Prompt string

// The prompts that have no words.
const (
	DialTone    Prompt = "tone-dial"
	Ringback    Prompt = "tone-ringback"
	WaitingTone Prompt = "tone-waiting"
	BusyTone    Prompt = "tone-busy"
)

// script is the words of every prompt. It is complete once the program is
// initialised, and never changes afterwards.
var script = map[Prompt]Phrase{DialTone: {}, Ringback: {}, WaitingTone: {}, BusyTone: {}}

// Record enters a prompt in the script, so that its words can stand beside the
// notice that uses them. It is for package variables only.
func Record(id Prompt, portuguese, english string) Prompt {
	if _, taken := script[id]; taken {
		panic("notice: two prompts are called " + id)
	}
	script[id] = Phrase{portuguese, english}
	return id
}

// Prompts returns every prompt, tones included, sorted by id.
func Prompts() []Prompt { return slices.Sorted(maps.Keys(script)) }

// Words returns what the recording says, which for a tone is nothing.
func (p Prompt) Words(language Language) string { return script[p].In(language) }

// IsTone reports whether the prompt is a tone, and so the same in every language.
func (p Prompt) IsTone() bool {
	words, exists := script[p]
	return exists && words == Phrase{}
}
