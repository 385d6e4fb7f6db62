package lab

import (
	"fmt"
	"os"
	"path/filepath"
	"time"
)

// CPU returns the processor time that the program's living threads have had.
// It is zero where Linux's /proc is not to be had.
func (p *Process) CPU() (total time.Duration) {
	threads, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/schedstat", p.PID()))
	for _, thread := range threads {
		var used time.Duration
		if text, err := os.ReadFile(thread); err == nil {
			_, _ = fmt.Sscan(string(text), &used) // a thread that has just ended adds nothing
		}
		total += used
	}
	return total
}
