package lab

import (
	"fmt"
	"os"
	"strings"
	"time"

	"golang.org/x/sys/unix"
)

// CPU returns the processor time that the program has had. It is zero but on Linux.
func (p *Process) CPU() time.Duration {
	var used unix.Timespec
	_ = unix.ClockGettime(^int32(p.PID())<<3|2, &used) // the clock of clock_getcpuclockid(3)
	return time.Duration(used.Nano())
}

// Memory returns the program's resident size in bytes. It is zero but on Linux.
func (p *Process) Memory() int {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", p.PID()))
	_, size, _ := strings.Cut(string(status), "VmRSS:")
	var kilobytes int
	_, _ = fmt.Sscan(size, &kilobytes)
	return kilobytes << 10
}
