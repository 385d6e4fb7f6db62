package softphone

import (
	"bytes"
	"time"

	"github.com/emiago/sipgo/sip"
)

// DialOption changes the INVITE that Dial sends.
type DialOption func(*dialling)

type dialling struct {
	user, name string
	headers    []Header
	video      bool
	wideband   bool
}

// From puts another user than the account in the From header.
func From(user string) DialOption { return func(d *dialling) { d.user = user } }

// Named sets the display name in From. Its bytes need not be UTF-8.
func Named(name string) DialOption { return func(d *dialling) { d.name = name } }

// WithHeader adds a header.
func WithHeader(name, value string) DialOption {
	return func(d *dialling) { d.headers = append(d.headers, Header{name, value}) }
}

// WithVideo offers H.264 beside the audio. No pictures are sent.
func WithVideo() DialOption { return func(d *dialling) { d.video = true } }

// WithWideband offers G.722 before the one codec that the phone can speak.
func WithWideband() DialOption { return func(d *dialling) { d.wideband = true } }

// Dial starts a call and returns at once. The number goes into the request URI
// as it is, so "#" and "%23" each arrive as written.
func (p *Phone) Dial(number string, options ...DialOption) (c *Call, err error) {
	d := dialling{user: p.config.Account}
	for _, option := range options {
		option(&d)
	}
	from := "<" + p.uri(d.user) + ">"
	if d.name != "" {
		from = `"` + quoteName.Replace(d.name) + `" ` + from
	}
	target := sip.Uri{Scheme: "sip", User: number, Host: p.pbxHost(), Port: int(p.config.PBX.Port())}

	p.change(func() {
		if c, err = p.newCall(newDialog(from, "<"+p.uri(number)+">", target), d.video); err != nil {
			return
		}
		var offer []byte
		if !p.config.Model.OffersLate {
			offer = c.session.offer()
		}
		if d.wideband {
			offer = bytes.Replace(offer, []byte("RTP/AVP"), []byte("RTP/AVP 9"), 1)
		}
		p.send(func() *sip.Request {
			c.invite = p.request(&c.dialog, sip.INVITE, d.headers...)
			if offer != nil {
				setBody(c.invite, sdpType, offer)
			}
			c.record.Invite = Invite{time.Now(), userOf(target), headersOf(c.invite), d.video, string(offer)}
			c.record.Provisional = nil
			return c.invite
		}, c.handleInviteResponse)
	})
	return c, err
}

func (c *Call) handleInviteResponse(res *sip.Response) {
	status := Status(res.StatusCode)
	c.display(res)
	if tag, ok := res.To().Params.Get("tag"); ok && status > 100 && status < 300 {
		c.dialog.remoteTag = tag
		c.dialog.retarget(res.Contact())
		if len(c.invite.Body()) > 0 {
			c.session.takeAnswer(bodyOf(res, sdpType))
		}
	}

	if !status.final() {
		c.record.Provisional = append(c.record.Provisional, status)
		if c.abandoned && len(c.record.Provisional) == 1 {
			c.cancel()
		}
		return
	}
	c.record.Status = status
	switch {
	case !status.Success():
		c.end(causeOf(res))
	case c.abandoned:
		c.bye()
	case c.record.State == Early:
		c.record.State = Answered
	}
}

// answerLateOffer puts into an ACK the answer to the offer of a 200 (RFC 3261 §13.2.1).
func (c *Call) answerLateOffer(res *sip.Response, ack *sip.Request) {
	if offer, err := parseDescription(bodyOf(res, sdpType), c.media.model.Codec); err == nil {
		setBody(ack, sdpType, c.session.answer(offer))
	}
}

// abandon gives up before the answer. A CANCEL may only follow a provisional
// response (RFC 3261 §9.1), so it may have to wait for the first.
func (c *Call) abandon() {
	if !c.abandoned && len(c.record.Provisional) > 0 {
		c.cancel()
	}
	c.abandoned = true
}

func (c *Call) cancel() { c.phone.start(cancelOf(c.invite), ignore) }

func ignore(*sip.Response) {}
