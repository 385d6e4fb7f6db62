package redisstate

import (
	"context"
	"time"

	"telefonista/internal/calls/switchboard"
	"telefonista/internal/storage"
	"telefonista/internal/telephony"
)

// interSiteTTL is how long a call may take over the trunk between two sites.
const interSiteTTL = 30 * time.Second

// Deposit stores a call's details for the site that it is going to, under a reference that travels with the call.
func (s *Store) Deposit(ctx context.Context, ticket switchboard.Ticket, attempt telephony.Attempt) error {
	ctx, cancel := context.WithTimeout(ctx, callPathTimeout)
	defer cancel()
	encoded, err := storage.Encode(&attempt)
	if err != nil {
		return err
	}
	return s.redis.Set(ctx, s.key("ticket", string(ticket)), encoded, interSiteTTL).Err()
}

// Redeem returns a call's details and deletes them. It returns nil if there are none.
func (s *Store) Redeem(ctx context.Context, ticket switchboard.Ticket) (*telephony.Attempt, error) {
	return decodeReply[telephony.Attempt](s.redis.GetDel(ctx, s.key("ticket", string(ticket))).Result())
}
