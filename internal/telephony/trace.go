package telephony

import (
	"strings"

	"telefonista/internal/speech/notice"
)

// RuleName names a rule in logs, metrics and explain.
type RuleName string

// Rule is one step of routing, as explain words it.
type Rule struct {
	Name  RuleName
	Title notice.Phrase
	// Sentence has {who} for a step's number, and may have {what} for its detail.
	Sentence notice.Phrase
}

// Step is a rule applied to a number.
type Step struct {
	Rule   *Rule
	Who    Number
	Detail notice.Phrase
}

// Text says the step in plain words.
func (s Step) Text(language notice.Language) string {
	return strings.NewReplacer("{who}", string(s.Who), "{what}", s.Detail.In(language)).Replace(s.Rule.Sentence.In(language))
}

func (s Step) String() string { return s.Text(notice.English) }
