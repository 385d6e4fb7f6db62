package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"telefonista/internal/roster"
	"telefonista/internal/textfile"
)

func importCommand() *cobra.Command {
	return &cobra.Command{
		Use: "import FILE", Short: "Add or change subscribers from a CSV file", Args: cobra.ExactArgs(1),
		RunE: connected(func(cmd *cobra.Command, args []string, in installation) error {
			data, err := textfile.Load(args[0])
			if err != nil {
				return err
			}
			file, err := roster.Read(in.Site, data)
			if err != nil {
				return fmt.Errorf("nothing was imported from %s:\n%w", args[0], err)
			}
			for _, note := range file.Notes {
				cmd.PrintErrln("note:", note)
			}
			summary, err := file.Import(cmd.Context(), in.store)
			if err != nil {
				return fmt.Errorf("import %s: %w", args[0], err)
			}
			_, err = fmt.Fprintln(cmd.OutOrStdout(), summary)
			return err
		}),
	}
}

func exportCommand() *cobra.Command {
	return &cobra.Command{
		Use: "export", Short: "Print the subscribers as a CSV file that import reads", Args: cobra.NoArgs,
		RunE: connected(func(cmd *cobra.Command, _ []string, in installation) error {
			subscribers, err := in.store.Subscribers(cmd.Context())
			if err != nil {
				return err
			}
			return roster.Write(cmd.OutOrStdout(), subscribers)
		}),
	}
}
