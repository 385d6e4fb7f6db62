package lab

import (
	"context"
	_ "embed" // the sample office
	"fmt"
	"maps"
	"os"
	"regexp"
	"slices"
)

// Trunk is the account that plays the outside world.
const Trunk = "trunk"

//go:embed sample.csv
var sampleOffice []byte

// Account is a user name with which phones register, and their fixed caller ID.
type Account struct {
	User   string `json:"user"`
	Number string `json:"number"`
	Name   string `json:"name"`
}

// Accounts returns the subscribers' accounts in order, then the other
// extensions. The [Trunk] is not among them.
func (l *Lab) Accounts() []Account {
	var accounts []Account
	for _, user := range slices.Sorted(maps.Keys(l.state.Phones)) {
		accounts = append(accounts, l.state.Phones[user])
	}
	for _, number := range l.options.Extensions {
		accounts = append(accounts, Account{User: number, Number: number})
	}
	return accounts
}

// provision imports the subscribers and gives their phones accounts. An import
// adds to the store, so the accounts of earlier imports stay too.
func (l *Lab) provision(ctx context.Context) error {
	file := l.options.Subscribers
	if file == "" {
		if l.state.Phones != nil {
			return nil
		}
		file = l.path("sample.csv")
		if err := os.WriteFile(file, sampleOffice, 0o600); err != nil {
			return err
		}
	}
	accounts, err := l.readAccounts(file)
	if err != nil {
		return err
	}
	if l.state.Phones == nil {
		l.state.Phones = map[string]Account{}
	}
	for _, account := range accounts {
		if !plainUser.MatchString(account.User) || slices.Contains(reservedUsers, account.User) {
			return fmt.Errorf("%s: the lab's PBX cannot have an account named %q", file, account.User)
		}
		l.state.Phones[account.User] = account
	}
	if _, err := l.Run(ctx, "import", file); err != nil {
		return err
	}
	return l.state.save(l.path(stateFile))
}

var (
	plainUser     = regexp.MustCompile(`^[\w.+-]+$`)
	reservedUsers = []string{Trunk, "general", "global", "system"}
)
