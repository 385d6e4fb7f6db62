package admin

import (
	"context"
	"errors"
	"net/http"

	"github.com/danielgtaylor/huma/v2"

	"telefonista/internal/telephony"
)

// ErrorModel is a problem of RFC 9457, with a code for programs.
type ErrorModel struct { //nolint:errname // the name of the released schema
	huma.ErrorModel
	Code telephony.Reason `json:"code,omitempty" doc:"Why a service refused the change. docs/api.md lists the codes"`
}

func init() {
	newError := huma.NewError
	huma.NewError = func(status int, message string, errs ...error) huma.StatusError {
		// An error must not repeat what was sent, which may hold a PIN.
		for _, err := range errs {
			if detail, ok := errors.AsType[*huma.ErrorDetail](err); ok {
				detail.Value = nil
			}
		}
		problem := &ErrorModel{ErrorModel: *newError(status, message, errs...).(*huma.ErrorModel)}
		if status == http.StatusPreconditionFailed {
			problem.Code = telephony.ReasonChanged
		}
		return problem
	}
}

// refusal is a service's refusal, with its reason at the field that is most likely to blame.
func refusal(ctx context.Context, location string, reason telephony.Reason, detail string) error {
	problem := huma.NewError(http.StatusUnprocessableEntity, detail,
		&huma.ErrorDetail{Location: location, Message: reason.Words().In(languageOf(ctx))}).(*ErrorModel)
	problem.Code = reason
	return problem
}
