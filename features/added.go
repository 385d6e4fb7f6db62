package features

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"regexp"
	"runtime/debug"
	"slices"
	"sync/atomic"
	"time"
)

// maxOverdue is how many calls of an added service may be running past their
// time. Beyond it the service is not asked, so one that hangs delays nobody.
const maxOverdue = 8

// Our own services' and codes' names never have a hyphen.
var addedName = regexp.MustCompile(`^[a-z]+(-[a-z0-9]+)+$`)

func checkAddedName(name string) error {
	if !addedName.MatchString(name) {
		return fmt.Errorf("%q is not a name such as acme-secretary: your own, a hyphen, then small letters and digits", name)
	}
	return nil
}

// validate checks an added service's declaration.
func (s Service) validate() error {
	errs := []error{checkAddedName(s.Name)}
	if s.Title.Portuguese == "" || s.Title.English == "" {
		errs = append(errs, errors.New("it needs a title in both languages"))
	}
	for _, code := range s.Codes {
		if code.Name != "" {
			errs = append(errs, checkAddedName(code.Name))
		}
		if len(code.grammar().Forms) == 0 {
			errs = append(errs, fmt.Errorf("the code %s has no procedure", code.Digits))
		}
		for action, p := range code.procedures() {
			if p.Run == nil || p.Optional < 0 || p.Optional > len(p.Fields) {
				errs = append(errs, fmt.Errorf("%s%s# needs Run, and no more optional fields than fields", action, code.Digits))
			}
		}
	}
	for i, check := range s.Checks {
		if !slices.Contains([]Place{OnDialling, BeforeForwarding, BeforeRinging}, check.At) || check.Decide == nil ||
			check.Explanation.Portuguese == "" || check.Explanation.English == "" {
			errs = append(errs, fmt.Errorf("check %d needs At, Decide, and an explanation in both languages", i+1))
		}
	}
	return errors.Join(errs...)
}

// isolate returns a copy of an added service whose panics and delays come back as faults.
func isolate(s Service, limit time.Duration) Service {
	w := &watchdog{limit: limit}
	s.Codes, s.Checks = slices.Clone(s.Codes), slices.Clone(s.Checks)
	for i := range s.Codes {
		code := &s.Codes[i]
		code.needsHash = true
		code.Activate, code.Deactivate, code.Interrogate = w.procedure(code.Activate), w.procedure(code.Deactivate), w.procedure(code.Interrogate)
	}
	for i, check := range s.Checks {
		s.Checks[i].Decide = func(ctx context.Context, call Call) Decision {
			decision, err := watch(ctx, w, func(ctx context.Context) Decision { return check.Decide(ctx, call) })
			decision.fault = cmp.Or(err, decision.fault)
			return decision
		}
	}
	return s
}

// watchdog times the calls of one added service.
type watchdog struct {
	limit   time.Duration
	overdue atomic.Int32
}

func (w *watchdog) procedure(p *Procedure) *Procedure {
	if p == nil {
		return nil
	}
	return &Procedure{Fields: p.Fields, Optional: p.Optional, Run: func(ctx context.Context, request *Request) Reply {
		reply, err := watch(ctx, w, func(ctx context.Context) Reply { return p.Run(ctx, request) })
		reply.fault = err
		return reply
	}}
}

// watch runs work on a goroutine of its own, and gives up on it at the limit.
func watch[R Decision | Reply](ctx context.Context, w *watchdog, work func(context.Context) R) (none R, err error) {
	if w.overdue.Load() >= maxOverdue {
		return none, errors.New("its earlier calls have not returned")
	}
	ctx, cancel := context.WithTimeout(ctx, w.limit)
	defer cancel()
	var result R
	fault, done := errors.New("it ended its goroutine"), make(chan struct{})
	go func() {
		defer func() {
			if cause := recover(); cause != nil {
				fault = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
			}
			close(done)
		}()
		result, fault = work(ctx), nil
	}()
	select {
	case <-done:
		return result, fault
	case <-ctx.Done():
		w.overdue.Add(1)
		go func() {
			<-done
			w.overdue.Add(-1)
		}()
		return none, fmt.Errorf("it took longer than %s", w.limit)
	}
}
