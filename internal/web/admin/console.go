package admin

import (
	"bytes"
	"embed"
	"errors"
	"html/template"
	"maps"
	"net/http"
	"net/url"
	"time"

	"github.com/danielgtaylor/huma/v2"

	"telefonista/internal/speech/notice"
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
var pages = map[notice.Language]*template.Template{notice.Portuguese: parsePages(notice.Portuguese), notice.English: parsePages(notice.English)}

// A page writes each text as {{t "Painel" "Board"}}, so that none can lack a language.
func parsePages(language notice.Language) *template.Template {
	return template.Must(template.New("").Funcs(template.FuncMap{
		"t":         func(portuguese, english string) string { return words(portuguese, english).In(language) },
		"say":       func(words notice.Phrase) string { return words.In(language) },
		"condition": wording(conditionWords, language), "state": wording(stateWords, language), "cause": wording(causeWords, language),
		"door": wording(doorWords, language), "kind": wording(kindWords, language), "role": wording(roleWords, language),
		"result": wording(resultWords, language), "days": func() []weekday { return weekdays },
	}).ParseFS(pageFiles, "pages/*.html"))
}

// page is what every template gets.
type page[T any] struct {
	Name     string
	Language notice.Language
	Me       access.Identity
	InLab    bool
	Zone     *time.Location
	URL      *url.URL
	Data     T
}

// Staff and Administrator are for the templates.
func (p page[T]) Staff() bool         { return staff.admits(p.Me, "") }
func (p page[T]) Administrator() bool { return administrators.admits(p.Me, "") }

// Asked returns a parameter of the page's query.
func (p page[T]) Asked(name string) string { return p.URL.Query().Get(name) }

// With links to this page with one parameter changed.
func (p page[T]) With(name, value string) string {
	query := p.URL.Query()
	maps.Copy(query, url.Values{name: {value}})
	return "?" + query.Encode()
}

// Clock writes a time as the site's clocks show it.
func (p page[T]) Clock(t time.Time) string { return t.In(p.Zone).Format("2006-01-02 15:04") }

// link is an entry of a menu.
type link struct {
	Path, Title string
	Current     bool
}

// Link makes one.
func (p page[T]) Link(path, title string) link { return link{path, title, path == p.URL.Path} }

const languageCookie = "telefonista_language"

// language is the one asked for now or earlier, or else the site's.
func (s *Server) language(r *http.Request) notice.Language {
	if asked := notice.Language(r.URL.Query().Get("language")); pages[asked] != nil {
		return asked
	}
	if cookie, err := r.Cookie(languageCookie); err == nil && pages[notice.Language(cookie.Value)] != nil {
		return notice.Language(cookie.Value)
	}
	return s.Site.Language(nil)
}

func render[T any](s *Server, w http.ResponseWriter, r *http.Request, status int, name string, data T) {
	p := page[T]{name, s.language(r), callerOf(r.Context()).Identity, s.Phones != nil, s.Site.Zone(&telephony.Subscriber{}), r.URL, data}
	if p.Asked("language") == string(p.Language) {
		http.SetCookie(w, &http.Cookie{Name: languageCookie, Value: string(p.Language), Path: "/", MaxAge: 365 * 24 * 60 * 60, HttpOnly: true, SameSite: http.SameSiteLaxMode})
	}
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
		if !to.admits(callerOf(r.Context()).Identity, r.PathValue("number")) {
			render(s, w, r, http.StatusForbidden, "error", http.StatusForbidden)
			return
		}
		data, err := load(r.WithContext(withLanguage(r.Context(), s.language(r))))
		if refusal, failed := errors.AsType[huma.StatusError](s.asProblem(err)); failed {
			render(s, w, r, refusal.GetStatus(), "error", refusal.GetStatus())
			return
		}
		render(s, w, r, http.StatusOK, name, data)
	})
	mux.Handle("GET "+path, s.authenticated(show, toSignIn))
}

var toSignIn = http.RedirectHandler("/sign-in", http.StatusSeeOther)

func noData(*http.Request) (nothing, error) { return nothing{}, nil }

func goHome(w http.ResponseWriter, r *http.Request) {
	home := "/board"
	if c := callerOf(r.Context()); c.Role == access.Subscriber {
		home = "/subscribers/" + string(c.Subscriber)
	}
	http.Redirect(w, r, home, http.StatusSeeOther)
}

func (s *Server) routeConsole(mux *http.ServeMux) {
	mux.Handle("GET /static/", http.FileServerFS(staticFiles))
	mux.HandleFunc("GET /sign-in", func(w http.ResponseWriter, r *http.Request) {
		render(s, w, r, http.StatusOK, "sign-in", notice.Phrase{})
	})
	mux.HandleFunc("POST /sign-in", s.signIn)
	mux.Handle("GET /{$}", s.authenticated(http.HandlerFunc(goHome), toSignIn))
	routePage(s, mux, "/board", staff, "board", s.board)
	routePage(s, mux, "/subscribers/{number}", staffOrOwner, "subscriber", s.servicesPage)
	routePage(s, mux, "/subscribers/{number}/history", owner, "history", s.historyPage)
	routePage(s, mux, "/subscribers/{number}/provision", administrators, "provision", s.provisionPage)
	routePage(s, mux, "/add", administrators, "add", noData)
	routePage(s, mux, "/explain", staff, "explain", s.inquiry)
	routePage(s, mux, "/import", administrators, "import", func(*http.Request) ([]controlGroup, error) { return controlGroups, nil })
	routePage(s, mux, "/account", everyone, "account", noData)
	routePage(s, mux, "/card", everyone, "card", s.card)
	routePage(s, mux, "/audit", administrators, "audit", s.trail)
	routePage(s, mux, "/mcid", administrators, "mcid", s.maliciousCalls)
	routePage(s, mux, "/accounts", administrators, "accounts", func(r *http.Request) ([]access.Identity, error) { return s.keeper.Accounts(r.Context()) })
	routePage(s, mux, "/tokens", administrators, "tokens", func(r *http.Request) ([]access.Token, error) { return s.keeper.Tokens(r.Context()) })
	routePage(s, mux, "/webhooks", administrators, "webhooks", func(r *http.Request) ([]Webhook, error) { return s.webhooks(r.Context()) })
	if s.Phones != nil {
		routePage(s, mux, "/lab", administrators, "lab", noData)
		mux.Handle("GET /lab/audio/{name}", s.authenticated(only(administrators, http.HandlerFunc(s.labAudio)), refuseStranger))
	}
}

const pageSize = 60
