package admin

import (
	"context"
	"encoding/binary"
	"net/http"
	"time"

	"github.com/danielgtaylor/huma/v2"
)

// LabPhones is the SIP phones behind the console's on-screen ones.
type LabPhones interface {
	// Faces registers the phones if need be, and returns what each shows.
	Faces(ctx context.Context) ([]Face, error)
	Work(ctx context.Context, account string, action Action, keys string) error
	// Heard returns the samples, at 8 kHz, that a phone has received since a moment.
	Heard(account string, since time.Time) []int16
}

// Face is what a phone shows.
type Face struct {
	Account string `json:"account"`
	State   string `json:"state" enum:"idle,calling,ringing,talking"`
	Name    string `json:"name"`
	Number  string `json:"number"`
	// Hears lists the phones whose pitch is in its audio.
	Hears []string `json:"hears"`
}

// Action is something to do with a phone: dial, answer, hang-up or keys.
type Action string

type press struct {
	Named
	Body struct {
		Action Action `json:"action" enum:"dial,answer,hang-up,keys"`
		Keys   string `json:"keys,omitempty" maxLength:"128" pattern:"^[0-9a-z*#+]*$"`
	}
}

func (a api) routeLab() {
	route(a, "GET /lab/phones", administrators, "Read the lab's phones, registering them if need be", func(ctx context.Context, _ *nothing) (*body[[]Face], error) {
		return respond(a.Phones.Faces(ctx))
	})
	route(a, "POST /lab/phones/{name}", administrators, "Work one of the lab's phones", func(ctx context.Context, in *press) (*nothing, error) {
		if err := a.Phones.Work(ctx, in.Name, in.Body.Action, in.Body.Keys); err != nil {
			return nil, huma.Error409Conflict(err.Error())
		}
		return nil, nil
	})
}

// labAudio streams what a phone hears as 16-bit little-endian samples, until the page stops listening.
func (s *Server) labAudio(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Content-Type", "application/octet-stream")
	tick := time.NewTicker(100 * time.Millisecond)
	defer tick.Stop()
	for since := time.Now(); http.NewResponseController(w).Flush() == nil; {
		select {
		case <-r.Context().Done():
			return
		case <-tick.C:
		}
		samples := s.Phones.Heard(r.PathValue("name"), since)
		since = time.Now()
		_ = binary.Write(w, binary.LittleEndian, samples) // the next flush fails too
	}
}
