// Package switchboard holds the live calls, on any PBX.
//
// Related calls form a group, which takes its events one at a time from a
// mailbox of its own. A service only edits the group's state: which calls
// there are, and whose end of them is on which leg. After each event, settle
// derives from that state who should hear and see what, and asks the PBX for
// the difference. So no service cleans up after itself, and a group read back
// from the store can be carried on by another process.
package switchboard
