package office

import (
	"context"
	"fmt"
	"net/netip"
	"slices"
	"strings"
	"time"

	"telefonista/internal/lab/softphone"
)

// Phone is a registered device, with a pitch of its own for a voice.
type Phone struct {
	office  *Office
	name    string
	account string
	pitch   softphone.Pitch
	model   softphone.Model
	device  *softphone.Phone
	read    int // how many messages have been accounted for
}

func (o *Office) plugIn(name, account string) *Phone {
	o.t.Helper()
	p := &Phone{office: o, name: name, account: account, pitch: softphone.Voice(len(o.phones))}
	var err error
	p.device, err = softphone.New(softphone.Config{PBX: o.lab.SIP(), Account: account, Password: o.lab.SIPPassword(), Pitch: p.pitch})
	if err != nil {
		o.t.Fatal(err)
	}
	o.phones = append(o.phones, p)
	return p.Register()
}

// AnotherDevice registers one more phone on this one's account. It is found
// and heard by the given name.
func (p *Phone) AnotherDevice(name string) *Phone {
	p.office.t.Helper()
	return p.office.plugIn(name, p.account)
}

// MoveTo puts another device in the phone's place, which talks to another
// address of the PBX. It is not registered.
func (p *Phone) MoveTo(pbx netip.AddrPort) *Phone {
	p.office.t.Helper()
	device, err := softphone.New(softphone.Config{PBX: pbx, Account: p.account, Password: p.office.lab.SIPPassword(), Pitch: p.pitch, Model: p.model})
	if err != nil {
		p.office.t.Fatal(err)
	}
	p.device.Close()
	p.device = device
	return p
}

// As puts a phone of another model in this one's place, and registers it.
func (p *Phone) As(model softphone.Model) *Phone {
	p.office.t.Helper()
	p.Unregister().model = model
	return p.MoveTo(p.office.lab.SIP()).Register()
}

// Address is where the phone takes SIP.
func (p *Phone) Address() netip.AddrPort { return p.device.Address() }

// Register registers the phone again after Unregister.
func (p *Phone) Register() *Phone {
	p.office.t.Helper()
	p.office.do(p.name, p.device.Register)
	return p
}

// Unregister makes the phone unreachable.
func (p *Phone) Unregister() *Phone {
	p.office.t.Helper()
	p.office.do(p.name, p.device.Unregister)
	return p
}

// WithoutAutoRing stops the phone from sending 180, or anything else, by
// itself. [Call.Ring] and [Call.EarlyMedia] then say how a call proceeds.
func (p *Phone) WithoutAutoRing() *Phone {
	p.device.SetAutoRing(false)
	return p
}

// Dial starts a call. Outside callers give their number with [softphone.From] or [Asserting].
func (p *Phone) Dial(number string, options ...softphone.DialOption) *Call {
	p.office.t.Helper()
	line, err := p.device.Dial(number, options...)
	if err != nil {
		p.office.t.Fatalf("%s dialling %s: %v", p.name, number, err)
	}
	return &Call{office: p.office, line: line, name: fmt.Sprintf("%s's call to %s", p.name, number)}
}

// Asserting gives the caller's number in P-Asserted-Identity, as a carrier does.
func Asserting(number string) softphone.DialOption {
	return softphone.WithHeader("P-Asserted-Identity", "<sip:"+number+"@carrier.invalid>")
}

// Rings expects an incoming call, and returns the oldest that it has not returned before.
func (p *Phone) Rings() *Call {
	p.office.t.Helper()
	c := &Call{office: p.office, name: "the call at " + p.name}
	p.office.do(p.name+" should ring", func(ctx context.Context) (err error) {
		c.line, err = p.device.Incoming(ctx)
		return err
	})
	return c
}

// StaysQuiet expects no call beyond those that Rings has returned, neither so
// far nor in the next half second.
func (p *Phone) StaysQuiet() *Phone {
	p.office.t.Helper()
	return p.StaysQuietFor(quietSpell)
}

// StaysQuietFor is StaysQuiet for when a timer has to run out.
func (p *Phone) StaysQuietFor(d time.Duration) *Phone {
	p.office.t.Helper()
	ctx, cancel := context.WithTimeout(context.Background(), d)
	defer cancel()
	if line, err := p.device.Incoming(ctx); err == nil {
		p.office.t.Fatalf("%s should stay quiet, but got a call: %s", p.name, describe(line.Record()))
	}
	return p
}

// ReceivesMessage expects a SIP MESSAGE that contains text, later than the one last expected.
func (p *Phone) ReceivesMessage(text string) *Phone {
	p.office.t.Helper()
	if !eventually(func() bool {
		i := slices.IndexFunc(p.device.Messages()[p.read:], func(m softphone.Message) bool { return strings.Contains(m.Text, text) })
		p.read += i + 1
		return i >= 0
	}) {
		p.office.t.Fatalf("%s should receive the message %q; all it has is %q", p.name, text, p.texts())
	}
	return p
}

// ReceivesNoMessage expects none after the one last expected, neither so far nor in the next half second.
func (p *Phone) ReceivesNoMessage() *Phone {
	p.office.t.Helper()
	time.Sleep(quietSpell)
	if unread := p.texts()[p.read:]; len(unread) > 0 {
		p.office.t.Fatalf("%s should receive no message, but has %q", p.name, unread)
	}
	return p
}

// HasMessages expects exactly these texts, in order, from the start of the test until half a second after the last.
func (p *Phone) HasMessages(texts ...string) *Phone {
	p.office.t.Helper()
	eventually(func() bool { return len(p.texts()) >= len(texts) })
	time.Sleep(quietSpell)
	if got := p.texts(); !slices.Equal(got, texts) {
		p.office.t.Fatalf("%s should have the messages %q, but has %q", p.name, texts, got)
	}
	return p
}

func (p *Phone) texts() []string {
	var texts []string
	for _, m := range p.device.Messages() {
		texts = append(texts, m.Text)
	}
	return texts
}

// Watches gives the phone a BLF key.
func (p *Phone) Watches(lamp string) *Phone {
	p.office.t.Helper()
	p.office.do(p.name, func(ctx context.Context) error { return p.device.Watch(ctx, lamp) })
	return p
}

// Sees expects that a key comes to be lit, or dark.
func (p *Phone) Sees(lamp string, lit bool) *Phone {
	p.office.t.Helper()
	p.office.do(fmt.Sprintf("%s should see %s lit: %t", p.name, lamp, lit), func(ctx context.Context) error { return p.device.AwaitLamp(ctx, lamp, lit) })
	return p
}
