package admin

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/netip"
	"net/url"
	"strings"
	"time"

	"github.com/danielgtaylor/huma/v2"

	"telefonista/internal/telephony"
	"telefonista/internal/web/access"
)

// keysRoot is outside apiRoot, as a phone can send no header.
const keysRoot = "/keys/"

var (
	keyPresses     = pace{burst: 30, every: 2 * time.Second}
	wrongKeyTokens = pace{burst: 30, every: time.Second}
)

// keyHolder is a subscriber in the path.
type keyHolder struct {
	Number telephony.Number `path:"number" maxLength:"40"`
}

type keyTokenRequest struct {
	Number  telephony.Number `path:"number" maxLength:"40"`
	BaseURL string           `query:"base_url" maxLength:"200" pattern:"^https?://[][A-Za-z0-9._:/-]+$" doc:"Where the phones reach this server. Left out, where this request did"`

	origin string
}

// Resolve implements huma.Resolver.
func (in *keyTokenRequest) Resolve(ctx huma.Context) []error {
	if in.origin = "http://" + ctx.Host(); ctx.TLS() != nil {
		in.origin = "https://" + ctx.Host()
	}
	return nil
}

// ActionURLs hold a new token, which is shown this once.
type ActionURLs struct {
	Makes []PhoneMake `json:"makes"`
}

// KeyTokenState says whether a subscriber has action URLs.
type KeyTokenState struct {
	Created time.Time `json:"created,omitzero" required:"false" doc:"Left out if there are none"`
}

func (a api) routeKeyTokens() {
	const path = " /subscribers/{number}/action-urls"
	route(a, "POST"+path, owner, "Make the URLs for a phone's DND and forward keys, in place of any earlier ones", a.issueKeyToken)
	route(a, "GET"+path, owner, "Say when the action URLs were made", func(ctx context.Context, in *keyHolder) (*body[KeyTokenState], error) {
		created, err := a.keeper.KeyTokenMade(ctx, in.Number)
		return respond(KeyTokenState{created}, err)
	})
	route(a, "DELETE"+path, owner, "Revoke the action URLs", func(ctx context.Context, in *keyHolder) (*nothing, error) {
		if err := a.keeper.RevokeKeyToken(ctx, in.Number); err != nil {
			return nil, err
		}
		return nil, a.Store.Append(ctx, audit(ctx, in.Number, "action URLs revoked"))
	})
}

func (s *Server) issueKeyToken(ctx context.Context, in *keyTokenRequest) (*body[ActionURLs], error) {
	if c := callerOf(ctx); c.Role == access.Subscriber {
		if _, err := s.changes.take(ctx, userOf(c.Identity)); err != nil {
			return nil, huma.Error429TooManyRequests("too many changes; wait a moment")
		}
	}
	if _, err := s.subscriber(ctx, in.Number); err != nil {
		return nil, err
	}
	secret, err := s.keeper.IssueKeyToken(ctx, in.Number)
	if err != nil {
		return nil, err
	}
	prefix := strings.TrimRight(cmp.Or(in.BaseURL, in.origin), "/") + keysRoot + url.PathEscape(string(in.Number)) + "/" + secret + "/"
	return respond(ActionURLs{actionURLs(prefix)}, s.Store.Append(ctx, audit(ctx, in.Number, "action URLs made")))
}

// keyDoor serves the action URLs. It logs no request, as the path holds the token.
type keyDoor struct {
	*Server
	presses *throttle[telephony.Number]
	guesses *throttle[netip.Prefix]
}

func (s *Server) routeActionURLs(mux *http.ServeMux) {
	door := keyDoor{s, newThrottle[telephony.Number](keyPresses), newThrottle[netip.Prefix](wrongKeyTokens)}
	for action, key := range map[keyAction]telephony.PhoneKey{
		dndOn: {Active: true}, dndOff: {}, forwardOn: {When: telephony.Always, Active: true}, forwardOff: {When: telephony.Always},
	} {
		mux.HandleFunc("GET "+keysRoot+"{number}/{token}/"+string(action), func(w http.ResponseWriter, r *http.Request) {
			// Some phones would try to show a body.
			if err := door.press(r, key); err == nil {
				w.WriteHeader(http.StatusOK)
			} else if refused, ok := errors.AsType[huma.StatusError](s.asProblem(err)); ok {
				problem(refused.GetStatus(), refused.Error()).ServeHTTP(w, r)
			}
		})
	}
}

func (d keyDoor) press(r *http.Request, key telephony.PhoneKey) error {
	by, err := d.admit(r)
	if err != nil {
		return err
	}
	if key.To, err = keyTarget(r.URL.RawQuery); err != nil {
		return invalid("query.to", "this is not a number")
	}
	reply, err := d.Site.Control(d.Store).Run(r.Context(), telephony.Actor{Subscriber: by, Door: telephony.ByActionURL}, d.Site.PressKey(by, key))
	if err != nil {
		return err
	} else if !reply.Accepted {
		return invalid("query.to", fmt.Sprint("refused: ", reply.Reason))
	}
	d.Tell(reply.Tells)
	return nil
}

// admit returns the subscriber whose token the request has.
func (d keyDoor) admit(r *http.Request) (*telephony.Subscriber, error) {
	ctx, number := r.Context(), telephony.Number(r.PathValue("number"))
	giveBack, err := d.guesses.take(ctx, networkOf(d.proxies.client(r)))
	if err != nil {
		return nil, huma.Error429TooManyRequests(err.Error())
	}
	valid, err := d.keeper.IsKeyToken(ctx, number, r.PathValue("token"))
	if err == nil && !valid {
		return nil, huma.Error403Forbidden("this is not the subscriber's token")
	}
	if giveBack(); err != nil {
		return nil, err
	} else if _, err := d.presses.take(ctx, number); err != nil {
		return nil, huma.Error429TooManyRequests(err.Error())
	}
	return d.subscriber(ctx, number)
}

// keyTarget keeps a plus, which phones do not encode. A variable that the
// phone has not filled in stands for the stored number.
func keyTarget(rawQuery string) (string, error) {
	query, err := url.ParseQuery(strings.ReplaceAll(rawQuery, "+", "%2B"))
	if to := query.Get("to"); !strings.HasPrefix(to, "$") {
		return to, err
	}
	return "", err
}
