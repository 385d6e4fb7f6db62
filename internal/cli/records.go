package cli

import (
	"encoding/csv"
	"encoding/json"
	"iter"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"telefonista/internal/settings/roster"
	"telefonista/internal/telephony"
)

// listing is the flags and the output of a command that prints records.
type listing[T any] struct {
	header []string
	row    func(T) []string
	read   func(cmd *cobra.Command, in installation, since time.Time) iter.Seq2[T, error]
}

func (l listing[T]) command(use, short string) *cobra.Command {
	var (
		since  time.Time
		asJSON bool
	)
	cmd := &cobra.Command{
		Use: use, Short: short, Args: cobra.NoArgs,
		RunE: connected(func(cmd *cobra.Command, _ []string, in installation) error {
			records := l.read(cmd, in, since)
			if asJSON {
				return each(records, func(record T) error { return json.NewEncoder(cmd.OutOrStdout()).Encode(record) })
			}
			out := csv.NewWriter(cmd.OutOrStdout())
			_ = out.Write(l.header) // Error reports it
			err := each(records, func(record T) error {
				cells := l.row(record)
				for i, cell := range cells {
					cells[i] = roster.AsText(cell)
				}
				return out.Write(cells)
			})
			if out.Flush(); err != nil {
				return err
			}
			return out.Error()
		}),
	}
	cmd.Flags().TimeVar(&since, "since", time.Time{}, []string{time.DateOnly, time.RFC3339}, "leave out what is older than this date (UTC) or RFC 3339 time")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print a JSON object a line, in place of CSV")
	return cmd
}

func each[T any](items iter.Seq2[T, error], do func(T) error) error {
	for item, err := range items {
		if err == nil {
			err = do(item)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func recordsCommand() *cobra.Command {
	return listing[telephony.Record]{
		header: []string{"time", "kind", "subscriber", "actor", "door", "service", "detail"},
		row: func(r telephony.Record) []string {
			return []string{r.Time.UTC().Format(time.RFC3339), string(r.Kind), string(r.Subscriber), string(r.Actor), string(r.Door), string(r.Service), r.Detail}
		},
		read: func(cmd *cobra.Command, in installation, since time.Time) iter.Seq2[telephony.Record, error] {
			return in.store.Records(cmd.Context(), since)
		},
	}.command("records", "Print the usage records")
}

func mcidCommand() *cobra.Command {
	return listing[telephony.MaliciousCall]{
		header: []string{"time", "called", "caller", "name", "withheld", "subaddress", "diversions", "answered", "automatic", "invoked"},
		row: func(c telephony.MaliciousCall) []string {
			diversions := make([]string, len(c.Diversions))
			for i, d := range c.Diversions {
				diversions[i] = string(d.By.Number) + ":" + string(d.Reason)
			}
			var invoked string
			if !c.Invoked.IsZero() {
				invoked = c.Invoked.Format(time.RFC3339)
			}
			return []string{
				c.Time.Format(time.RFC3339), string(c.Called), string(c.Caller.Number), c.Caller.Name, strconv.FormatBool(c.Caller.Hidden()),
				c.Caller.Subaddress, strings.Join(diversions, " "), strconv.FormatBool(c.Answered), strconv.FormatBool(c.Automatic), invoked,
			}
		},
		read: func(cmd *cobra.Command, in installation, since time.Time) iter.Seq2[telephony.MaliciousCall, error] {
			return in.store.MaliciousCalls(cmd.Context(), since)
		},
	}.command("mcid", "Print the records of malicious calls, withheld numbers included")
}
