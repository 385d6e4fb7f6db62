// Package telefonista runs the feature server, with services of your own if you
// have any. Package [telefonista/features] says how to write one.
package telefonista

import (
	"telefonista/features"
	"telefonista/internal/cli"
)

// Main is all that a program's main function needs. It gives the program every
// command of telefonista, such as serve, lab, dialplan and explain, each of
// which knows the added services. It exits with status 1 if the command fails.
func Main(added ...features.Service) { cli.Main(added) }
