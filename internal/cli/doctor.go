package cli

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"telefonista/internal/doctor"
	"telefonista/internal/settings/config"
	"telefonista/redisstate"
)

// mostFindings is how many faults, or notes, of one check are printed.
const mostFindings = 10

func doctorCommand() *cobra.Command {
	return &cobra.Command{
		Use: "doctor", Short: "Check the installation, and say how to mend it", Args: cobra.NoArgs,
		RunE: configured(func(cmd *cobra.Command, _ []string, c *config.Config) error {
			store := redisstate.New(c.Redis.ForBulk())
			defer store.Close()
			faults := 0
			for _, check := range doctor.Examine(cmd.Context(), c, store) {
				printCheck(cmd.OutOrStdout(), check)
				faults += len(check.Faults)
			}
			if faults > 0 {
				return fmt.Errorf("faults found: %d", faults)
			}
			return nil
		}),
	}
}

func printCheck(out io.Writer, check doctor.Check) {
	printFindings(out, "FAULT", check.Subject, check.Faults)
	printFindings(out, "note", check.Subject, check.Notes)
	if check.Skipped != "" {
		fmt.Fprintf(out, "skipped %s: %s\n", check.Subject, check.Skipped)
	} else if len(check.Faults)+len(check.Notes) == 0 {
		fmt.Fprintln(out, "ok     ", check.Subject)
	}
}

func printFindings(out io.Writer, level, subject string, findings []string) {
	if len(findings) > 0 {
		fmt.Fprintf(out, "%-7s %s\n", level, subject)
	}
	for _, finding := range findings[:min(len(findings), mostFindings)] {
		fmt.Fprintln(out, "       ", finding)
	}
	if more := len(findings) - mostFindings; more > 0 {
		fmt.Fprintf(out, "        and %d more\n", more)
	}
}
