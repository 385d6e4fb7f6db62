package cli

import (
	"errors"
	"fmt"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"telefonista/internal/settings/config"
	"telefonista/internal/speech/notice"
	"telefonista/internal/speech/prompts"
)

func promptsCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "prompts", Short: "List, render or write out the announcements"}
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
	}, renderCommand())
	return cmd
}

func renderCommand() *cobra.Command {
	var replace bool
	cmd := &cobra.Command{
		Use: "render [DIR]", Short: "Record the announcements with the programs in prompts.speech, by default into prompts.recordings", Args: cobra.MaximumNArgs(1),
		RunE: configured(func(cmd *cobra.Command, args []string, c *config.Config) error {
			dir := append(args, c.Prompts.Recordings)[0]
			if len(c.Prompts.Speech) == 0 {
				return errors.New("prompts.speech: name a speech program, as in {pt: espeak-ng -v pt --stdout}")
			} else if dir == "" {
				return errors.New("prompts.recordings: name a directory for the recordings")
			}
			rendered, err := prompts.Render(cmd.Context(), c.Prompts.Speech, dir, replace)
			fmt.Fprintf(cmd.OutOrStdout(), "Rendered %d prompts into %s. The server takes them when it next starts.\n", rendered, dir)
			return err
		}),
	}
	cmd.Flags().BoolVar(&replace, "replace", false, "replace the recordings that are there already")
	return cmd
}
