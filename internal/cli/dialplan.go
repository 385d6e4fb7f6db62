package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"telefonista/dialplan"
	"telefonista/internal/settings/config"
	"telefonista/internal/settings/printout"
)

func dialplanCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "dialplan", Short: "Print the dialplan to install in the PBX", Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			return errors.New("name the PBX: asterisk, freepbx, freeswitch or fusionpbx")
		},
	}
	cmd.AddCommand(
		printer("asterisk", choice{what: "the contexts for extensions.conf", kind: printout.Asterisk},
			choice{"ari", "the user for ari.conf", printout.ARIUser},
			choice{"ami", "the user for manager.conf", printout.AMIUser},
			choice{"features", "the lines for [applicationmap] in features.conf", printout.ApplicationMap}),
		printer("freepbx", choice{what: "the contexts for extensions_custom.conf", kind: printout.FreePBX},
			choice{"ari", "the user for ari_additional_custom.conf", printout.ARIUser},
			choice{"ami", "the user for manager_custom.conf", printout.AMIUser},
			choice{"features", "the lines for features_applicationmap_custom.conf", printout.ApplicationMap}),
		printer("freeswitch", choice{what: "the contexts for the dialplan folder", kind: printout.FreeSWITCH},
			choice{"conference", "the profile for conference.conf.xml", printout.ConferenceProfile}),
		printer("fusionpbx", choice{what: "the SQL that puts the contexts and the conference profile into FusionPBX's database", kind: printout.FusionPBX},
			choice{"remove", "the SQL that takes them out", printout.FusionPBXRemoval}),
	)
	return cmd
}

// choice is a text to install in the PBX, and the flag that asks for it.
type choice struct {
	flag, what string
	kind       printout.Kind
}

// printer makes a command that prints one thing, or with a flag another.
func printer(name string, usual choice, others ...choice) *cobra.Command {
	cmd := &cobra.Command{
		Use: name, Short: "Print " + usual.what, Args: cobra.NoArgs,
		RunE: configured(func(cmd *cobra.Command, _ []string, c *config.Config) error {
			chosen := usual
			for _, other := range others {
				if asked, _ := cmd.Flags().GetBool(other.flag); asked { // it is defined below
					chosen = other
				}
			}
			result, err := dialplan.Render(c, chosen.kind)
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
