package switchboard

import "telefonista/internal/telephony"

// Event is something that happened on the PBX.
type Event interface{ about() LegID }

// On says which leg an event is about.
type On struct{ Leg LegID }

func (on On) about() LegID { return on.Leg }

// Entry is the way by which a call came to us.
type Entry uint8

// The entries.
const (
	// FromOutside is a trunk, or the PBX's own dialplan.
	FromOutside Entry = iota
	// FromPhone is an account that the PBX authenticated.
	FromPhone
	// FromRingGroup is a ring group or a queue that calls a member.
	FromRingGroup
	// FromRedirect and FromTransfer are a phone's 302 and blind REFER in a
	// call that the PBX made without us.
	FromRedirect
	FromTransfer
	// FromConsultation is the second call of the PBX's own attended transfer by keys.
	FromConsultation
)

// Arrived is a new inbound leg.
type Arrived struct {
	On
	Entry Entry
	// Phone is the account that called, redirected or transferred.
	Phone   telephony.Phone
	Dialled string
	// Truncated means that the PBX cut Dialled short.
	Truncated bool
	// Unrouted means that the call is from outside, and the site's dialplan has no route for Dialled.
	Unrouted   bool
	CallerID   telephony.CallerID
	Basic      telephony.Basic
	Diversions []telephony.Diversion
	// Attempt is set when the call is one of ours coming back.
	Attempt *telephony.Attempt
	// Origin is the leg for which the PBX has made this one, if we have given that leg back.
	Origin LegID
	// Transferee is the account of a transferred or redirected party that comes on its own leg.
	Transferee telephony.Phone
	// NeverRang is true if the phone is known to have redirected the call before it rang.
	NeverRang bool
	// MayGoBack is true if the installed dialplan can take the leg back.
	MayGoBack bool
}

// Channel is a leg that the PBX carries, with what it says of itself.
type Channel struct {
	Leg      LegID
	Phone    telephony.Phone
	CallerID telephony.CallerID
	// Arrived is true if the leg once came to us, so that CallerID has the privacy that it had then.
	Arrived bool
}

// Offered means that the PBX's own dialplan has begun to ring a leg.
type Offered struct{ Caller, Callee Channel }

func (o Offered) about() LegID { return o.Caller.Leg }

// Connected means that the PBX has put two legs in touch. The first is the older.
type Connected struct{ Parties [2]Channel }

func (c Connected) about() LegID { return c.Parties[0].Leg }

// Progressed is an outbound leg reaching a stage.
type Progressed struct {
	On
	Stage Stage
}

// Redirected is a 302 on an outbound leg, which the PBX has not followed. On a
// watched leg it is one that the PBX follows without asking us.
type Redirected struct {
	On
	Target string
}

// Ended is the end of a leg. Its cause may be zero.
type Ended struct {
	On
	Cause telephony.Cause
}

// Keyed is one key pressed and let go.
type Keyed struct {
	On
	Key byte
	// Kept is true if a KeyHolder has kept it from the far end.
	Kept bool
}

// HoldChanged means that a phone has put a leg on hold with its own key, or taken it off.
type HoldChanged struct {
	On
	OnHold bool
}

// Referred is a phone's blind transfer. The PBX has not carried it out, but has told the
// phone of success, and the leg's room can no longer be used.
type Referred struct {
	On
	Target string
}

// PickedUp means that another phone has answered for a ringing leg of ours, by a
// pickup code or an INVITE with Replaces. Its leg is ours from now on.
type PickedUp struct {
	On
	By Channel
}

// Replaced means that the PBX has put another leg in this one's place, for a
// phone's attended transfer, or a pickup by a channel that is no phone's.
type Replaced struct {
	On
	// By is the new leg. Where both calls are ours, there need be none.
	By LegID
	// With is the phone's other leg in the transfer, which may not be ours.
	With LegID
	// Direct means that With is watched, and the PBX has joined the far ends with no new leg.
	Direct bool
}

// Transferred is a phone's attended transfer of two calls that the PBX
// carries. It has been done already.
type Transferred struct {
	On
	// With is the phone's other leg.
	With LegID
}

// PhoneChanged means that a phone may have become free, busy or reachable, by
// any call of the PBX. It is about no leg.
type PhoneChanged struct {
	On
	Phone telephony.Phone
	// Active means that it is or was making or taking a call, not merely ringing.
	Active bool
}

// Played is the end of a sound.
type Played struct {
	On
	Sound SoundID
	// Failed sounds are not played again.
	Failed bool
}
