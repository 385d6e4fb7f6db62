package cli

import (
	"fmt"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"telefonista/internal/settings/config"
	"telefonista/internal/speech/notice"
	"telefonista/internal/speech/prompts"
)

func promptsCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "prompts", Short: "List or write out the announcements"}
	cmd.AddCommand(&cobra.Command{
		Use: "list", Short: "Print each announcement's id and words", Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			table := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
			for _, prompt := range notice.Prompts() {
				fmt.Fprintf(table, "%s\t%s\t%s\n", prompt, prompt.Words(notice.Portuguese), prompt.Words(notice.English))
			}
			return table.Flush()
		},
	}, &cobra.Command{
		Use: "install [DIR]", Short: "Write the announcements as WAV files, by default to prompts.directory", Args: cobra.MaximumNArgs(1),
		RunE: configured(func(_ *cobra.Command, args []string, c *config.Config) error {
			return prompts.Install(append(args, c.Prompts.Directory)[0], c.Prompts.Recordings)
		}),
	})
	return cmd
}
