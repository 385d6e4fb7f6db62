package numbering

import "strings"

const (
	// Keys are the characters that can be dialled.
	Keys = "0123456789*#+"
	// Terminators end a number: the semicolon before its parameters (RFC 3966),
	// and the comma of a contact that goes on with keys for after the answer.
	Terminators = ";,"
)

// Dialled returns the keys that the user part of a request URI stands for. A
// name, such as a site's own sales.desk, keeps its dots and hyphens.
func Dialled(user string) string {
	if end := strings.IndexAny(user, Terminators); end >= 0 {
		user = user[:end]
	}
	if keys := dropSeparators(user); keys != "" && strings.Trim(keys, Keys) == "" {
		return keys
	}
	return user
}
