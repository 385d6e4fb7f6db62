// Package switchboard holds the live calls, on any PBX.
//
// The calls that share a subscriber form a call set, which handles its events one at a
// time. When a call involves the phones of two sets, they merge.
//
// A service only edits the set's state: which calls there are, and which leg each
// party is on. After each event, settle works out from that state what each leg should
// hear and show, and asks the PBX for the difference. So a service needs no clean-up
// code, and another process can carry on a call set that it reads from the store.
//
// Start at callSet, which lists the parts, and at its handle method, which gives each
// event to one of them.
package switchboard
