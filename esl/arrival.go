package esl

import (
	"cmp"
	"context"
	"regexp"
	"strings"
	"time"

	"telefonista/esl/internal/socket"
	"telefonista/internal/calls/signalling"
	"telefonista/internal/calls/switchboard"
	"telefonista/internal/telephony"
)

// callEvent is how the generated dialplan announces a call that waits for us.
const callEvent = "telefonista::call"

// idleSilence is set by the generated dialplan for as long as a call is parked there.
const idleSilence = "send_silence_when_idle"

// way is how a call has come into the generated dialplan.
type way string

const (
	byPhone  way = "phone"
	incoming way = "incoming"
	byGroup  way = "group"
	// byMove is a phone's REFER or 302 in a call that the PBX carries.
	byMove way = "moved"
)

// The generated dialplan's contexts.
const (
	// directContext leads to users, and nothing else.
	directContext = "telefonista-direct"
	// movedContext gets the party whom a watched phone transfers or redirects.
	movedContext = "telefonista-moved"
)

var ways = map[string]way{"telefonista-phones": byPhone, "telefonista-incoming": incoming, "telefonista-group": byGroup, movedContext: byMove}

func (f *pbx) isCurrent() bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.current
}

func (f *pbx) announced(ctx context.Context, c *channel, e socket.Event) {
	if e.Get("Telefonista-Tenant") != f.config.tenant() {
		return
	}
	by := way(e.Get("Telefonista-Way"))
	c.latest, f.current = e, true
	c.unpair()
	c.setPosture(moving) // it parks, unless it goes back first
	c.changed[idleSilence] = c.siteValue(idleSilence)
	switch referTo := e.Variable("sip_refer_to"); {
	case by == byMove && referTo == "" && c.watch.redirectedBy == nil:
		c.watch.redirect = &e // the end of the callee's channel tells whose 302 it was
	case by == byMove && strings.Contains(strings.ToLower(referTo), "replaces="):
		// The transferor's own call to that number ends first, or it would be busy.
		// That end is itself held back if FreeSWITCH has marked the call as replaced.
		time.AfterFunc(replacedPatience+transferNews, func() {
			f.mu.Lock()
			defer f.mu.Unlock()
			if c.posture != ended {
				f.arrived(ctx, c, e, by)
			}
		})
	default:
		f.arrived(ctx, c, e, by)
	}
}

// redirected takes the end of a channel whose 302 the PBX has followed.
func (f *pbx) redirected(ctx context.Context, c *channel, e socket.Event) {
	caller := c.watch.caller
	// An answered one has followed a 302 to another host by itself.
	if caller == nil || e.Variable("sip_redirected_to") == "" || c.stage == switchboard.Up {
		return
	}
	if caller.watch.redirectedBy = c; caller.watch.redirect != nil && caller.posture != ended {
		f.arrived(ctx, caller, *caller.watch.redirect, byMove)
	}
}

