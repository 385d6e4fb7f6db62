//go:build !linux

package lab

import "syscall"

// childAttributes leave a child in the lab's process group. With no death
// signal on this system, that is the nearest way to make them end together.
func childAttributes() *syscall.SysProcAttr { return nil }
