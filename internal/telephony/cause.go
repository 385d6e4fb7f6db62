package telephony

// Cause is why a call ended, as ITU-T Q.850 numbers it.
type Cause int

// The causes that the services give or act on.
const (
	CauseUnallocated      Cause = 1
	CauseNoRoute          Cause = 3
	CauseNormal           Cause = 16
	CauseBusy             Cause = 17
	CauseNoResponse       Cause = 18
	CauseNoAnswer         Cause = 19
	CauseAbsent           Cause = 20
	CauseRejected         Cause = 21
	CauseRedirected       Cause = 23
	CauseAnonymous        Cause = 24 // EN 300 356-21, 6
	CauseRoutingError     Cause = 25
	CauseAnsweredElse     Cause = 26
	CauseInvalidNumber    Cause = 28
	CauseFacilityRejected Cause = 29
	CauseUnspecified      Cause = 31
	CauseTemporaryFailure Cause = 41
	CauseCongestion       Cause = 42
	CauseNotInGroup       Cause = 87
	CauseTimerExpired     Cause = 102
)
