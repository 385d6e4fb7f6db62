package telephony

// Command is one thing asked of a subscriber's services. The API, the console
// and the switchboard give those in this file; their services carry them out.
type Command interface {
	// Needs is the grant that the command needs, if any.
	Needs() Service
}

// Switch turns a service that is either on or off.
type Switch struct {
	Service Service
	Active  bool
}

// Needs implements Command.
func (c Switch) Needs() Service { return c.Service }

// StartForwarding registers and activates forwarding, or with no To
// reactivates the stored number.
type StartForwarding struct {
	When    Condition
	Basic   Basic
	To      string
	Seconds int
}

// Needs implements Command.
func (c StartForwarding) Needs() Service { return c.When.Service() }

// StopForwarding deactivates forwarding and keeps its number, or stores To and
// Seconds for later.
type StopForwarding struct {
	When    Condition
	Basic   Basic
	To      string
	Seconds int
}

// Needs implements Command.
func (c StopForwarding) Needs() Service { return c.When.Service() }

// ToggleForwarding is the key beside the lamp. It uses the stored number.
type ToggleForwarding struct{}

// Needs implements Command.
func (ToggleForwarding) Needs() Service { return CFU }

// ScheduleForwarding replaces the times and the target of scheduled forwarding.
type ScheduleForwarding struct {
	Schedule Schedule
	To       string
}

// Needs implements Command.
func (ScheduleForwarding) Needs() Service { return CFU }

// StartSelective activates selective forwarding by a list, or with no List by
// the one used last.
type StartSelective struct {
	When Condition
	List int
}

// Needs implements Command.
func (StartSelective) Needs() Service { return SCF }

// StopSelective deactivates selective forwarding.
type StopSelective struct{ When Condition }

// Needs implements Command.
func (StopSelective) Needs() Service { return SCF }

// SetScreening replaces a screening list, or with no target deletes it.
type SetScreening struct {
	Number int
	List   ScreeningList
}

// Needs implements Command.
func (SetScreening) Needs() Service { return SCF }

// SetDND activates or deactivates do not disturb.
type SetDND struct {
	Basic Basic
	DNDState
}

// Needs implements Command.
func (SetDND) Needs() Service { return DND }

// ToggleDND is the key beside the lamp.
type ToggleDND struct{}

// Needs implements Command.
func (ToggleDND) Needs() Service { return DND }

// ScheduleDND replaces the times of do not disturb.
type ScheduleDND struct{ Schedule Schedule }

// Needs implements Command.
func (ScheduleDND) Needs() Service { return DND }

// StartBarring adds a program to the active ones.
type StartBarring struct {
	Direction Direction
	PIN       Secret
	Program   int
	Basic     Basic
}

// Needs implements Command.
func (c StartBarring) Needs() Service { return c.Direction.Service() }

// StopBarring deactivates all of the subscriber's own programs.
type StopBarring struct {
	Direction Direction
	PIN       Secret
	Basic     Basic
}

// Needs implements Command.
func (c StopBarring) Needs() Service { return c.Direction.Service() }

// ChangePIN replaces the PIN, or with no Old sets the first.
// It needs no grant: one PIN serves both kinds of barring.
type ChangePIN struct{ Old, New, Again Secret }

// Needs implements Command.
func (ChangePIN) Needs() Service { return "" }

// BlockNumber adds what somebody has typed to the block list: a number, or the
// start of one, which may end in *.
type BlockNumber struct{ Number string }

// Needs implements Command.
func (BlockNumber) Needs() Service { return ICB }

// Block adds the caller of a past call to the block list.
type Block struct{ Caller Party }

// Needs implements Command.
func (Block) Needs() Service { return ICB }

// Unblock takes a number off the block list, or with none the newest entry.
type Unblock struct{ Number string }

// Needs implements Command.
func (Unblock) Needs() Service { return ICB }

// UnblockWithheld takes all withheld numbers off the block list.
type UnblockWithheld struct{}

// Needs implements Command.
func (UnblockWithheld) Needs() Service { return ICB }

// StoreAbbreviation adds a short number, or replaces one.
type StoreAbbreviation struct {
	Short  int
	Number string
}

// Needs implements Command.
func (StoreAbbreviation) Needs() Service { return Abbreviated }

// DeleteAbbreviation removes a short number, if Number is left out or matches.
type DeleteAbbreviation struct {
	Short  int
	Number string
}

// Needs implements Command.
func (DeleteAbbreviation) Needs() Service { return Abbreviated }

// SetWakeUp sets the alarm, in place of any other.
type SetWakeUp struct{ Hour, Minute int }

// Needs implements Command.
func (SetWakeUp) Needs() Service { return WakeUp }

// CancelWakeUp clears the alarm.
type CancelWakeUp struct{}

// Needs implements Command.
func (CancelWakeUp) Needs() Service { return WakeUp }

// RequestCompletion asks for a recall after a call that failed.
type RequestCompletion struct {
	Service Service
	// Call is nil if there was none.
	Call  *PastCall
	Phone Phone
}

// Needs implements Command.
func (c RequestCompletion) Needs() Service { return c.Service }

// CancelCompletion cancels the newest request, or the one toward a destination.
type CancelCompletion struct {
	Service     Service
	Destination Number
}

// Needs implements Command.
func (c CancelCompletion) Needs() Service { return c.Service }

// SetRecurringWakeUp sets the recurring alarm, in place of any other. No Days means every day.
type SetRecurringWakeUp struct {
	Hour, Minute int
	Days         Weekdays
}

// Needs implements Command.
func (SetRecurringWakeUp) Needs() Service { return RecurringWakeUp }

// CancelRecurringWakeUp clears the recurring alarm.
type CancelRecurringWakeUp struct{}

// Needs implements Command.
func (CancelRecurringWakeUp) Needs() Service { return RecurringWakeUp }

// ClearUnconfirmed takes a subscriber off the receptionist's list.
type ClearUnconfirmed struct{}

// Needs implements Command.
func (ClearUnconfirmed) Needs() Service { return RecurringWakeUp }

// SetRingAlso switches the other number on or off. What is nil or empty stays as it is.
type SetRingAlso struct {
	Active   bool
	To       string
	Delay    *int
	Schedule *Schedule
}

// Needs implements Command.
func (SetRingAlso) Needs() Service { return RingAlso }

// SetMissedCallNotices replaces how a subscriber is told.
type SetMissedCallNotices struct {
	MissedCallNotices
}

// Needs implements Command.
func (SetMissedCallNotices) Needs() Service { return MissedCalls }
