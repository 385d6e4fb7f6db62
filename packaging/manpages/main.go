// Manpages writes a manual page for each command into the directory that it is given.
package main

import (
	"log"
	"os"

	"github.com/spf13/cobra/doc"

	"telefonista/internal/cli"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: manpages DIR")
	}
	dir, root := os.Args[1], cli.Root()
	root.DisableAutoGenTag = true
	if err := os.MkdirAll(dir, 0o755); err != nil {
		log.Fatal(err)
	}
	if err := doc.GenManTree(root, &doc.GenManHeader{Section: "1", Source: "Telefonista", Manual: "Telefonista manual"}, dir); err != nil {
		log.Fatal(err)
	}
}
