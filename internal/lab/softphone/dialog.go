package softphone

import (
	"github.com/emiago/sipgo/sip"
)

// dialog holds what ties requests together (RFC 3261 §12). There is no route
// set, since everything goes straight to the PBX.
type dialog struct {
	callID              string
	local, remote       string // name-addr, without the tag
	localTag, remoteTag string
	target              sip.Uri
	sequence            uint32
}

func newDialog(local, remote string, target sip.Uri) dialog {
	return dialog{callID: newToken(), local: local, localTag: newToken(), remote: remote, target: target}
}

// retarget follows the peer's Contact.
func (d *dialog) retarget(contact *sip.ContactHeader) {
	if contact != nil {
		d.target = contact.Address
	}
}

// request builds the next request of a dialog.
func (p *Phone) request(d *dialog, method sip.RequestMethod, headers ...Header) *sip.Request {
	d.sequence++
	to := d.remote
	if d.remoteTag != "" {
		to += ";tag=" + d.remoteTag
	}
	req := sip.NewRequest(method, d.target)
	appendHeaders(req, []Header{
		p.via(),
		{"Max-Forwards", "70"},
		{"From", d.local + ";tag=" + d.localTag},
		{"To", to},
		{"Call-ID", d.callID},
		p.contact(),
	})
	appendHeaders(req, p.config.Model.headers())
	req.AppendHeader(&sip.CSeqHeader{SeqNo: d.sequence, MethodName: method})
	appendHeaders(req, headers)
	req.SetBody(nil)
	return req
}

// ack builds the ACK for a final response. That of a 2xx is a transaction of
// its own (§13.2.2.4); any other belongs to the INVITE's (§17.1.1.3).
func (p *Phone) ack(invite *sip.Request, res *sip.Response) *sip.Request {
	if !res.IsSuccess() {
		return companion(invite, sip.ACK, invite.Recipient, invite.Via().Value(), res.To())
	}
	target := invite.Recipient
	if contact := res.Contact(); contact != nil {
		target = contact.Address
	}
	return companion(invite, sip.ACK, target, p.via().Value, res.To())
}

func cancelOf(invite *sip.Request) *sip.Request {
	return companion(invite, sip.CANCEL, invite.Recipient, invite.Via().Value(), invite.To())
}

// companion builds a request that shares the sequence number of an INVITE.
func companion(invite *sip.Request, method sip.RequestMethod, target sip.Uri, via string, to *sip.ToHeader) *sip.Request {
	req := sip.NewRequest(method, target)
	appendHeaders(req, []Header{
		{"Via", via},
		{"Max-Forwards", "70"},
		{"From", invite.From().Value()},
		{"To", to.Value()},
		{"Call-ID", invite.CallID().Value()},
	})
	req.AppendHeader(&sip.CSeqHeader{SeqNo: invite.CSeq().SeqNo, MethodName: method})
	req.SetBody(nil)
	return req
}

func (p *Phone) via() Header {
	return Header{"Via", "SIP/2.0/UDP " + p.conn.LocalAddr().String() + ";branch=" + sip.GenerateBranch()}
}
