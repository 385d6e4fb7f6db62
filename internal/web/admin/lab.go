package admin

import (
	"context"

	"github.com/danielgtaylor/huma/v2"

	"telefonista/internal/lab/labphones"
)

type press struct {
	Named
	Body struct {
		Action labphones.Action `json:"action" enum:"dial,answer,hang-up,keys"`
		Keys   string           `json:"keys,omitempty" maxLength:"128" pattern:"^[0-9a-z*#+]*$"`
	}
}

func (a api) routeLab() {
	route(a, "GET /lab/phones", administrators, "Read the lab's phones, registering them if need be", func(ctx context.Context, _ *nothing) (*body[[]labphones.Face], error) {
		return respond(a.Phones.Faces(ctx))
	})
	route(a, "POST /lab/phones/{name}", administrators, "Work one of the lab's phones", func(ctx context.Context, in *press) (*nothing, error) {
		if err := a.Phones.Work(ctx, in.Name, in.Body.Action, in.Body.Keys); err != nil {
			return nil, huma.Error409Conflict(err.Error())
		}
		return nil, nil
	})
}
