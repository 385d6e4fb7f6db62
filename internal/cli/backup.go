package cli

import (
	"os"

	"github.com/spf13/cobra"
)

func backupCommand() *cobra.Command {
	return &cobra.Command{
		Use: "backup", Short: "Print all that is stored", Args: cobra.NoArgs,
		RunE: connected(func(cmd *cobra.Command, _ []string, in installation) error {
			return in.store.Backup(cmd.Context(), cmd.OutOrStdout())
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
