package cli

import (
	"io"
	"os"

	"github.com/spf13/cobra"
)

func backupCommand() *cobra.Command {
	return &cobra.Command{
		Use: "backup [FILE]", Short: "Write all that is stored to a file that only you can read, or print it", Args: cobra.MaximumNArgs(1),
		RunE: connected(func(cmd *cobra.Command, args []string, in installation) error {
			return output(cmd, args, private, func(w io.Writer) error { return in.store.Backup(cmd.Context(), w) })
		}),
	}
}

func restoreCommand() *cobra.Command {
	return &cobra.Command{
		Use: "restore FILE", Short: "Fill an empty store from a backup", Args: cobra.ExactArgs(1),
		RunE: connected(func(cmd *cobra.Command, args []string, in installation) error {
			file, err := os.Open(args[0])
			if err != nil {
				return err
			}
			defer file.Close()
			return in.store.Restore(cmd.Context(), file)
		}),
	}
}
