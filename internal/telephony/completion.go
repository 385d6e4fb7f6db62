package telephony

import (
	"slices"
	"time"

	"telefonista/internal/telephony/mmi"
)

// Completion is a subscriber's part in CCBS and CCNR (keypad standard, 8 and 9).
type Completion struct {
	// Awaited lists the subscriber's own requests, oldest first. Each is in
	// its destination's Queue too.
	Awaited []Awaited `json:"awaited,omitempty"`

	Queue []CompletionRequest `json:"queue,omitempty"`
	// KeptFor is the requester for whom the destination is kept, during the
	// idle guard and then the recall. Either ends at Until.
	KeptFor   Number    `json:"kept_for,omitempty"`
	Recalling bool      `json:"recalling,omitempty"`
	Until     time.Time `json:"until,omitzero"`
	Due       time.Time `json:"due,omitzero"`
}

// Awaited is a request as its requester has it.
type Awaited struct {
	Service     Service   `json:"service"`
	Destination Number    `json:"destination"`
	Expires     time.Time `json:"expires"`
}

// CompletionRequest is a request as its destination has it.
type CompletionRequest struct {
	Service Service `json:"service"`
	// Attempt is the call that failed, with its CLIR and closed user group.
	Attempt Attempt `json:"attempt"`
	// Phone is the one that asked.
	Phone   Phone     `json:"phone,omitempty"`
	Expires time.Time `json:"expires"`
	// Dormant requests wait for the destination to make or take a call.
	Dormant bool `json:"dormant,omitempty"`
	// NotBefore spares a requester whose phone refused a recall as busy.
	NotBefore time.Time `json:"not_before,omitzero"`
}

// Requester is who asked.
func (r CompletionRequest) Requester() Number { return r.Attempt.Caller.Number }

// Destination is whom they wait for.
func (r CompletionRequest) Destination() Number { return Number(r.Attempt.Target) }

// CompletionRights is how a call stands toward call completion.
type CompletionRights struct {
	// OnBusy and OnNoReply say what the caller could ask for.
	OnBusy    bool `json:"on_busy,omitempty"`
	OnNoReply bool `json:"on_no_reply,omitempty"`
	// Recalled marks the call that completes a request.
	Recalled bool `json:"recalled,omitempty"`
	// Recall marks the recall itself, on its way to a requester at another site.
	Recall bool `json:"summons,omitempty"`
}

// Request returns a requester's place in the queue, or nil.
func (c *Completion) Request(of Number) *CompletionRequest {
	if i := slices.IndexFunc(c.Queue, func(r CompletionRequest) bool { return r.Requester() == of }); i >= 0 {
		return &c.Queue[i]
	}
	return nil
}

// QueueTurn is what a destination's queue needs now.
type QueueTurn struct {
	// Recall, if not nil, is the caller's to make, and then to end by EndRecall.
	Recall                 *CompletionRequest
	Requester, Destination *Subscriber
	Tells                  []Tell
	// Empty queues need no watching.
	Empty bool
}

// RecallResult is what became of a request that was served.
type RecallResult uint8

// The results.
const (
	// Completed: the requester has reached the destination, in whatever way.
	Completed RecallResult = iota
	// Cancelled: the recall was not answered, or a service now stops the call.
	Cancelled
	// RequesterBusy, DestinationBusy and DestinationDeclined keep the request
	// in its place. The last two differ in who said so: the PBX, or the phone.
	RequesterBusy
	DestinationBusy
	DestinationDeclined
)

// CompletionOf returns the service of a call completion code.
func CompletionOf(function mmi.Function) Service {
	if function == mmi.CompleteOnBusy {
		return CCBS
	}
	return CCNR
}
