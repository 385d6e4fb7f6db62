package admin

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"net/url"
	"reflect"
	"strconv"
	"strings"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humago"

	"telefonista/internal/speech/fault"
	"telefonista/internal/storage"
	"telefonista/internal/telephony"
	"telefonista/internal/web/access"
)

const (
	apiRoot     = "/api/v1"
	maxBodySize = 64 << 10
	storeAway   = "the store cannot be reached"
)

// api is the server with the document that its routes are entered in.
type api struct {
	*Server
	huma huma.API
}

// releasedNames maps the Go types that were renamed to the names under which their
// schemas were released. Generated clients name their own types after these.
var releasedNames = strings.NewReplacer("DNDState", "Undisturbed")

func schemaName(t reflect.Type, hint string) string {
	return releasedNames.Replace(huma.DefaultSchemaNamer(t, hint))
}

func (s *Server) routeAPI(mux *http.ServeMux) {
	config := huma.DefaultConfig("Telefonista", "1")
	config.DocsPath, config.SchemasPath, config.CreateHooks = "", "", nil // the first would load a script from the network
	config.Components.Schemas = huma.NewMapRegistry("#/components/schemas/", schemaName)
	config.Servers = []*huma.Server{{URL: apiRoot}}
	config.Components.SecuritySchemes = map[string]*huma.SecurityScheme{"token": {Type: "http", Scheme: "bearer"}}
	config.Security = []map[string][]string{{"token": {}}}
	a := api{s, humago.NewWithPrefix(mux, apiRoot, config)}
	a.routeSubscribers()
	a.routeSettings()
	a.routeHistory()
	a.routeActivity()
	a.routeFiles()
	a.routeCredentials()
	a.routeKeyTokens()
	a.routeWebhooks()
	a.routeEvents()
	if s.Phones != nil {
		a.routeLab()
	}
	mux.Handle(anyRoute, unrouted(mux))
}

const anyRoute = apiRoot + "/"

// unrouted tells a wrong method from a wrong path, which a mux with a catch-all does not.
func unrouted(mux *http.ServeMux) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		var allowed []string
		for _, method := range []string{http.MethodGet, http.MethodHead, http.MethodPost, http.MethodPut, http.MethodPatch, http.MethodDelete} {
			if _, pattern := mux.Handler(&http.Request{Method: method, Host: r.Host, URL: r.URL}); pattern != anyRoute {
				allowed = append(allowed, method)
			}
		}
		if allowed == nil {
			problem(http.StatusNotFound, "no such route; "+apiRoot+"/openapi.json lists them").ServeHTTP(w, r)
			return
		}
		methods := strings.Join(allowed, ", ")
		w.Header().Set("Allow", methods)
		problem(http.StatusMethodNotAllowed, "this route takes "+methods).ServeHTTP(w, r)
	}
}

// route enters a handler for a pattern such as "GET /calls". There is no other
// way in, so none can lack its audience.
func route[In, Out any](a api, pattern string, to audience, summary string, handle func(context.Context, *In) (*Out, error), options ...func(*huma.Operation)) {
	method, path, _ := strings.Cut(pattern, " ")
	operation := huma.Operation{
		OperationID: strings.ToLower(method) + strings.NewReplacer("/", "-", "{", "", "}", "").Replace(path),
		Method:      method, Path: path, Summary: summary, Description: "For " + to.String() + ".", MaxBodyBytes: maxBodySize,
		// A misspelt dry_run must not import for real.
		RejectUnknownQueryParameters: method != http.MethodGet,
		Middlewares: huma.Middlewares{func(ctx huma.Context, next func(huma.Context)) {
			r, w := humago.Unwrap(ctx)
			only(to, wholeQuery(func() { next(ctx) })).ServeHTTP(w, r)
		}},
	}
	for _, option := range options {
		option(&operation)
	}
	huma.Register(a.huma, operation, func(ctx context.Context, in *In) (*Out, error) {
		out, err := handle(ctx, in)
		if field, ok := errors.AsType[*telephony.FieldError](err); ok {
			return nil, invalidIn(ctx, "body."+field.Field, field.Err)
		}
		return out, a.asProblem(err)
	})
}

// wholeQuery refuses a change whose query cannot be parsed, as the parts at fault would be dropped unseen.
func wholeQuery(next func()) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if _, err := url.ParseQuery(r.URL.RawQuery); err != nil && r.Method != http.MethodGet {
			problem(http.StatusBadRequest, "the query cannot be read").ServeHTTP(w, r)
			return
		}
		next()
	}
}

// answering describes a successful answer that is not JSON.
func answering(mediaType, description string) func(*huma.Operation) {
	return func(o *huma.Operation) {
		content := map[string]*huma.MediaType{mediaType: {Schema: &huma.Schema{Type: huma.TypeString}}}
		o.Responses = map[string]*huma.Response{"200": {Description: description, Content: content}}
	}
}

// asProblem gives an error its status.
func (s *Server) asProblem(err error) error {
	switch _, hasStatus := errors.AsType[huma.StatusError](err); {
	case err == nil || hasStatus:
		return err
	case errors.Is(err, telephony.ErrNoSubscriber), errors.Is(err, access.ErrUnknown):
		return huma.Error404NotFound(err.Error())
	case errors.Is(err, telephony.ErrChanged):
		return huma.Error412PreconditionFailed(err.Error())
	default:
		s.Log.Warn("a request failed", "error", err)
		return huma.Error503ServiceUnavailable(storeAway)
	}
}

func invalid(location, why string) error {
	return huma.Error422UnprocessableEntity(why, &huma.ErrorDetail{Location: location, Message: why})
}

// invalidIn is invalid in the request's language.
func invalidIn(ctx context.Context, location string, why error) error {
	return invalid(location, fault.Words(why).In(languageOf(ctx)))
}

func problem(status int, detail string) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "application/problem+json")
		w.WriteHeader(status)
		_ = json.NewEncoder(w).Encode(huma.NewError(status, detail)) // the client has gone
	})
}

type (
	nothing     = struct{}
	body[T any] struct{ Body T }
)

func respond[T any](value T, err error) (*body[T], error) { return &body[T]{value}, err }

// Paging asks for a part of a list.
type Paging struct {
	Cursor string `query:"cursor" maxLength:"200" doc:"The next of the page before"`
	Limit  int    `query:"limit" default:"50" minimum:"1" maximum:"500"`
}

// skip reads the cursor of a list that is paged by position.
func (p Paging) skip() (int, error) {
	n, err := strconv.ParseUint(p.Cursor, 10, 24)
	if err != nil && p.Cursor != "" {
		return 0, invalid("query.cursor", "this is no cursor of this list")
	}
	return int(n), nil
}

// paged cuts a page from a list that is short enough to be read whole.
func paged[T any](p *Paging, items []T, err error) (*body[storage.Page[T]], error) {
	skip, cursorErr := p.skip()
	page := storage.Page[T]{Items: append([]T{}, items[min(skip, len(items)):min(skip+p.Limit, len(items))]...)}
	if skip+p.Limit < len(items) {
		page.Next = strconv.Itoa(skip + p.Limit)
	}
	if cursorErr != nil {
		return nil, cursorErr
	}
	return respond(page, err)
}
