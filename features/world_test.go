package features

import (
	"context"
	"encoding/json"
	"slices"
	"testing"
	"time"

	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
)

// world is a site with its subscribers in memory: a Directory and a Store.
type world struct {
	*telephony.Site
	t           testing.TB
	subscribers map[Number]*telephony.Subscriber
	presence    map[Number]telephony.Presence
	last        *telephony.PastCall
	records     []telephony.Record
	fault       error
	now         time.Time
}

const (
	mobile  = "912345678"
	foreign = "00442079460000"
	premium = "760123456"
)

// newWorld has the subscribers 201 to 206, each with the PIN 1234.
func newWorld(t testing.TB, changes ...func(*telephony.Config)) *world {
	t.Helper()
	config := telephony.DefaultConfig()
	for _, change := range changes {
		change(&config)
	}
	site, err := NewSite(config)
	if err != nil {
		t.Fatal(err)
	}
	w := &world{Site: site, t: t}
	w.reset()
	return w
}

var numbers = []Number{"201", "202", "203", "204", "205", "206"}

func (w *world) reset() {
	w.subscribers, w.presence = map[Number]*telephony.Subscriber{}, map[Number]telephony.Presence{}
	for _, number := range numbers {
		w.subscribers[number] = telephony.NewSubscriber(number)
		w.subscribers[number].PIN, _ = telephony.NewPIN("1234")
	}
}

func (w *world) Subscriber(number Number) (*telephony.Subscriber, error) {
	return w.subscribers[number], w.fault
}
func (w *world) Presence(s *telephony.Subscriber) telephony.Presence { return w.presence[s.Number] }

func (w *world) Engagement(s *telephony.Subscriber) telephony.Presence {
	if w.presence[s.Number] == telephony.Unreachable {
		return telephony.Free
	}
	return w.presence[s.Number]
}

func (w *world) Now() time.Time { return w.now }

func (w *world) LastCall(Number) (*telephony.PastCall, error) { return w.last, nil }

type memoryStore struct{ *world }

func (m memoryStore) LastCall(_ context.Context, number Number) (*telephony.PastCall, error) {
	return m.world.LastCall(number)
}

func (m memoryStore) Subscriber(_ context.Context, number Number) (*telephony.Subscriber, error) {
	return m.world.Subscriber(number)
}

func (m memoryStore) Update(_ context.Context, numbers []Number, edit func([]*telephony.Subscriber) ([]telephony.Record, error)) error {
	copies := make([]*telephony.Subscriber, len(numbers))
	for i, number := range numbers {
		encoded, _ := json.Marshal(m.subscribers[number])
		if err := json.Unmarshal(encoded, &copies[i]); err != nil {
			return err
		}
	}
	records, err := edit(copies)
	if err != nil || m.fault != nil {
		return m.fault
	}
	for _, s := range copies {
		if s != nil {
			m.subscribers[s.Number] = s
		}
	}
	m.records = append(m.records, records...)
	return nil
}

// key returns the reply to a code.
func (w *world) key(by Number, dialled string) telephony.Reply {
	in, err := w.Codes.Parse(dialled)
	var order telephony.Order
	if err == nil {
		order, err = w.Order(*in.Code)
	}
	if err != nil {
		return telephony.Reply{Notice: w.Malformed(err)}
	}
	reply, _ := w.Control(memoryStore{w}).Run(context.Background(), telephony.Actor{Subscriber: w.subscribers[by], Door: telephony.ByKeypad}, order)
	return reply
}

// set keys codes that must be accepted.
func (w *world) set(by Number, codes ...string) {
	w.t.Helper()
	for _, code := range codes {
		if reply := w.key(by, code); !reply.Accepted {
			w.t.Fatalf("%s keyed %s: %s", by, code, reply.Notice)
		}
	}
}

// dialogue checks pairs of code and text.
func (w *world) dialogue(by Number, pairs ...string) {
	w.t.Helper()
	for pair := range slices.Chunk(pairs, 2) {
		if got := w.key(by, pair[0]).Notice.String(); got != pair[1] {
			w.t.Errorf("%s keyed %s: got %q, want %q", by, pair[0], got, pair[1])
		}
	}
}

// call routes a call from a subscriber or an outside number.
func (w *world) call(from, to string) telephony.Verdict {
	w.t.Helper()
	verdict, err := w.Router.(*services).answer(w, telephony.Question{From: from, To: to})
	if err != nil {
		w.t.Fatalf("%s calls %s: %v", from, to, err)
	}
	return verdict
}

func (w *world) after(v telephony.Verdict, outcome telephony.Outcome) telephony.Verdict {
	w.t.Helper()
	if v.Action != telephony.Ring {
		w.t.Fatalf("nothing rings: %s", v.Result())
	}
	return w.Proceed(w, v.Attempt, v.Callee, outcome)
}

func (w *world) expect(v telephony.Verdict, result string) {
	w.t.Helper()
	if v.Result() != result {
		w.t.Errorf("got: %s\nwant: %s\ntrace: %v", v.Result(), result, v.Trace)
	}
}

const (
	refusedByDND     = "the call is refused with cause 17 and NÃO INCOMODAR"
	refusedAsBarred  = "the call is refused with cause 21 and CHAMADA NÃO ESTABELECIDA"
	refusedAsLoop    = "the call is refused with cause 25"
	refusedFacility  = "the call is refused with cause 29 and CHAMADA NÃO ESTABELECIDA"
	refusedNonMember = "the call is refused with cause 87 and CHAMADA NÃO ESTABELECIDA"
	consulted        = "the caller may key the override, or is refused with cause 17"
)

func TestBadConfigurationNamesItsKey(t *testing.T) {
	for want, spoil := range map[string]func(*telephony.Config){
		"timers.no_reply: must be greater than zero":               func(c *telephony.Config) { c.Timers.NoReply = 0 },
		"zone: unknown time zone Lisboa":                           func(c *telephony.Config) { c.Zone = "Lisboa" },
		"barring.outgoing.300: programs are numbered 1 to 256":     func(c *telephony.Config) { c.Barring.Outgoing[300] = telephony.Program{} },
		`barring.outgoing.5.calls: "all" is not one of [outside]`:  func(c *telephony.Config) { c.Barring.Outgoing[5] = telephony.Program{Calls: telephony.AllCalls} },
		"keypad.codes.cfu: 67 is also the code of cfb":             func(c *telephony.Config) { c.Keypad.Codes = map[mmi.Function]string{"cfu": "67"} },
		`forwarding.present: "nobody" is not caller or subscriber`: func(c *telephony.Config) { c.Forwarding.Present = "nobody" },
	} {
		config := telephony.DefaultConfig()
		spoil(&config)
		if _, err := NewSite(config); err == nil || err.Error() != want {
			t.Errorf("error = %v, want %s", err, want)
		}
	}
}
