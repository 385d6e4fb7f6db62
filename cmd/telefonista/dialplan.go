package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"telefonista/internal/config"
	"telefonista/internal/dialplan"
)

func dialplanCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "dialplan", Short: "Print the dialplan to install in the PBX", Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			return errors.New("name the PBX: asterisk, freepbx or freeswitch")
		},
	}
	cmd.AddCommand(
		printer("asterisk", "the contexts for extensions.conf", dialplan.Plan.ForAsterisk, "ari", "the user for ari.conf", dialplan.Plan.ARIUser),
		printer("freepbx", "the contexts for extensions_custom.conf", dialplan.Plan.ForFreePBX, "ari", "the user for ari_additional_custom.conf", dialplan.Plan.ARIUser),
		printer("freeswitch", "the contexts for the dialplan folder", dialplan.Plan.ForFreeSWITCH,
			"conference", "the profile for conference.conf.xml", dialplan.Plan.ConferenceProfile),
	)
	return cmd
}

type rendering func(dialplan.Plan) (dialplan.Dialplan, error)

// printer makes a command that prints one thing, or with a flag another.
func printer(name, what string, render rendering, flag, whatElse string, renderElse rendering) *cobra.Command {
	var instead bool
	cmd := &cobra.Command{
		Use: name, Short: "Print " + what, Args: cobra.NoArgs,
		RunE: configured(func(cmd *cobra.Command, _ []string, c *config.Config) error {
			if instead {
				render = renderElse
			}
			result, err := render(c.Plan())
			if err == nil {
				_, err = fmt.Fprint(cmd.OutOrStdout(), result.Text)
			}
			return err
		}),
	}
	cmd.Flags().BoolVar(&instead, flag, false, "print "+whatElse+" instead")
	return cmd
}
