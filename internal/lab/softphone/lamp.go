package softphone

import (
	"bytes"
	"context"
	"fmt"

	"github.com/emiago/sipgo/sip"
)

// lamp is a BLF key (RFC 4235).
type lamp struct {
	dialog
	told, lit bool
}

// Watch subscribes to a name, in place of any earlier subscription to it.
func (p *Phone) Watch(ctx context.Context, name string) error {
	target := sip.Uri{Scheme: "sip", User: name, Host: p.pbxHost(), Port: int(p.config.PBX.Port())}
	l := &lamp{dialog: newDialog("<"+p.uri(p.config.Account)+">", "<"+p.uri(name)+">", target)}
	p.change(func() { p.lamps[name] = l })
	err := p.succeed(ctx, func() *sip.Request {
		return p.request(&l.dialog, sip.SUBSCRIBE, Header{"Event", "dialog"}, Header{"Accept", "application/dialog-info+xml"}, Header{"Expires", "3600"})
	})
	if err != nil {
		return fmt.Errorf("subscription to %s: %w", name, err)
	}
	return nil
}

// AwaitLamp waits for the PBX to say that a lamp is lit, or dark.
func (p *Phone) AwaitLamp(ctx context.Context, name string, lit bool) error {
	return p.await(ctx, func() bool { l := p.lamps[name]; return l != nil && l.told && l.lit == lit })
}

func (p *Phone) notified(req *sip.Request) (isLamp bool) {
	for _, l := range p.lamps {
		if l.callID == req.CallID().Value() {
			l.told, l.lit = true, bytes.Contains(req.Body(), []byte(">confirmed<"))
			return true
		}
	}
	return false
}
