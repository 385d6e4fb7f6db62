// Package telefonista runs the feature server.
package telefonista

import "telefonista/internal/cli"

// Main runs the command that the program's arguments name, and exits if it fails.
func Main() { cli.Main() }
