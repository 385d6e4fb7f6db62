package mailer

import (
	"context"
	"errors"
	"strings"
	"time"

	"github.com/wneessen/go-mail"

	"telefonista/internal/settings"
	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

const sendTimeout = 20 * time.Second

// letter is plain text, so that a caller's name is never markup.
type letter struct {
	To      string `json:"to"`
	Subject string `json:"subject"`
	Body    string `json:"body"`
}

func missedCall(site *telephony.Site, to *telephony.Subscriber, call telephony.HistoryEntry) letter {
	caller := notice.Verbatim(strings.TrimSpace(call.Name + " " + string(call.Number)))
	if call.Withheld {
		caller = notice.Phrase{Portuguese: "um número oculto", English: "a withheld number"}
	} else if caller.English == "" {
		caller = notice.Phrase{Portuguese: "um número desconhecido", English: "an unknown number"}
	}
	why, _ := call.WhyMissed()
	at, language := call.Time.In(site.Zone(to)), site.Language(to)
	body := notice.Phrasef("A extensão %s perdeu uma chamada de %s, em %s às %s.\nMotivo: %s.\n", "Extension %s missed a call from %s, on %s at %s.\nReason: %s.\n",
		to.Number, caller, at.Format(time.DateOnly), at.Format("15:04"), why)
	return letter{to.MissedCalls.Email, notice.Phrasef("Chamada perdida de %s", "Missed call from %s", caller).In(language), body.In(language)}
}

func send(ctx context.Context, config settings.Mail, l letter) error {
	message := mail.NewMsg()
	if err := errors.Join(message.From(config.From), message.To(l.To)); err != nil {
		return err
	}
	message.Subject(l.Subject)
	message.SetGenHeader("Auto-Submitted", "auto-generated")
	message.SetBodyString(mail.TypeTextPlain, l.Body)

	host, port, _ := config.HostPort() // checked with the configuration
	security, err := config.TLSConfig()
	if err != nil {
		return err
	}
	options := []mail.Option{mail.WithTLSPolicy(mail.TLSMandatory), mail.WithTLSConfig(security), mail.WithPort(port), mail.WithTimeout(sendTimeout)}
	if config.Implicit {
		options = append(options, mail.WithSSL())
	}
	if config.Username != "" {
		options = append(options, mail.WithSMTPAuth(mail.SMTPAuthAutoDiscover), mail.WithUsername(config.Username), mail.WithPassword(config.Password))
	}
	client, err := mail.NewClient(host, options...)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(ctx, sendTimeout)
	defer cancel()
	return client.DialAndSendWithContext(ctx, message)
}

// isFinal tells a refusal of this letter from a fault that may pass, such as a wrong password.
func isFinal(err error) bool {
	refusal, refused := errors.AsType[*mail.SendError](err)
	return refused && refusal.ErrorCode() >= 500 && (refusal.Reason == mail.ErrSMTPRcptTo || refusal.Reason == mail.ErrSMTPDataClose)
}
