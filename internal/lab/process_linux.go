package lab

import "syscall"

// childAttributes make a child die with the lab, however the lab dies. Its own
// process group keeps Ctrl-C from it, so that the lab can stop things in order.
func childAttributes() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
}
