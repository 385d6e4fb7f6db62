package admin

import (
	"context"
	"errors"

	"github.com/danielgtaylor/huma/v2"

	"telefonista/internal/speech/fault"
	"telefonista/internal/storage"
	"telefonista/internal/telephony"
	"telefonista/internal/web/access"
)

// Named is a token, an account or a webhook in the path.
type Named struct {
	Name string `path:"name" maxLength:"64"`
}

// Issued is something new, with the secret that is shown this once.
type Issued struct {
	ID     string `json:"id"`
	Secret string `json:"secret"`
}

type accountEdit struct {
	Named
	Body struct {
		Role       access.Role      `json:"role" enum:"administrator,attendant,subscriber"`
		Subscriber telephony.Number `json:"subscriber,omitempty"`
		Password   string           `json:"password" maxLength:"200"`
	}
}

type passwordChange struct {
	Old      string `json:"old" maxLength:"200"`
	Password string `json:"password" maxLength:"200"`
}

// audited records a change of credentials that has been made.
func (s *Server) audited(ctx context.Context, detail string, err error) error {
	if err != nil {
		return err
	}
	return s.Store.Append(ctx, audit(ctx, "", detail))
}

func (a api) routeCredentials() {
	route(a, "GET /me", everyone, "Say whose credentials these are", func(ctx context.Context, _ *nothing) (*body[access.Identity], error) {
		return respond(callerOf(ctx).Identity, nil)
	})
	route(a, "PUT /me/password", everyone, "Change one's own password, which ends one's sessions", a.changePassword)
	route(a, "DELETE /me/session", everyone, "Revoke the credentials of this request", func(ctx context.Context, _ *nothing) (*nothing, error) {
		return nil, a.keeper.Revoke(ctx, access.ID(callerOf(ctx).secret))
	})

	route(a, "GET /tokens", administrators, "List the tokens", func(ctx context.Context, in *Paging) (*body[storage.Page[access.Token]], error) {
		tokens, err := a.keeper.Tokens(ctx)
		return paged(in, tokens, err)
	})
	route(a, "POST /tokens", administrators, "Make a token", func(ctx context.Context, in *body[access.Identity]) (*body[Issued], error) {
		who, err := in.Body.Provisioned(ctx, a.Site, a.Store.Store)
		if err != nil {
			return nil, err
		}
		secret, err := a.keeper.Issue(ctx, who)
		return respond(Issued{access.ID(secret), secret}, a.audited(ctx, "token made for "+in.Body.Name, err))
	})
	route(a, "DELETE /tokens/{name}", administrators, "Revoke a token, by its id", func(ctx context.Context, in *Named) (*nothing, error) {
		return nil, a.audited(ctx, "token revoked: "+in.Name, a.keeper.Revoke(ctx, in.Name))
	})

	route(a, "GET /accounts", administrators, "List the console's accounts", func(ctx context.Context, in *Paging) (*body[storage.Page[access.Identity]], error) {
		accounts, err := a.keeper.Accounts(ctx)
		return paged(in, accounts, err)
	})
	route(a, "PUT /accounts/{name}", administrators, "Make or replace an account", func(ctx context.Context, in *accountEdit) (*nothing, error) {
		who, err := access.Identity{Name: in.Name, Role: in.Body.Role, Subscriber: in.Body.Subscriber}.Provisioned(ctx, a.Site, a.Store.Store)
		if err != nil {
			return nil, err
		}
		return nil, a.audited(ctx, "account set: "+in.Name, a.keeper.SetAccount(ctx, who, in.Body.Password))
	})
	route(a, "DELETE /accounts/{name}", administrators, "Delete an account", func(ctx context.Context, in *Named) (*nothing, error) {
		return nil, a.audited(ctx, "account deleted: "+in.Name, a.keeper.DeleteAccount(ctx, in.Name))
	})
}

func (s *Server) changePassword(ctx context.Context, in *body[passwordChange]) (*nothing, error) {
	c := callerOf(ctx)
	switch who, err := s.verify(ctx, try{name: c.Name, familiar: string(userOf(c.Identity))}, in.Body.Old); {
	case errors.Is(err, errThrottled):
		return nil, huma.Error429TooManyRequests(err.Error())
	case err != nil:
		return nil, err
	case who == nil:
		return nil, invalidIn(ctx, "body.old", fault.New("esta não é a palavra-passe atual", "this is not the password"))
	default:
		return nil, s.audited(ctx, "password changed", s.keeper.SetAccount(ctx, *who, in.Body.Password))
	}
}