// arrived makes sense of a channel that waits in the generated dialplan.
func (f *pbx) arrived(ctx context.Context, c *channel, e socket.Event, by way) {
	task := e.Variable("last_sched_id")
	if task != "" && task == c.staleTask {
		return
	}
	a := switchboard.Arrived{
		On: c.on(), Phone: c.phone, Dialled: e.Get("Caller-Destination-Number"), MayGoBack: f.current,
		CallerID: callerIDOf(e), Basic: basicOf(e), Diversions: headersOf(e).Diversions(f.site.Plan),
	}
	if e.Loopback() {
		if f.config.hasDialled(e) {
			a.Attempt = signalling.Unpack(e.Variable("telefonista_attempt"))
		}
		if origin := f.channels[switchboard.LegID(e.Variable("other_loopback_from_uuid"))]; origin != nil && origin.watch.handedBack {
			a.Attempt = origin.watch.attempt
		}
	}
	v := &visit{dialled: a.Dialled, exit: f.config.PBXContext, way: by, fallback: string(c.id)}
	mostlyGoesBack := f.current && f.site.LeavesCalls() && (by == byPhone || by == incoming)
	v.anticipated = mostlyGoesBack && c.siteValue("force_transfer_context") == ""
	if isWord(task) {
		v.fallback = task // which spares the site's own tasks
	}
	switch {
	case by == byGroup:
		a.Entry, v.exit = switchboard.FromRingGroup, f.config.Own(directContext)
		if f.current {
			v.exit = f.config.Own(memberContext)
		}
	case by == incoming:
		v.exit = cmp.Or(f.config.IncomingContext, f.config.Own(directContext))
		a.Phone, a.Unrouted = cmp.Or(c.phone, trunkOf(e)), e.Variable("telefonista_unrouted") == a.Dialled
	case e.Variable("sip_refer_to") != "":
		// It comes under its own user's name, but the one who sent it must answer for it.
		if a.Entry, a.Phone, a.Transferee = switchboard.FromTransfer, "", c.phone; c.partner != nil {
			a.Phone = c.partner.phone
		}
		if v.exit = f.homeOf(e); c.watch.attempt != nil && c.watch.attempt.Caller.Outside {
			a.Attempt, a.Transferee = c.watch.attempt, "" // whatever number it shows
		}
	case by == byMove:
		a.Entry, a.Phone, a.Transferee, v.exit = switchboard.FromRedirect, c.watch.redirectedBy.phone, c.phone, f.homeOf(e)
		a.Attempt, a.NeverRang = cmp.Or(c.watch.attempt, a.Attempt), c.watch.redirectedBy.stage == switchboard.Trying
	case c.phone != "":
		a.Entry = switchboard.FromPhone
	case f.config.isOtherDomains(e):
		c.visit = v
		go f.Release(ctx, c.id) //nolint:errcheck // if it fails, the call takes the fallback
		return
	}
	f.stopHolding(ctx, c)
	c.ours, c.visit, c.watch = true, v, watch{}
	f.listener.Handle(a)
	go f.claim(ctx, c.id) //nolint:errcheck // the next command meets the same fault
}

func headersOf(e socket.Event) signalling.Headers {
	return signalling.Headers{
		From: "<sip:" + e.Variable("sip_from_user") + "@>", Privacy: e.Variable("sip_Privacy"), RemotePartyID: e.Variable("sip_Remote-Party-ID"),
		Diversion: cmp.Or(list(e.Variable("sip_i_diversion")), e.Variable("sip_h_Diversion")), HistoryInfo: e.Variable("sip_history_info"),
	}
}

// callerIDOf describes the party on a channel, whichever end made the call.
func callerIDOf(e socket.Event) telephony.CallerID {
	if !e.Inbound() {
		if e.Get("Caller-Logical-Direction") == "inbound" || e.Get("Event-Subclass") == callEvent { // a dialplan turns it round
			return signalling.Headers{}.CallerID(e.Get("Caller-Caller-ID-Number"), "")
		}
		return signalling.Headers{}.CallerID(e.Get("Caller-Callee-ID-Number"), "")
	}
	name := cmp.Or(e.Variable("effective_caller_id_name"), e.Get("Caller-Caller-ID-Name"))
	if name == e.Get("Caller-Caller-ID-Number") {
		name = "" // FreeSWITCH's stand-in for none
	}
	id := headersOf(e).CallerID(cmp.Or(e.Variable("effective_caller_id_number"), e.Get("Caller-Caller-ID-Number")), name)
	if e.Loopback() {
		id.Withheld = e.Get("Caller-Privacy-Hide-Number") == "true"
	}
	return id
}

// offersVideo matches the SDP itself, as late negotiation has not yet read it.
var offersVideo = regexp.MustCompile(`(?m)^m=video [1-9]`)

func basicOf(e socket.Event) telephony.Basic {
	switch {
	case e.Variable("telefonista_service") == telephony.Fax.String():
		return telephony.Fax
	case e.Variable("video_possible") == "true" || offersVideo.MatchString(e.Variable("switch_r_sdp")):
		return telephony.Video
	default:
		return telephony.Voice
	}
}

func trunkOf(e socket.Event) telephony.Phone {
	return telephony.Phone(cmp.Or(e.Variable("sip_gateway_name"), e.Variable("sip_gateway"), e.Variable("sip_network_ip")))
}

// homeOf is the context in which the PBX alone would have put a party that a phone moved.
func (f *pbx) homeOf(e socket.Event) string {
	if home := e.Variable("telefonista_from"); contextName.MatchString(home) {
		return home
	}
	return f.config.Own(directContext)
}

// list joins the values of a variable that may be an array.
func list(value string) string {
	return strings.ReplaceAll(strings.TrimPrefix(value, "ARRAY::"), "|:", ",")
}
