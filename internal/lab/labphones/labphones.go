// Package labphones is the real SIP phones behind the lab's on-screen ones.
package labphones

import (
	"context"
	"errors"
	"net/netip"
	"slices"
	"sync"
	"time"

	"telefonista/internal/lab/softphone"
	"telefonista/internal/settings"
	"telefonista/internal/web/admin"
)

const (
	// idleTime is how long the phones stay registered with nobody looking, as
	// they share their accounts with real softphones.
	idleTime = 2 * time.Minute
	// lingering is how long a text stays on the display after its call.
	lingering = 5 * time.Second
)

// Rack holds the phones.
type Rack struct {
	config settings.Lab

	mu     sync.Mutex
	phones []*phone
	idle   *time.Timer
}

type phone struct {
	*softphone.Phone
	account string
	pitch   softphone.Pitch
	// last is the call on the display, and dialled those that the phone made.
	last    *softphone.Call
	dialled map[*softphone.Call]bool
}

// New returns nil outside the lab.
func New(config settings.Lab) *Rack {
	if config.SIP == "" {
		return nil
	}
	r := &Rack{config: config}
	r.idle = time.AfterFunc(idleTime, r.Unplug)
	return r
}

// Unplug hangs up and unregisters the phones.
func (r *Rack) Unplug() {
	r.mu.Lock()
	defer r.mu.Unlock()
	ctx, cancel := context.WithTimeout(context.Background(), time.Second)
	defer cancel()
	for _, p := range r.phones {
		for _, call := range p.Calls() {
			_ = call.Hangup(ctx) // the PBX may have gone first
		}
		_ = p.Unregister(ctx)
		p.Close()
	}
	r.phones = nil
}

func (r *Rack) plugIn(ctx context.Context) error {
	r.idle.Reset(idleTime)
	pbx, err := netip.ParseAddrPort(r.config.SIP)
	for i := len(r.phones); i < len(r.config.Accounts) && err == nil; i++ {
		p := &phone{account: r.config.Accounts[i], pitch: softphone.Voice(i), dialled: map[*softphone.Call]bool{}}
		if p.Phone, err = softphone.New(softphone.Config{PBX: pbx, Account: p.account, Password: r.config.Password, Pitch: p.pitch}); err != nil {
			break
		}
		if err = p.Register(ctx); err != nil {
			p.Close()
			break
		}
		r.phones = append(r.phones, p)
	}
	return err
}

// Faces returns them all.
func (r *Rack) Faces(ctx context.Context) (faces []admin.Face, err error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	err = r.plugIn(ctx)
	for _, p := range r.phones {
		faces = append(faces, r.face(p))
	}
	return faces, err
}

// inHand is the call that the keys act on: the oldest, as on a phone with one line.
func (p *phone) inHand() *softphone.Call {
	if calls := p.Calls(); len(calls) > 0 {
		return calls[0]
	}
	return nil
}

func (r *Rack) face(p *phone) admin.Face {
	face := admin.Face{Account: p.account, State: "idle", Hears: []string{}}
	if call := p.inHand(); call != nil {
		p.last, face.State = call, "ringing"
		if call.Record().State == softphone.Answered {
			face.State = "talking"
		} else if p.dialled[call] {
			face.State = "calling"
		}
		audio := call.Audio(time.Now().Add(-300 * time.Millisecond))
		for _, other := range r.phones {
			if audio.Has(other.pitch) {
				face.Hears = append(face.Hears, other.account)
			}
		}
	}
	var shown softphone.Display
	if p.last != nil {
		if displays := p.last.Record().Displays; len(displays) > 0 {
			shown = displays[len(displays)-1]
		}
	}
	if messages := p.Messages(); face.State == "idle" && len(messages) > 0 && messages[len(messages)-1].At.After(shown.At.Add(lingering)) {
		shown = softphone.Display{At: messages[len(messages)-1].At, Name: messages[len(messages)-1].Text}
	}
	if face.State != "idle" || time.Since(shown.At) < 2*lingering {
		face.Name, face.Number = shown.Name, shown.Number
	}
	return face
}

// outsideCaller is whom the trunk calls as.
const outsideCaller = "912345678"

// Work does it.
func (r *Rack) Work(ctx context.Context, account string, action admin.Action, keys string) error {
	ctx, cancel := context.WithTimeout(ctx, 10*time.Second)
	defer cancel()
	call, err := r.callFor(ctx, account, action, keys)
	switch {
	case err != nil || action == "dial":
		return err
	case call == nil:
		return errors.New("the phone has no call")
	case action == "answer":
		return call.Answer(ctx)
	case action == "keys":
		return call.PressByInfo(ctx, keys)
	default:
		return call.Hangup(ctx)
	}
}

func (r *Rack) callFor(ctx context.Context, account string, action admin.Action, number string) (call *softphone.Call, err error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	err = r.plugIn(ctx)
	i := slices.IndexFunc(r.phones, func(p *phone) bool { return p.account == account })
	if i < 0 {
		return nil, errors.Join(errors.New("no such phone"), err)
	}
	p := r.phones[i]
	if action != "dial" {
		return p.inHand(), nil
	}
	var options []softphone.DialOption
	if account == "trunk" {
		options = append(options, softphone.From(outsideCaller))
	}
	if call, err = p.Dial(number, options...); err == nil {
		p.last, p.dialled[call] = call, true
	}
	return call, err
}

// Heard returns the sound of the call on a phone's display.
func (r *Rack) Heard(account string, since time.Time) []int16 {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, p := range r.phones {
		if p.account == account && p.last != nil {
			return p.last.Audio(since).PCM()
		}
	}
	return nil
}
