package admin

import (
	"bytes"
	"cmp"
	"embed"
	"errors"
	"html/template"
	"net/http"
	"slices"
	"time"

	"github.com/danielgtaylor/huma/v2"

	"telefonista/internal/calls/switchboard"
	"telefonista/internal/settings/roster"
	"telefonista/internal/speech/notice"
	"telefonista/internal/storage"
	"telefonista/internal/telephony"
	"telefonista/internal/web/access"
)

var (
	//go:embed pages
	pageFiles embed.FS
	//go:embed static
	staticFiles embed.FS
)

// pages has the templates in each language.
var pages = map[notice.Language]*template.Template{notice.Portuguese: parsePages(notice.Portuguese, inPortuguese), notice.English: parsePages(notice.English, inEnglish)}

func parsePages(language notice.Language, translate func(string) string) *template.Template {
	return template.Must(template.New("").Funcs(template.FuncMap{
		"t":               translate,
		"say":             func(words notice.Phrase) string { return words.In(language) },
		"deletionWarning": func() string { return translate(deletionWarning) },
		"when":            func(when telephony.Condition) string { return translate(conditionTitles[when]) },
	}).ParseFS(pageFiles, "pages/*.html"))
}

// page is what every template gets.
type page[T any] struct {
	Name     string
	Language notice.Language
	Me       access.Identity
	InLab    bool
	Zone     *time.Location
	Data     T
}

// Staff and Administrator are for the templates.
func (p page[T]) Staff() bool         { return staff.admits(p.Me, "") }
func (p page[T]) Administrator() bool { return administrators.admits(p.Me, "") }

const languageCookie = "telefonista_language"

// language is the one asked for now or earlier, or else the site's.
func (s *Server) language(w http.ResponseWriter, r *http.Request) notice.Language {
	if asked := notice.Language(r.URL.Query().Get("language")); pages[asked] != nil {
		http.SetCookie(w, &http.Cookie{Name: languageCookie, Value: string(asked), Path: "/", MaxAge: 365 * 24 * 60 * 60, HttpOnly: true, SameSite: http.SameSiteLaxMode})
		return asked
	}
	if cookie, err := r.Cookie(languageCookie); err == nil && pages[notice.Language(cookie.Value)] != nil {
		return notice.Language(cookie.Value)
	}
	return s.Site.Language(nil)
}

func render[T any](s *Server, w http.ResponseWriter, r *http.Request, status int, name string, data T) {
	p := page[T]{name, s.language(w, r), callerOf(r.Context()).Identity, s.Phones != nil, s.Site.Zone(&telephony.Subscriber{}), data}
	var html bytes.Buffer
	if err := pages[p.Language].ExecuteTemplate(&html, name+".html", p); err != nil {
		s.Log.Error("cannot render a page", "page", name, "error", err)
		status = http.StatusInternalServerError
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.WriteHeader(status)
	_, _ = html.WriteTo(w) // the client has gone
}

func routePage[T any](s *Server, mux *http.ServeMux, path string, to audience, name string, load func(*http.Request) (T, error)) {
	show := http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		data, err := load(r)
		if refusal, failed := errors.AsType[huma.StatusError](s.asProblem(err)); failed {
			render(s, w, r, refusal.GetStatus(), "error", refusal.Error())
			return
		}
		render(s, w, r, http.StatusOK, name, data)
	})
	mux.Handle("GET "+path, s.authenticated(only(to, show), toSignIn))
}

var toSignIn = http.RedirectHandler("/sign-in", http.StatusSeeOther)

func noData(*http.Request) (nothing, error) { return nothing{}, nil }

func (s *Server) routeConsole(mux *http.ServeMux) {
	mux.Handle("GET /static/", http.FileServerFS(staticFiles))
	mux.HandleFunc("GET /sign-in", func(w http.ResponseWriter, r *http.Request) { render(s, w, r, http.StatusOK, "sign-in", "") })
	mux.HandleFunc("POST /sign-in", s.signIn)
	mux.Handle("GET /{$}", s.authenticated(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		home := "/board"
		if c := callerOf(r.Context()); c.Role == access.Subscriber {
			home = "/subscribers/" + string(c.Subscriber)
		}
		http.Redirect(w, r, home, http.StatusSeeOther)
	}), toSignIn))
	routePage(s, mux, "/board", staff, "board", s.board)
	routePage(s, mux, "/subscribers/{number}", staffOrOwner, "subscriber", s.profile)
	routePage(s, mux, "/explain", staff, "explain", s.inquiry)
	routePage(s, mux, "/import", administrators, "import", noData)
	routePage(s, mux, "/account", everyone, "account", noData)
	routePage(s, mux, "/card", everyone, "card", func(*http.Request) ([]telephony.CardSection, error) { return s.Site.Card, nil })
	routePage(s, mux, "/audit", administrators, "audit", func(r *http.Request) (storage.Page[telephony.Record], error) {
		paging := Paging{r.FormValue("cursor"), pageSize}
		if err := paging.checkStreamCursor(); err != nil {
			return storage.Page[telephony.Record]{}, err
		}
		return s.Store.RecordsPage(r.Context(), paging.Cursor, paging.Limit)
	})
	if s.Phones != nil {
		routePage(s, mux, "/lab", administrators, "lab", noData)
	}
}

const pageSize = 60

type board struct {
	storage.Page[Subscriber]
	Prefix string
	Calls  []switchboard.LiveCall
	// States says what the subscribers who are in a call are doing.
	States map[telephony.Number]string
}

func (s *Server) board(r *http.Request) (b board, err error) {
	b.Prefix, b.States = r.FormValue("prefix"), map[telephony.Number]string{}
	if b.Page, err = s.subscribers(r.Context(), &listing{Paging{r.FormValue("cursor"), pageSize}, b.Prefix}); err == nil {
		b.Calls, err = s.calls(r.Context())
	}
	for _, call := range b.Calls {
		for _, party := range call.Parties {
			b.States[party.Number] = cmp.Or(b.States[party.Number], party.State)
		}
	}
	b.Calls = b.Calls[:min(len(b.Calls), pageSize)]
	return b, err
}

// Forward returns a subscriber's forwarding of voice calls, for the templates.
func (s Subscriber) Forward(when telephony.Condition) telephony.Forward {
	return s.Forwarding[when].Voice
}

// Has is for the templates.
func (s Subscriber) Has(service telephony.Service) bool { return slices.Contains(s.Services, service) }

type profile struct {
	Subscriber
	Conditions []telephony.Condition
	// Cells are the subscriber's row of the file, for administrators.
	Cells []roster.Cell
}

func (s *Server) profile(r *http.Request) (profile, error) {
	subscriber, err := s.subscriber(r.Context(), telephony.Number(r.PathValue("number")))
	if err != nil {
		return profile{}, err
	}
	p := profile{Subscriber: view(s.Site, subscriber, callerOf(r.Context()).Identity), Conditions: conditions}
	if p.Provision != nil {
		p.Cells = roster.Cells(subscriber)
	}
	return p, nil
}

type inquiry struct {
	From, To string
	Withheld bool
	Answer   *Explanation
	Fault    string
}

func (s *Server) inquiry(r *http.Request) (inquiry, error) {
	q := inquiry{From: r.FormValue("from"), To: r.FormValue("to"), Withheld: r.FormValue("withheld") != ""}
	if q.From != "" && q.To != "" {
		if answer, err := s.explain(r.Context(), &question{From: q.From, To: q.To, Withheld: q.Withheld}); err != nil {
			q.Fault = err.Error()
		} else {
			q.Answer = &answer
		}
	}
	return q, nil
}
