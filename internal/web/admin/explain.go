package admin

import (
	"context"
	"time"

	"github.com/danielgtaylor/huma/v2"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

type question struct {
	From     string          `query:"from" required:"true" maxLength:"40"`
	To       string          `query:"to" required:"true" maxLength:"128"`
	Basic    telephony.Basic `query:"basic" minimum:"0" maximum:"3"`
	Withheld bool            `query:"withheld"`
	At       time.Time       `query:"at"`
}

// Explanation is the path of a call, and those that it takes if nobody answers.
type Explanation struct {
	Path
	Otherwise []Path `json:"otherwise,omitempty"`
	Partial   bool   `json:"partial,omitempty" doc:"It goes only by what the caller's role can read, so a real call may fare otherwise"`
}

// Path is the rules that a call meets, and where they lead.
type Path struct {
	If     string `json:"if,omitempty"`
	Steps  []Step `json:"steps"`
	Result string `json:"result"`
	// Reaches is whom the call is offered to, and else Cause why it is refused.
	Reaches string          `json:"reaches,omitempty"`
	Cause   telephony.Cause `json:"cause,omitempty"`
}

// Step is a rule applied to a number.
type Step struct {
	Rule telephony.RuleName `json:"rule"`
	Who  telephony.Number   `json:"who"`
	Text string             `json:"text"`
	// Title is for the console.
	Title notice.Phrase `json:"-"`
}

func (s *Server) explain(ctx context.Context, q *question) (Explanation, error) {
	dir, who := telephony.Stored(ctx, s.Store), callerOf(ctx).Identity
	partial := !administrators.admits(who, "")
	if partial {
		dir = readable{dir, s.Site, who}
	}
	// Without the list, the answer would be that the call is refused.
	if s.dialsShortNumber(q.To) && !owner.admits(who, string(s.Site.Plan.Canonical(q.From))) {
		return Explanation{}, huma.Error403Forbidden("short numbers are for " + owner.String())
	}
	e, err := s.Site.Explain(dir, telephony.Question{From: q.From, To: q.To, Basic: q.Basic, Withheld: q.Withheld, At: q.At})
	if err != nil {
		return Explanation{}, invalid("query.to", err.Error())
	}
	explanation := Explanation{Path: pathOf(languageOf(ctx), notice.Phrase{}, e.Verdict), Partial: partial}
	for _, other := range e.Otherwise {
		explanation.Otherwise = append(explanation.Otherwise, pathOf(languageOf(ctx), other.If, other.Verdict))
	}
	return explanation, nil
}

func (s *Server) dialsShortNumber(dialled string) bool {
	in, err := s.Site.Codes.Parse(dialled)
	return err == nil && in.Code != nil && in.Code.DialsAbbreviated()
}

func pathOf(language notice.Language, condition notice.Phrase, v telephony.Verdict) Path {
	path := Path{If: condition.In(language), Result: v.ResultWords().In(language), Cause: v.Cause}
	if v.Connects() {
		path.Reaches, path.Cause = v.Attempt.Target, 0
	}
	for _, step := range v.Trace {
		path.Steps = append(path.Steps, Step{step.Rule.Name, step.Who, step.Text(language), step.Rule.Title})
	}
	return path
}
