package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"telefonista/internal/doctor"
	"telefonista/internal/settings/roster"
	"telefonista/internal/settings/textfile"
)

func importCommand() *cobra.Command {
	var fromPBX, dryRun bool
	cmd := &cobra.Command{
		Use: "import FILE", Short: "Add or change subscribers from a CSV or .xlsx file, or from the PBX", Args: cobra.MaximumNArgs(1),
		RunE: connected(func(cmd *cobra.Command, args []string, in installation) (err error) {
			var file *roster.Roster
			progress := func(done, all int) { cmd.PrintErrf("checked %d of %d rows\n", done, all) }
			switch {
			case fromPBX == (len(args) == 1):
				return errors.New("name a FILE, or give --from-pbx")
			case fromPBX:
				file, err = readPBX(cmd.Context(), in)
			default:
				file, err = readFile(in, args[0], progress)
			}
			if err != nil {
				return err
			}
			for _, note := range file.Notes {
				cmd.PrintErrln("note:", note)
			}
			run, format := file.Import, "%s\n"
			if dryRun {
				run, format = file.Preview, "%s; this was a dry run, and nothing was stored\n"
			}
			summary, err := run(cmd.Context(), in.store)
			if err != nil {
				return fmt.Errorf("import: %w", err)
			}
			_, err = fmt.Fprintf(cmd.OutOrStdout(), format, summary)
			return err
		}),
	}
	cmd.Flags().BoolVar(&fromPBX, "from-pbx", false, "take the extensions straight from the PBX")
	cmd.Flags().BoolVar(&dryRun, "dry-run", false, "check and count, but store nothing")
	return cmd
}

func readFile(in installation, name string, progress roster.Progress) (*roster.Roster, error) {
	data, err := textfile.Load(name)
	if err != nil {
		return nil, err
	}
	file, err := roster.ReadShowing(in.Site, data, progress)
	if err != nil {
		return nil, fmt.Errorf("nothing was imported from %s:\n%w", name, err)
	}
	return file, nil
}

func readPBX(ctx context.Context, in installation) (*roster.Roster, error) {
	extensions, err := doctor.Extensions(ctx, in.Config)
	if err != nil {
		return nil, err
	}
	return roster.FromAccounts(in.Site, extensions)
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
