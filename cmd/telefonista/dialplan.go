package main

import (
	"errors"

	"github.com/spf13/cobra"

	"telefonista/internal/config"
	"telefonista/internal/dialplan"
)

func dialplanCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "dialplan", Short: "Print the dialplan to install in the PBX", Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error { return errors.New("name the PBX: telefonista dialplan asterisk") },
	}
	cmd.AddCommand(asteriskDialplanCommand())
	return cmd
}

func asteriskDialplanCommand() *cobra.Command {
	var ariUser bool
	cmd := &cobra.Command{
		Use: "asterisk", Short: "Print the contexts for extensions.conf", Args: cobra.NoArgs,
		RunE: configured(func(cmd *cobra.Command, _ []string, c *config.Config) error {
			if ariUser {
				return dialplan.ARIUser(cmd.OutOrStdout(), c.Asterisk)
			}
			return dialplan.Asterisk(cmd.OutOrStdout(), c.Site, c.Asterisk, c.Fallback)
		}),
	}
	cmd.Flags().BoolVar(&ariUser, "ari", false, "print the user for ari.conf instead")
	return cmd
}
