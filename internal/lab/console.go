package lab

import (
	"context"
	"strings"
)

// mostPhones is how many subscribers get a phone on the lab's page.
const mostPhones = 7

// admit makes the administrator's credentials, once for a directory, and
// writes the configuration again now that the accounts are known.
func (l *Lab) admit(ctx context.Context) error {
	if l.options.Console && l.state.APIToken == "" {
		token, err := l.Run(ctx, "token", "create", "lab", "--role", "administrator")
		if err != nil {
			return err
		}
		password, err := l.Run(ctx, "account", "set", "admin", "--role", "administrator")
		if err != nil {
			return err
		}
		l.state.APIToken, l.state.ConsolePassword = strings.TrimSpace(token), strings.TrimSpace(password)
		if err := l.state.save(l.path(stateFile)); err != nil {
			return err
		}
	}
	return l.writeConfig()
}

// APIURL returns the root of the console, under which the API is at /api/v1.
func (l *Lab) APIURL() string { return "http://" + l.ports.api.String() }

// APIToken returns an administrator's token.
func (l *Lab) APIToken() string { return l.state.APIToken }

// ConsolePassword returns the password of the account admin.
func (l *Lab) ConsolePassword() string { return l.state.ConsolePassword }
