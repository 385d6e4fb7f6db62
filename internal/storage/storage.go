// Package storage has the data that the store passes to other packages.
package storage

import (
	"errors"

	"telefonista/internal/telephony"
)

// Format is the version of the stored data.
const Format = 1

// ErrNewerFormat means that a later release has written the data.
var ErrNewerFormat = errors.New("the stored data needs a newer telefonista")

// Cursor is a place in the usage records.
type Cursor string

// Entry is a usage record with its place.
type Entry struct {
	ID Cursor
	telephony.Record
}

// Page is part of a list. Next, if not empty, asks for the part after it.
type Page[T any] struct {
	Items []T    `json:"items"`
	Next  string `json:"next,omitempty"`
}

// Member is a subscriber in a closed user group.
type Member struct {
	Group      telephony.GroupName `json:"group"`
	Subscriber telephony.Number    `json:"subscriber"`
}
