package lab

import (
	"fmt"
	"os"

	"telefonista/internal/settings/config"
	"telefonista/internal/settings/roster"
	"telefonista/internal/settings/textfile"
)

// readAccounts returns an account for each phone in a subscriber file, which it
// reads just as the import will.
func (l *Lab) readAccounts(file string) ([]Account, error) {
	settings, err := config.Load(l.ConfigFile(), append(os.Environ(), l.options.Env...), l.options.Added...)
	if err != nil {
		return nil, err
	}
	data, err := textfile.Load(file)
	if err != nil {
		return nil, err
	}
	rows, err := roster.Read(settings.Site, data)
	if err != nil {
		return nil, fmt.Errorf("nothing was imported from %s:\n%w", file, err)
	}
	var accounts []Account
	for _, s := range rows.Subscribers {
		for _, phone := range s.Phones {
			accounts = append(accounts, Account{User: string(phone), Number: string(s.Number), Name: s.Name})
		}
	}
	return accounts, nil
}
