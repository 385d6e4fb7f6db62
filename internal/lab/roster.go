package lab

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"os"
	"slices"
	"strings"
)

// readAccounts returns an account for each phone of each subscriber in a CSV file.
func readAccounts(file string) ([]Account, error) {
	f, err := os.Open(file)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	rows, err := csv.NewReader(f).ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	var accounts []Account
	for _, row := range rows[min(1, len(rows)):] {
		cell := func(column string) string {
			if i := slices.Index(rows[0], column); i >= 0 {
				return row[i]
			}
			return ""
		}
		number := cmp.Or(cell("number"), cell("extension"))
		for user := range strings.FieldsSeq(cmp.Or(cell("phones"), number)) {
			accounts = append(accounts, Account{User: user, Number: number, Name: cell("name")})
		}
	}
	return accounts, nil
}
