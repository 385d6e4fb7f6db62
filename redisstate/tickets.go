package redisstate

import (
	"context"
	"time"

	"telefonista/internal/calls/switchboard"
	"telefonista/internal/telephony"
)

// ticketLife is how long a call may take over the trunk between two sites.
const ticketLife = 30 * time.Second

// Deposit leaves a call's facts for the site that it is going to.
func (s *Store) Deposit(ctx context.Context, ticket switchboard.Ticket, attempt telephony.Attempt) error {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	encoded, err := encode(&attempt)
	if err != nil {
		return err
	}
	return s.redis.Set(ctx, s.key("ticket", string(ticket)), encoded, ticketLife).Err()
}

// Redeem returns what was deposited, once, or else nil.
func (s *Store) Redeem(ctx context.Context, ticket switchboard.Ticket) (*telephony.Attempt, error) {
	return decodeReply[telephony.Attempt](s.redis.GetDel(ctx, s.key("ticket", string(ticket))).Result())
}
