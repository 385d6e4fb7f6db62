package admin

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/danielgtaylor/huma/v2"

	"telefonista/internal/storage"
	"telefonista/internal/web/webhook"
)

// Webhook is a receiver of the usage records.
type Webhook struct {
	ID  string `json:"id" readOnly:"true" required:"false"`
	URL string `json:"url" maxLength:"2000"`
}

func (a api) routeWebhooks() {
	hooks := webhook.Hooks(a.Store.Store)
	route(a, "GET /webhooks", administrators, "List the webhooks", func(ctx context.Context, in *Paging) (*body[storage.Page[Webhook]], error) {
		list, err := a.webhooks(ctx)
		return paged(in, list, err)
	})
	route(a, "POST /webhooks", administrators, "Add a webhook", func(ctx context.Context, in *body[Webhook]) (*body[Issued], error) {
		id, hook, err := webhook.Add(ctx, a.Store.Store, in.Body.URL)
		if errors.Is(err, webhook.ErrBadURL) {
			return nil, invalid("body.url", words("o endereço tem de começar por http:// ou https://", err.Error()).In(languageOf(ctx)))
		}
		return respond(Issued{id, hook.Secret()}, a.audited(ctx, "webhook added: "+id, err))
	})
	route(a, "DELETE /webhooks/{name}", administrators, "Delete a webhook, by its id", func(ctx context.Context, in *Named) (*nothing, error) {
		return nil, a.audited(ctx, "webhook deleted: "+in.Name, hooks.Change(ctx, in.Name, func(hook *webhook.Hook) (*webhook.Hook, error) {
			if hook == nil {
				return nil, huma.Error404NotFound("no such webhook")
			}
			return nil, nil
		}))
	})
}

func (s *Server) webhooks(ctx context.Context) (list []Webhook, err error) {
	all, err := webhook.Hooks(s.Store.Store).All(ctx)
	for _, id := range slices.Sorted(maps.Keys(all)) {
		list = append(list, Webhook{id, all[id].URL})
	}
	return list, err
}
