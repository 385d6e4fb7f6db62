package switchboard

import (
	"context"
	"errors"
	"time"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// ErrGone is returned by a PBX for a leg that has ended. The Ended event follows.
var ErrGone = errors.New("the leg is gone")

// ErrReplaced ends a connection when another server has attached to the PBX.
var ErrReplaced = errors.New("another server has attached to the PBX")

// IDPrefix starts every id that the switchboard chooses, by which a PBX
// adapter can tell our legs and rooms from other applications'.
const IDPrefix = "tf-"

type (
	// LegID names one connection between the PBX and a party.
	LegID string
	// RoomID names a set of legs that hear each other.
	RoomID string
	// SoundID names one playing of a sound.
	SoundID string
)

// PBX is what the switchboard needs from a switch. Calls about one leg never
// overlap; calls about different legs do.
type PBX interface {
	// Locate finds where phones are registered. Near, if not empty, is a live
	// leg that the PBX may use to ask.
	Locate(ctx context.Context, phones []telephony.Phone, near LegID) (PhoneStatus, error)
	Dial(ctx context.Context, dial Dial) error
	// Signal takes an inbound leg to a stage, or repeats the stage so that a
	// new display reaches the phone.
	Signal(ctx context.Context, leg LegID, stage Stage) error
	// RepeatsStages is false if a leg can be sent each stage only once.
	RepeatsStages() bool
	Show(ctx context.Context, leg LegID, display Display) error
	// Play ends with a Played event, unless the sound is music or is stopped.
	Play(ctx context.Context, leg LegID, sound Sound) error
	Stop(ctx context.Context, leg LegID, sound Sound) error
	// Join adds legs to a room, which is new if none is present.
	Join(ctx context.Context, room Room, present, joining []Member) error
	// Part takes legs out of a room, which ends if none stays.
	Part(ctx context.Context, room Room, staying, leaving []Member) error
	SendKeys(ctx context.Context, leg LegID, keys string) error
	Hangup(ctx context.Context, leg LegID, cause telephony.Cause) error
	// Limit makes the PBX itself end a leg after a time.
	Limit(ctx context.Context, leg LegID, after time.Duration) error
	// Release gives an inbound leg back to the PBX's own dialplan, untouched.
	Release(ctx context.Context, leg LegID) error
	// Message sends a text outside any call.
	Message(ctx context.Context, to Device, text string) error
	// Terminal tells what phone has made or answered a leg, which may be watched.
	Terminal(ctx context.Context, leg LegID) (telephony.Terminal, error)
	// LacksOffer tells whether an inbound leg came by an INVITE without SDP.
	LacksOffer(ctx context.Context, leg LegID) (bool, error)
}

// Watcher is a PBX that can keep its calls, and report on them. Of a PBX's
// operations a watched leg takes Show, Limit, mixed sounds and nothing else.
type Watcher interface {
	// HandBack sends an inbound leg on in the PBX's own dialplan.
	HandBack(ctx context.Context, back HandBack) error
	// TakesBack tells whether this PBX's dialplan can carry a verdict out as we would.
	TakesBack(v *telephony.Verdict) bool
	// TakeOver makes one leg ours, or both of a call. With an error they are as they were.
	TakeOver(ctx context.Context, legs ...LegID) error
	// Watch lets a subscriber's leg key codes once it is connected with a peer, who may be unknown yet.
	Watch(ctx context.Context, own, peer Channel) error
	// CheckTransfers makes all the transfers that a leg's party asks for arrive as calls.
	CheckTransfers(ctx context.Context, leg LegID) error
	// Withholds tells whether a leg's party is not to be shown.
	Withholds(ctx context.Context, leg LegID) (bool, error)
	// OwnKeys lists the keys by which a leg's party works the PBX's own features.
	OwnKeys(ctx context.Context, leg LegID) ([]string, error)
	// Engaged tells whether one of the phones is in a call that is not ours.
	Engaged(ctx context.Context, phones []telephony.Phone) (bool, error)
}

// KeyHolder is a Watcher whose PBX passes every key on, unless it is told to hold them.
// That takes a moment, so each Keyed says what became of its key.
type KeyHolder interface {
	// HoldKeys keeps a leg's keys from the far end, who is first played pass.
	HoldKeys(ctx context.Context, leg LegID, pass string) error
	// PassKeys ends that, and plays pass to the far end.
	PassKeys(ctx context.Context, leg LegID, pass string) error
}

// HandBack is a call for the PBX's own dialplan to carry.
type HandBack struct {
	Leg     LegID
	Verdict *telephony.Verdict
	// Phone is the caller's, if it is a subscriber's own.
	Phone telephony.Phone
	// Restricted is true if the caller's outgoing checks can refuse a transfer.
	Restricted bool
	// Sees, if set, is what the caller is shown while the call rings, and Label
	// stands before the caller's name at the callee.
	Sees  Display
	Label string
}

// Device is one registration of a phone's account.
type Device struct {
	Phone telephony.Phone `json:"phone"`
	// Address is opaque to all but the PBX adapter.
	Address string `json:"address"`
}

// PhoneStatus is where some phones are registered, and whether they are in use.
type PhoneStatus struct {
	Devices []Device
	// Engaged is true if one of them is in a call that is not ours.
	Engaged bool
}

// Dial asks for a new leg: to a device, or else through the PBX's dialplan.
type Dial struct {
	Leg    LegID
	Device *Device
	Target string
	// Caller is whom the leg is to show. Its number is empty where a device
	// must not learn it.
	Caller     telephony.Party
	Diversions []telephony.Diversion
	// Peer is the caller's leg, if there is one, for codecs and call records.
	Peer LegID
	// Callee is the subscriber who has Device, or who has diverted the call to a Target outside.
	Callee telephony.Number
	// Payer is the subscriber whose rights and account a Target takes, if any.
	Payer *telephony.Subscriber
	// Outside is true if Target is beyond the site.
	Outside bool
	// Sole is true if Peer is in no other call, and has been in none.
	Sole bool
	// Attempt must come back in Arrived if the dialplan leads to us again.
	Attempt telephony.Attempt
}

// Stage is how far a leg has come.
type Stage uint8

// The stages, in order.
const (
	Trying Stage = iota
	Ringing
	Early // audio flows, but nobody pays yet
	Up
)

// Display is the connected party as a phone shows it.
type Display struct {
	Name   string           `json:"name,omitempty"`
	Number telephony.Number `json:"number,omitempty"`
}

// Sound is something for one leg alone to hear.
type Sound struct {
	ID SoundID `json:"id"`
	// Music is the PBX's music on hold, in place of Prompts.
	Music    bool            `json:"music,omitempty"`
	Prompts  []notice.Prompt `json:"prompts,omitempty"`
	Language notice.Language `json:"language,omitempty"`
	// Mixed sounds lie over a conversation, which goes on.
	Mixed bool `json:"mixed,omitempty"`
}

// Room is where legs hear each other.
type Room struct {
	ID RoomID `json:"id"`
	// Multiparty rooms take any number of legs, and the others two.
	Multiparty bool `json:"multiparty,omitempty"`
}

// Member is a leg in a room.
type Member struct {
	Leg LegID `json:"leg"`
	// Keypad members' keys come to us alone, and not to the room.
	Keypad bool `json:"keypad,omitempty"`
	// Gone members have hung up already.
	Gone bool `json:"gone,omitempty"`
}

// Snapshot is what the PBX holds for us at the moment of connecting.
type Snapshot struct {
	// Answered has every leg of ours, and whether it is up.
	Answered map[LegID]bool
	Rooms    map[RoomID][]LegID
	// Callers are the inbound legs that are not answered. Those that no server has
	// seen are served now, so the PBX must not report their arrival too.
	Callers []Arrived
	// Others are the legs that the PBX carries, and Connections its calls among them.
	Others      map[LegID]bool
	Connections []Connected
}

// Listener is the switchboard as a PBX adapter sees it.
type Listener interface {
	// Resume comes first on every connection.
	Resume(ctx context.Context, snapshot Snapshot) error
	// Handle takes the events in the PBX's order, and never blocks.
	Handle(event Event)
}
