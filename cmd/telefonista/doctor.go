package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"telefonista/internal/config"
	"telefonista/internal/doctor"
	"telefonista/internal/redisstate"
)

// mostFaults is how many faults of one check are printed.
const mostFaults = 10

func doctorCommand() *cobra.Command {
	return &cobra.Command{
		Use: "doctor", Short: "Check the installation, and say how to mend it", Args: cobra.NoArgs,
		RunE: configured(func(cmd *cobra.Command, _ []string, c *config.Config) error {
			store := redisstate.New(c.Redis.ForBulk())
			defer store.Close()
			out, faults := cmd.OutOrStdout(), 0
			for _, check := range doctor.Examine(cmd.Context(), c, store) {
				switch faults += len(check.Faults); {
				case len(check.Faults) > 0:
					fmt.Fprintln(out, "FAULT  ", check.Subject)
				case check.Skipped != "":
					fmt.Fprintf(out, "skipped %s: %s\n", check.Subject, check.Skipped)
				default:
					fmt.Fprintln(out, "ok     ", check.Subject)
				}
				for i, fault := range check.Faults {
					if i == mostFaults {
						fmt.Fprintf(out, "        and %d more\n", len(check.Faults)-i)
						break
					}
					fmt.Fprintln(out, "       ", fault)
				}
			}
			if faults > 0 {
				return fmt.Errorf("faults found: %d", faults)
			}
			return nil
		}),
	}
}
