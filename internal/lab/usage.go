package lab

import (
	"fmt"
	"os"
	"strings"
	"time"
)

// CPU returns the processor time that the program has had, in steps of 10 ms.
// It is zero where Linux's /proc is not to be had.
func (p *Process) CPU() time.Duration {
	const userField, systemField, tick = 11, 12, 10 * time.Millisecond
	var user, system time.Duration
	if fields := strings.Fields(p.proc("stat", ") ")); len(fields) > systemField {
		_, _ = fmt.Sscan(fields[userField]+" "+fields[systemField], &user, &system) // else zero
	}
	return (user + system) * tick
}

// Memory returns the program's resident size in bytes, or zero.
func (p *Process) Memory() int {
	var kilobytes int
	_, _ = fmt.Sscan(p.proc("status", "VmRSS:"), &kilobytes) // else zero
	return kilobytes << 10
}

// proc returns what follows a mark in one of the process's files.
func (p *Process) proc(file, mark string) string {
	text, _ := os.ReadFile(fmt.Sprintf("/proc/%d/%s", p.PID(), file)) // nothing, if it has ended
	_, after, _ := strings.Cut(string(text), mark)
	return after
}
