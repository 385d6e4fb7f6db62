package cli

import (
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

func explainCommand() *cobra.Command {
	var (
		question          telephony.Question
		service, language string
	)
	cmd := &cobra.Command{
		Use: "explain FROM TO", Short: "Say what a call would do, and which rule decides it", Args: cobra.ExactArgs(2),
		Example: "  telefonista explain 201 202\n  telefonista explain 912345678 202 --withheld\n  telefonista explain 201 '*27#202'",
		RunE: connected(func(cmd *cobra.Command, args []string, in installation) (err error) {
			question.From, question.To = args[0], args[1]
			if question.Basic, err = telephony.ParseBasic(service); err != nil {
				return fmt.Errorf("--service: %w", err)
			}
			spoken, err := notice.ParseLanguage(language)
			if err != nil {
				return fmt.Errorf("--language: %w", err)
			}
			explanation, err := in.Site.Explain(telephony.Stored(cmd.Context(), in.store), question)
			if err != nil {
				return err
			}
			_, err = fmt.Fprint(cmd.OutOrStdout(), explanation.Text(spoken))
			return err
		}),
	}
	cmd.Flags().StringVar(&service, "service", "voice", "the basic service: voice, video or fax")
	cmd.Flags().StringVar(&language, "language", "en", "the language of the answer: en or pt")
	cmd.Flags().TimeVar(&question.At, "at", time.Time{}, []string{time.RFC3339}, "the time of the call, as in 2027-01-04T19:00:00Z, for schedules")
	cmd.Flags().BoolVar(&question.Withheld, "withheld", false, "the caller withholds the number")
	return cmd
}
