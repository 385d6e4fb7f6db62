package admin

import (
	"context"
	"errors"
	"net/http"
	"time"

	"github.com/danielgtaylor/huma/v2"

	"telefonista/internal/settings/roster"
	"telefonista/internal/storage"
	"telefonista/internal/telephony"
)

const deletionWarning = "Deleting a subscriber lifts their barring, as the phone goes on working. To stop its calls, remove its account from the PBX."

type listing struct {
	Paging
	Prefix string `query:"prefix" maxLength:"40" doc:"The start of their numbers"`
}

type edit[T any] struct {
	Subject
	Body T
}

func (a api) routeSubscribers() {
	route(a, "GET /subscribers", staff, "List the subscribers", func(ctx context.Context, in *listing) (*body[storage.Page[Subscriber]], error) {
		return respond(a.subscribers(ctx, in))
	})
	route(a, "GET /subscribers/{number}", staffOrOwner, "Read a subscriber", func(ctx context.Context, in *Subject) (*tagged, error) {
		return a.tagged(ctx, in.Number)
	})
	route(a, "PUT /subscribers/{number}", administrators, "Add a subscriber, or with If-Match replace the provision: grants, groups, fixed barring",
		func(ctx context.Context, in *replacement) (*tagged, error) {
			return a.provide(ctx, in.Subject, func(s *telephony.Subscriber, isNew bool) error {
				if !isNew && in.IfMatch == "" {
					return huma.NewError(http.StatusPreconditionRequired, "the subscriber exists: send If-Match with its ETag")
				}
				if err := in.apply(s, a.Store.Blank()); err != nil {
					return err
				}
				return roster.Edit(a.Site, s, nil)
			})
		})
	route(a, "PATCH /subscribers/{number}", administrators, "Add a subscriber or change some columns of the subscriber file, the PIN among them",
		func(ctx context.Context, in *edit[map[string]string]) (*tagged, error) {
			return a.provide(ctx, in.Subject, func(s *telephony.Subscriber, _ bool) error { return roster.Edit(a.Site, s, in.Body) })
		})
	route(a, "DELETE /subscribers/{number}", administrators, "Delete a subscriber, and the credentials for it", a.deleteSubscriber, func(o *huma.Operation) {
		o.Description += " " + deletionWarning
	})
	route(a, "GET /groups", administrators, "List the members of closed user groups", func(ctx context.Context, in *Paging) (*body[storage.Page[storage.Member]], error) {
		return respond(a.Store.MembersPage(ctx, in.Cursor, in.Limit))
	})
	route(a, "GET /barring-programs", everyone, "Read the site's barring programs", func(context.Context, *nothing) (*body[telephony.BarringConfig], error) {
		return respond(a.Site.Barring, nil)
	})
}

func (s *Server) subscribers(ctx context.Context, in *listing) (storage.Page[Subscriber], error) {
	stored, err := s.Store.SubscribersPage(ctx, in.Prefix, in.Cursor, in.Limit)
	page := storage.Page[Subscriber]{Items: []Subscriber{}, Next: stored.Next}
	for _, subscriber := range stored.Items {
		page.Items = append(page.Items, view(s.Site, subscriber, callerOf(ctx).Identity))
	}
	return page, err
}

func (s *Server) subscriber(ctx context.Context, number telephony.Number) (*telephony.Subscriber, error) {
	subscriber, err := s.Store.Subscriber(ctx, number)
	if subscriber == nil && err == nil {
		err = telephony.ErrNoSubscriber
	}
	return subscriber, err
}

func (s *Server) tagged(ctx context.Context, number telephony.Number) (*tagged, error) {
	subscriber, err := s.subscriber(ctx, number)
	if err != nil {
		return nil, err
	}
	v := view(s.Site, subscriber, callerOf(ctx).Identity)
	return &tagged{v.Version, v}, nil
}

func audit(ctx context.Context, number telephony.Number, detail string) []telephony.Record {
	c := callerOf(ctx)
	return []telephony.Record{{Time: time.Now(), Kind: telephony.ServiceChange, Subscriber: number, Actor: c.actor().Name(), Door: c.door, Detail: detail}}
}

func (s *Server) provide(ctx context.Context, in Subject, change func(s *telephony.Subscriber, isNew bool) error) (*tagged, error) {
	if s.Site.Plan.Canonical(string(in.Number)) != in.Number {
		return nil, invalid("path.number", words("escreva o número como ", "write the number as ").In(languageOf(ctx))+string(s.Site.Plan.Canonical(string(in.Number))))
	}
	err := s.Store.Update(ctx, []telephony.Number{in.Number}, func(found []*telephony.Subscriber) ([]telephony.Record, error) {
		isNew, detail := found[0] == nil, "provision changed"
		if isNew && in.IfMatch != "" || !isNew && !in.matches(s.Site, found[0], callerOf(ctx).Identity) {
			return nil, telephony.ErrChanged
		} else if isNew {
			found[0], detail = telephony.NewSubscriber(in.Number), "added"
		}
		found[0] = roster.Own(found[0])
		return audit(ctx, in.Number, detail), change(found[0], isNew)
	})
	if err != nil {
		return nil, err
	}
	return s.tagged(ctx, in.Number)
}

func (s *Server) deleteSubscriber(ctx context.Context, in *Subject) (*nothing, error) {
	err := s.Store.Update(ctx, []telephony.Number{in.Number}, func(found []*telephony.Subscriber) ([]telephony.Record, error) {
		if found[0] == nil {
			return nil, telephony.ErrNoSubscriber
		} else if !in.matches(s.Site, found[0], callerOf(ctx).Identity) {
			return nil, telephony.ErrChanged
		}
		found[0] = nil
		return audit(ctx, in.Number, "deleted"), nil
	})
	if err != nil {
		return nil, err
	}
	return nil, errors.Join(s.keeper.Forget(ctx, in.Number), s.Store.ForgetHistory(ctx, in.Number))
}
