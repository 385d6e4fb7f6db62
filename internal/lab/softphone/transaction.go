package softphone

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/emiago/sipgo/sip"
	"github.com/icholy/digest"
)

// sipgo parses and prints the messages, but the transactions (RFC 3261 §17)
// are ours: its own layer hands each message to a new goroutine, which would
// shuffle the texts on a display, and refuses to send more than 1300 bytes.

const (
	t1                  = 500 * time.Millisecond
	transactionLifetime = 64 * t1
	maxDatagram         = 1 << 16
)

type transactionKey struct {
	branch string
	method sip.RequestMethod
}

func keyOf(msg sip.Message) transactionKey {
	return transactionKey{msg.Via().Params.GetOr("branch", ""), msg.CSeq().MethodName}
}

// read handles each datagram to completion before it looks at the next.
func (p *Phone) read() {
	buf := make([]byte, maxDatagram)
	for {
		n, err := p.conn.Read(buf)
		if err != nil {
			return
		}
		p.change(func() {
			if !p.closed {
				p.receive(buf[:n])
			}
		})
	}
}

func (p *Phone) receive(datagram []byte) {
	p.remember(Received, string(datagram))
	msg, err := sip.ParseMessage(datagram)
	if err != nil || msg.Via() == nil || msg.CSeq() == nil || msg.CallID() == nil || msg.From() == nil || msg.To() == nil {
		return
	}
	switch msg := msg.(type) {
	case *sip.Request:
		p.receiveRequest(msg)
	case *sip.Response:
		if tx := p.clients[keyOf(msg)]; tx != nil {
			tx.receive(msg)
		}
	}
}

func (p *Phone) write(msg sip.Message) {
	text := msg.String()
	p.remember(Sent, text)
	// A failed write is a lost datagram, which retransmission deals with.
	_, _ = p.conn.WriteToUDPAddrPort([]byte(text), p.config.PBX)
}

// retransmit writes msg again at doubling intervals until it is acknowledged
// or its transaction has run out of time.
func (p *Phone) retransmit(msg sip.Message, interval time.Duration, acknowledged func() bool) {
	p.after(interval, func() {
		if acknowledged() || interval >= transactionLifetime/2 {
			return
		}
		p.write(msg)
		p.retransmit(msg, 2*interval, acknowledged)
	})
}

type clientTransaction struct {
	phone      *Phone
	request    *sip.Request
	onResponse func(*sip.Response)
	heard      bool
	final      bool
}

// start sends req and reports its responses, the final one once. Silence becomes a 408.
func (p *Phone) start(req *sip.Request, onResponse func(*sip.Response)) {
	tx := &clientTransaction{phone: p, request: req, onResponse: onResponse}
	p.clients[keyOf(req)] = tx
	p.write(req)

	settled := func() bool { return tx.final || tx.heard && req.IsInvite() }
	p.retransmit(req, t1, settled)
	p.after(transactionLifetime, func() {
		if !settled() {
			delete(p.clients, keyOf(req))
			onResponse(sip.NewResponseFromRequest(req, int(statusTimeout), statusTimeout.phrase(), nil))
		}
	})
}

func (tx *clientTransaction) receive(res *sip.Response) {
	p := tx.phone
	if tx.request.IsInvite() && !res.IsProvisional() {
		ack := p.ack(tx.request, res)
		if c := p.callByID(ack.CallID().Value()); c != nil && res.IsSuccess() && len(tx.request.Body()) == 0 {
			c.answerLateOffer(res, ack)
		}
		p.write(ack)
	}
	if tx.final {
		return
	}
	tx.heard, tx.final = true, !res.IsProvisional()
	if tx.final {
		p.after(transactionLifetime, func() { delete(p.clients, keyOf(tx.request)) })
	}
	tx.onResponse(res)
}

// send is start for a request that may be challenged, and so built a second time.
func (p *Phone) send(build func() *sip.Request, onResponse func(*sip.Response)) {
	p.start(build(), func(res *sip.Response) {
		challenge, field := parseChallenge(res)
		if challenge == nil {
			onResponse(res)
			return
		}
		req := build()
		credentials, err := digest.Digest(challenge, digest.Options{
			Method:   req.Method.String(),
			URI:      req.Recipient.String(),
			Username: p.config.Account,
			Password: p.config.Password,
		})
		if err != nil {
			onResponse(res)
			return
		}
		req.AppendHeader(sip.NewHeader(field, credentials.String()))
		p.start(req, onResponse)
	})
}

// parseChallenge returns the challenge in res, if any, and the header that answers it.
func parseChallenge(res *sip.Response) (*digest.Challenge, string) {
	question, answer := "WWW-Authenticate", "Authorization"
	if Status(res.StatusCode) == statusProxyAuthRequired {
		question, answer = "Proxy-Authenticate", "Proxy-Authorization"
	}
	for _, h := range res.GetHeaders(question) {
		if challenge, err := digest.ParseChallenge(h.Value()); err == nil && digest.CanDigest(challenge) {
			return challenge, answer
		}
	}
	return nil, ""
}

// exchange sends a request and waits for its final status.
func (p *Phone) exchange(ctx context.Context, build func() *sip.Request) (Status, error) {
	var status Status
	p.change(func() {
		p.send(build, func(res *sip.Response) { status = Status(res.StatusCode) })
	})
	if err := p.await(ctx, func() bool { return status.final() }); err != nil {
		return 0, err
	}
	return status, nil
}

// succeed is exchange for a request whose refusal is an error.
func (p *Phone) succeed(ctx context.Context, build func() *sip.Request) error {
	status, err := p.exchange(ctx, build)
	if err == nil && !status.Success() {
		return fmt.Errorf("the PBX answered %d", status)
	}
	return err
}

type serverTransaction struct {
	phone        *Phone
	request      *sip.Request
	tag          string // ours, for a request that opens a dialog
	response     *sip.Response
	acknowledged bool
}

func (p *Phone) receiveRequest(req *sip.Request) {
	if req.IsAck() {
		if c := p.callByID(req.CallID().Value()); c != nil {
			c.handleAck(req)
		}
		return
	}
	if tx := p.servers[keyOf(req)]; tx != nil {
		if tx.response != nil {
			p.write(tx.response)
		}
		return
	}
	req.SetSource(p.config.PBX.String())
	tx := &serverTransaction{phone: p, request: req, tag: newToken()}
	p.servers[keyOf(req)] = tx
	p.handle(tx)
}

func (tx *serverTransaction) respond(status Status, sdp []byte, headers ...Header) {
	p := tx.phone
	res := sip.NewResponseFromRequest(tx.request, int(status), status.phrase(), nil)
	if !tx.request.To().Params.Has("tag") {
		res.To().Params.Add("tag", tx.tag)
	}
	if method := tx.request.Method; status < 300 && (method == sip.INVITE || method == sip.UPDATE) {
		headers = slices.Concat(headers, []Header{p.contact()}, p.config.Model.headers())
	}
	appendHeaders(res, headers)
	if sdp != nil {
		setBody(res, sdpType, sdp)
	}
	tx.response = res
	p.write(res)

	if !status.final() {
		return
	}
	if tx.request.IsInvite() {
		p.retransmit(res, t1, func() bool { return tx.acknowledged })
	}
	p.after(transactionLifetime, func() { delete(p.servers, keyOf(tx.request)) })
}
