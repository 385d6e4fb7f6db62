package esl

import (
	"context"
	"math"
	"strconv"
	"time"

	"telefonista/internal/calls/switchboard"
)

// Limit leaves the hang-up to FreeSWITCH's scheduler.
func (f *pbx) Limit(ctx context.Context, leg switchboard.LegID, after time.Duration) error {
	// The scheduler counts from the start of the present second.
	seconds := int(math.Ceil(after.Seconds())) + 1
	_, err := f.api(ctx, "sched_hangup", "+"+strconv.Itoa(seconds), f.uuidOf(leg), "ALLOTTED_TIMEOUT")
	return err
}
