// Package softphone is a SIP phone for the lab and the scenarios. It speaks
// SIP over UDP and G.711 over RTP to one PBX, and remembers all that a person
// at the phone could have seen or heard.
package softphone

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"slices"
	"sync"
	"time"

	"github.com/emiago/sipgo/sip"
)

// ErrClosed is returned by whatever waits on a phone that has been closed.
var ErrClosed = errors.New("the phone is closed")

// Config says whose phone it is and where its PBX listens.
type Config struct {
	PBX      netip.AddrPort
	Account  string
	Password string
	// Pitch is what the phone sends in place of a voice: see [Voice].
	Pitch Pitch
	Model Model
}

// Message is a text that arrived by SIP MESSAGE.
type Message struct {
	At   time.Time
	From string
	Text string
}

// Phone is one SIP device with any number of lines. It is safe for concurrent use.
type Phone struct {
	config     Config
	conn       *net.UDPConn
	goroutines sync.WaitGroup

	// mu guards the signalling of the phone and of all its calls.
	mu           sync.Mutex
	changed      chan struct{} // closed and replaced whenever mu is released after a change
	closed       bool
	manualRing   bool
	registration dialog
	clients      map[transactionKey]*clientTransaction
	servers      map[transactionKey]*serverTransaction
	calls        []*Call
	unclaimed    []*Call // incoming calls that Incoming has yet to return
	messages     []Message
	lamps        map[string]*lamp
	keys         featureKeys
	trace        []Packet
}

// New opens a phone on a free port of the PBX's own address. It does not register.
func New(config Config) (*Phone, error) {
	conn, err := listen(config.PBX.Addr())
	if err != nil {
		return nil, fmt.Errorf("opening the SIP port of %s: %w", config.Account, err)
	}
	p := &Phone{
		config:  config,
		conn:    conn,
		changed: make(chan struct{}),
		lamps:   map[string]*lamp{},
		clients: map[transactionKey]*clientTransaction{},
		servers: map[transactionKey]*serverTransaction{},
	}
	self := "<" + p.uri(config.Account) + ">"
	p.registration = newDialog(self, self, sip.Uri{Scheme: "sip", Host: p.pbxHost(), Port: int(config.PBX.Port())})
	p.goroutines.Go(p.read)
	return p, nil
}

// Address is where the phone takes SIP.
func (p *Phone) Address() netip.AddrPort { return addressOf(p.conn) }

// Close pulls the plug: nothing is hung up and nothing unregistered.
func (p *Phone) Close() error {
	p.change(func() {
		p.closed = true
		for _, c := range p.calls {
			c.media.close(0)
		}
	})
	err := p.conn.Close()
	p.goroutines.Wait()
	return err
}

// Register asks the PBX to send the account's calls here for an hour.
func (p *Phone) Register(ctx context.Context) error { return p.register(ctx, "3600") }

// Unregister withdraws this device, and leaves the account's others registered.
func (p *Phone) Unregister(ctx context.Context) error { return p.register(ctx, "0") }

func (p *Phone) register(ctx context.Context, seconds string) error {
	err := p.succeed(ctx, func() *sip.Request {
		return p.request(&p.registration, sip.REGISTER, Header{"Expires", seconds})
	})
	if err != nil {
		return fmt.Errorf("registration of %s: %w", p.config.Account, err)
	}
	return nil
}

// SetAutoRing says whether incoming calls get a 180 at once, as they do by
// default. Without it they get no response until a method of the call sends one.
func (p *Phone) SetAutoRing(on bool) {
	p.change(func() { p.manualRing = !on })
}

// Incoming returns the oldest incoming call that it has not returned before,
// waiting for one if need be. The call may have ended already.
func (p *Phone) Incoming(ctx context.Context) (*Call, error) {
	var c *Call
	err := p.await(ctx, func() bool {
		if len(p.unclaimed) > 0 {
			c, p.unclaimed = p.unclaimed[0], p.unclaimed[1:]
		}
		return c != nil
	})
	return c, err
}

// Calls returns the calls that have not ended, oldest first.
func (p *Phone) Calls() []*Call {
	p.mu.Lock()
	defer p.mu.Unlock()
	return slices.DeleteFunc(slices.Clone(p.calls), func(c *Call) bool { return c.record.State == Ended })
}

// Messages returns every text received, oldest first.
func (p *Phone) Messages() []Message {
	p.mu.Lock()
	defer p.mu.Unlock()
	return slices.Clone(p.messages)
}

// handle answers a request that is not a retransmission.
func (p *Phone) handle(tx *serverTransaction) {
	req := tx.request
	c := p.callByID(req.CallID().Value())
	switch {
	case slices.Contains(p.config.Model.Lacks, req.Method):
		tx.respond(statusNotAllowed, nil, p.config.Model.headers()...)
	case req.Method == sip.OPTIONS:
		tx.respond(statusOK, nil, p.config.Model.headers()...)
	case req.Method == sip.MESSAGE:
		p.messages = append(p.messages, Message{time.Now(), userOf(req.From().Address), string(req.Body())})
		tx.respond(statusOK, nil)
	case req.Method == sip.NOTIFY && (p.notified(req) || p.keys.notified(req)):
		tx.respond(statusOK, nil)
	case c != nil:
		c.handle(tx)
	case req.IsInvite() && !req.To().Params.Has("tag"):
		p.accept(tx)
	default:
		tx.respond(statusNoSuchCall, nil)
	}
}

func (p *Phone) callByID(id string) *Call {
	for _, c := range slices.Backward(p.calls) {
		if c.dialog.callID == id {
			return c
		}
	}
	return nil
}

// change runs f under the lock and wakes whoever awaits its effects.
func (p *Phone) change(f func()) {
	p.mu.Lock()
	defer p.mu.Unlock()
	f()
	close(p.changed)
	p.changed = make(chan struct{})
}

// await blocks until done, which runs under the lock, reports true.
func (p *Phone) await(ctx context.Context, done func() bool) error {
	for {
		p.mu.Lock()
		ok, closed, changed := done(), p.closed, p.changed
		p.mu.Unlock()
		switch {
		case ok:
			return nil
		case closed:
			return ErrClosed
		}
		select {
		case <-changed:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

// after runs f as a change once d has passed, unless the phone is closed by then.
func (p *Phone) after(d time.Duration, f func()) {
	time.AfterFunc(d, func() {
		p.change(func() {
			if !p.closed {
				f()
			}
		})
	})
}

func (p *Phone) uri(user string) string {
	return "sip:" + user + "@" + p.config.PBX.String()
}

func (p *Phone) pbxHost() string {
	addr := p.config.PBX.Addr()
	if addr.Is6() {
		return "[" + addr.String() + "]"
	}
	return addr.String()
}

func (p *Phone) contact() Header {
	return Header{"Contact", "<sip:" + p.config.Account + "@" + p.conn.LocalAddr().String() + ">"}
}

func listen(addr netip.Addr) (*net.UDPConn, error) {
	return net.ListenUDP("udp", net.UDPAddrFromAddrPort(netip.AddrPortFrom(addr, 0)))
}

func newToken() string { return rand.Text()[:16] }
