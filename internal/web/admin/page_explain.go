package admin

import (
	"errors"
	"net/http"

	"github.com/danielgtaylor/huma/v2"
)

type inquiry struct {
	From, To string
	Withheld bool
	Answer   *Explanation
	// Refusal is the status with which the question was refused.
	Refusal int
}

func (s *Server) inquiry(r *http.Request) (inquiry, error) {
	q := inquiry{From: r.FormValue("from"), To: r.FormValue("to"), Withheld: r.FormValue("withheld") != ""}
	if q.From == "" || q.To == "" {
		return q, nil
	}
	answer, err := s.explain(r.Context(), &question{From: q.From, To: q.To, Withheld: q.Withheld})
	if refusal, refused := errors.AsType[huma.StatusError](err); refused {
		q.Refusal = refusal.GetStatus()
		return q, nil
	}
	q.Answer = &answer
	return q, err
}
