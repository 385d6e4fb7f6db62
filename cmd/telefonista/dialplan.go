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
		RunE: func(*cobra.Command, []string) error { return errors.New("name the PBX: asterisk or freeswitch") },
	}
	cmd.AddCommand(asteriskDialplanCommand(), freeswitchDialplanCommand())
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

func freeswitchDialplanCommand() *cobra.Command {
	var conference bool
	cmd := &cobra.Command{
		Use: "freeswitch", Short: "Print the contexts for the dialplan folder", Args: cobra.NoArgs,
		RunE: configured(func(cmd *cobra.Command, _ []string, c *config.Config) error {
			if conference {
				return dialplan.ConferenceProfile(cmd.OutOrStdout())
			}
			return dialplan.FreeSWITCH(cmd.OutOrStdout(), c.Site, c.FreeSWITCH, c.Fallback)
		}),
	}
	cmd.Flags().BoolVar(&conference, "conference", false, "print the profile for conference.conf.xml instead")
	return cmd
}
