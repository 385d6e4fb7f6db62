package esl

import (
	"context"
	"regexp"

	"telefonista/esl/internal/socket"
	"telefonista/internal/settings"
	"telefonista/internal/telephony"
)

// config is the settings, with the names that follow from them.
type config struct{ settings.FreeSWITCH }

// userAt is an account's name in the directory.
func (c config) userAt(phone telephony.Phone) string { return string(phone) + "@" + c.Domain }

var word = regexp.MustCompile(`^\w[\w.-]*$`)

func (c config) connect(ctx context.Context, handle func(socket.Event)) (*socket.Conn, error) {
	return socket.Connect(ctx, c.Address, c.Password, handle)
}
