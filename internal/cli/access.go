package cli

import (
	"bufio"
	"crypto/rand"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"telefonista/internal/web/access"
)

// credential makes a command that gives a name a role.
func credential(use, short string, give func(cmd *cobra.Command, keeper access.Keeper, to access.Identity) error) *cobra.Command {
	var who access.Identity
	cmd := &cobra.Command{
		Use: use, Short: short, Args: cobra.ExactArgs(1),
		RunE: connected(func(cmd *cobra.Command, args []string, in installation) error {
			who.Name = args[0]
			to, err := who.Provisioned(cmd.Context(), in.Site, in.store)
			if err != nil {
				return err
			}
			return give(cmd, access.New(in.store), to)
		}),
	}
	cmd.Flags().StringVar((*string)(&who.Role), "role", "", "administrator, attendant or subscriber")
	cmd.Flags().StringVar((*string)(&who.Subscriber), "subscriber", "", "the `NUMBER` that is their own")
	return cmd
}

func tokenCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "token", Short: "Manage the API's tokens"}
	cmd.AddCommand(
		credential("create NAME", "Make a token, and print it this once", func(cmd *cobra.Command, keeper access.Keeper, to access.Identity) error {
			secret, err := keeper.Issue(cmd.Context(), to)
			if err == nil {
				fmt.Fprintln(cmd.OutOrStdout(), secret)
			}
			return err
		}),
		&cobra.Command{
			Use: "list", Short: "List the tokens", Args: cobra.NoArgs,
			RunE: connected(func(cmd *cobra.Command, _ []string, in installation) error {
				tokens, err := access.New(in.store).Tokens(cmd.Context())
				for _, t := range tokens {
					fmt.Fprintln(cmd.OutOrStdout(), t.ID, t.Created.Format(time.DateOnly), t.Name, t.Role, t.Subscriber)
				}
				return err
			}),
		},
		&cobra.Command{
			Use: "revoke ID", Short: "Revoke a token", Args: cobra.ExactArgs(1),
			RunE: connected(func(cmd *cobra.Command, args []string, in installation) error {
				return access.New(in.store).Revoke(cmd.Context(), args[0])
			}),
		},
	)
	return cmd
}

func accountCommand() *cobra.Command {
	var fromInput bool
	set := credential("set NAME", "Make or replace an account, and print its new password", func(cmd *cobra.Command, keeper access.Keeper, to access.Identity) error {
		password := strings.ToLower(rand.Text()[:16])
		if fromInput {
			line, _ := bufio.NewReader(cmd.InOrStdin()).ReadString('\n') // an empty one is refused as too short
			password = strings.TrimRight(line, "\r\n")
		}
		err := keeper.SetAccount(cmd.Context(), to, password)
		if err == nil && !fromInput {
			fmt.Fprintln(cmd.OutOrStdout(), password)
		}
		return err
	})
	set.Flags().BoolVar(&fromInput, "password-stdin", false, "read the password from standard input")
	cmd := &cobra.Command{Use: "account", Short: "Manage the console's accounts"}
	cmd.AddCommand(set, &cobra.Command{
		Use: "list", Short: "List the accounts", Args: cobra.NoArgs,
		RunE: connected(func(cmd *cobra.Command, _ []string, in installation) error {
			accounts, err := access.New(in.store).Accounts(cmd.Context())
			for _, a := range accounts {
				fmt.Fprintln(cmd.OutOrStdout(), a.Name, a.Role, a.Subscriber)
			}
			return err
		}),
	}, &cobra.Command{
		Use: "delete NAME", Short: "Delete an account", Args: cobra.ExactArgs(1),
		RunE: connected(func(cmd *cobra.Command, args []string, in installation) error {
			return access.New(in.store).DeleteAccount(cmd.Context(), args[0])
		}),
	})
	return cmd
}
