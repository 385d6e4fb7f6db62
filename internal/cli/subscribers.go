package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"telefonista/internal/doctor"
	"telefonista/internal/settings/roster"
	"telefonista/internal/settings/textfile"
)

const importHelp = `Add or change subscribers from a CSV or .xlsx file, or from the PBX.
Every row is stored, or none. Subscribers and columns that the file lacks stay as they are.

The file needs a header row. Only number is required, and it may be called extension or ramal.
Other columns than these are named and ignored:

`

func importCommand() *cobra.Command {
	var fromPBX, dryRun bool
	cmd := &cobra.Command{
		Use: "import FILE", Short: "Add or change subscribers from a CSV or .xlsx file, or from the PBX",
		Long: importHelp + inLines(roster.Columns()),
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) > 1 || fromPBX == (len(args) == 1) {
				return errors.New("name a FILE, or give --from-pbx")
			}
			return nil
		},
		RunE: connected(func(cmd *cobra.Command, args []string, in installation) (err error) {
			var file *roster.Roster
			if fromPBX {
				file, err = readPBX(cmd.Context(), in)
			} else {
				file, err = readFile(in, args[0], func(rows int) { cmd.PrintErrf("checked %d rows\n", rows) })
			}
			if err != nil {
				return err
			}
			for _, note := range file.Notes {
				cmd.PrintErrln("note:", note.English)
			}
			run, format := file.Import, "%s\n"
			if dryRun {
				run, format = file.Preview, "%s; this was a dry run, and nothing was stored\n"
			}
			outcome, err := run(cmd.Context(), in.store)
			if err != nil {
				return fmt.Errorf("import: %w", err)
			} else if dryRun {
				printChanges(cmd.OutOrStdout(), outcome)
			}
			_, err = fmt.Fprintf(cmd.OutOrStdout(), format, outcome.Summary)
			return err
		}),
	}
	cmd.Flags().BoolVar(&fromPBX, "from-pbx", false, "take the extensions straight from the PBX")
	cmd.Flags().BoolVar(&dryRun, "dry-run", false, "say what would change for whom, but store nothing")
	return cmd
}

func inLines(words []string) string {
	var lines []string
	for some := range slices.Chunk(words, 5) {
		lines = append(lines, "  "+strings.Join(some, ", "))
	}
	return strings.Join(lines, ",\n")
}

func printChanges(out io.Writer, outcome roster.Outcome) {
	for _, change := range outcome.Changes {
		verb := "change"
		if change.Added {
			verb = "add"
		}
		fmt.Fprintln(out, verb, strings.TrimSpace(string(change.Number)+" "+change.Name))
		for _, c := range change.Columns {
			fmt.Fprintf(out, "  %s: %q -> %q\n", c.Column, c.Old, c.New)
		}
	}
	if outcome.Unlisted > 0 {
		fmt.Fprintf(out, "and %d more\n", outcome.Unlisted)
	}
}

func readFile(in installation, name string, progress roster.Progress) (*roster.Roster, error) {
	data, err := textfile.Load(name)
	if err != nil {
		return nil, err
	}
	file, err := roster.ReadUpTo(in.Site, data, roster.MaxRows, progress)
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
		Use: "export [FILE]", Short: "Write the subscribers to a CSV file that import reads, or print them", Args: cobra.MaximumNArgs(1),
		RunE: connected(func(cmd *cobra.Command, args []string, in installation) error {
			write := roster.Write
			if name := outputFile(args); strings.HasPrefix(strings.ToLower(filepath.Ext(name)), ".xls") {
				return fmt.Errorf("%s: an export is CSV, so give it a name that ends in .csv", name)
			} else if name != "" {
				write = roster.WriteForSpreadsheet
			}
			subscribers, err := in.store.Subscribers(cmd.Context())
			if err != nil {
				return err
			}
			return output(cmd, args, ordinary, func(w io.Writer) error { return write(w, subscribers) })
		}),
	}
}
