package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"telefonista/dialplan"
	"telefonista/internal/settings/config"
)

func dialplanCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "dialplan", Short: "Print the dialplan to install in the PBX", Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			return errors.New("name the PBX: asterisk, freepbx, freeswitch or fusionpbx")
		},
	}
	cmd.AddCommand(
		printer("asterisk", printout{what: "the contexts for extensions.conf", render: dialplan.Plan.ForAsterisk},
			printout{"ari", "the user for ari.conf", dialplan.Plan.ARIUser},
			printout{"ami", "the user for manager.conf", dialplan.Plan.AMIUser},
			printout{"features", "the lines for [applicationmap] in features.conf", dialplan.Plan.ApplicationMap}),
		printer("freepbx", printout{what: "the contexts for extensions_custom.conf", render: dialplan.Plan.ForFreePBX},
			printout{"ari", "the user for ari_additional_custom.conf", dialplan.Plan.ARIUser},
			printout{"ami", "the user for manager_custom.conf", dialplan.Plan.AMIUser},
			printout{"features", "the lines for features_applicationmap_custom.conf", dialplan.Plan.ApplicationMap}),
		printer("freeswitch", printout{what: "the contexts for the dialplan folder", render: dialplan.Plan.ForFreeSWITCH},
			printout{"conference", "the profile for conference.conf.xml", dialplan.Plan.ConferenceProfile}),
		printer("fusionpbx", printout{what: "the SQL that puts the contexts and the conference profile into FusionPBX's database", render: dialplan.Plan.ForFusionPBX},
			printout{"remove", "the SQL that takes them out", dialplan.Plan.FusionPBXRemoval}),
	)
	return cmd
}

// printout is a text to install in the PBX, and the flag that asks for it.
type printout struct {
	flag, what string
	render     func(dialplan.Plan) (dialplan.Dialplan, error)
}

// printer makes a command that prints one thing, or with a flag another.
func printer(name string, usual printout, others ...printout) *cobra.Command {
	cmd := &cobra.Command{
		Use: name, Short: "Print " + usual.what, Args: cobra.NoArgs,
		RunE: configured(func(cmd *cobra.Command, _ []string, c *config.Config) error {
			chosen := usual
			for _, other := range others {
				if asked, _ := cmd.Flags().GetBool(other.flag); asked { // it is defined below
					chosen = other
				}
			}
			result, err := chosen.render(c.Plan())
			if err == nil {
				_, err = fmt.Fprint(cmd.OutOrStdout(), result.Text)
			}
			return err
		}),
	}
	var flags []string
	for _, other := range others {
		cmd.Flags().Bool(other.flag, false, "print "+other.what+" instead")
		flags = append(flags, other.flag)
	}
	cmd.MarkFlagsMutuallyExclusive(flags...)
	return cmd
}
