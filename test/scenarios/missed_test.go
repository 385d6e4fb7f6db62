package scenarios

import (
	"bytes"
	"crypto/tls"
	"encoding/pem"
	"fmt"
	"io"
	"mime"
	"mime/quotedprintable"
	"net"
	"net/http"
	"net/http/httptest"
	"net/mail"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/emersion/go-sasl"
	"github.com/emersion/go-smtp"

	"telefonista/internal/lab/softphone"
	"telefonista/internal/telephony"
	"telefonista/test/office"
)

// mailServer is an SMTP server that needs TLS and a password, and puts the first letter off.
type mailServer struct {
	settings office.Option
	letters  chan *mail.Message
	tries    atomic.Int32
}

type mailSession struct {
	*mailServer
	signedIn bool
}

func startMailServer(t *testing.T) *mailServer {
	t.Helper()
	https := httptest.NewTLSServer(nil) // for its certificate
	https.Close()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	ca := write(t, filepath.Join(t.TempDir(), "ca.pem"), string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: https.Certificate().Raw})))
	m := &mailServer{
		letters:  make(chan *mail.Message, 16),
		settings: office.Settings(fmt.Sprintf(`mail: {server: "%s", tls_ca: "%s", username: pbx, password: secret, from: pbx@example.com}`, listener.Addr(), ca)),
	}
	server := smtp.NewServer(smtp.BackendFunc(func(*smtp.Conn) (smtp.Session, error) { return &mailSession{mailServer: m}, nil }))
	server.TLSConfig = &tls.Config{Certificates: https.TLS.Certificates}
	go server.Serve(listener) //nolint:errcheck // it ends with the test
	t.Cleanup(func() { server.Close() })
	return m
}

func (*mailSession) AuthMechanisms() []string { return []string{sasl.Plain} }

func (s *mailSession) Auth(string) (sasl.Server, error) {
	return sasl.NewPlainServer(func(_, user, password string) error {
		if s.signedIn = user == "pbx" && password == "secret"; !s.signedIn {
			return smtp.ErrAuthFailed
		}
		return nil
	}), nil
}

func (s *mailSession) Mail(string, *smtp.MailOptions) error {
	if !s.signedIn {
		return smtp.ErrAuthRequired
	}
	return nil
}

func (s *mailSession) Rcpt(string, *smtp.RcptOptions) error {
	if s.tries.Add(1) == 1 {
		return &smtp.SMTPError{Code: 451, Message: "try later"}
	}
	return nil
}

func (s *mailSession) Data(r io.Reader) error {
	whole, err := io.ReadAll(r)
	if err != nil {
		return err
	}
	letter, err := mail.ReadMessage(bytes.NewReader(whole))
	s.letters <- letter
	return err
}

func (*mailSession) Reset()        {}
func (*mailSession) Logout() error { return nil }

// next returns the next letter's recipient, type, subject and text.
func (m *mailServer) next(o *office.Office) string {
	o.Await("an e-mail comes", func() bool { return len(m.letters) > 0 })
	letter := <-m.letters
	subject, _ := new(mime.WordDecoder).DecodeHeader(letter.Header.Get("Subject"))
	text, _ := io.ReadAll(quotedprintable.NewReader(letter.Body))
	return strings.Join([]string{letter.Header.Get("To"), letter.Header.Get("Content-Type"), subject, string(text)}, "\n")
}

func TestMissedCallNotices(t *testing.T) {
	inEveryMode(t, func(t *testing.T, mode office.Option) {
		mails, posts := startMailServer(t), make(chan string, 64)
		receiver := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
			if record, _ := io.ReadAll(r.Body); bytes.Contains(record, []byte(`"kind":"missed_call"`)) {
				posts <- string(record)
			}
		}))
		t.Cleanup(receiver.Close)
		o := open(t, mode, mails.settings, office.WithConsole(), office.Subscribers("number,language\n201,\n202,\n203,en\n204,\n205,"))
		api(t, o, "POST", "/webhooks", `{"url": "`+receiver.URL+`"}`)
		for _, number := range []string{"202", "203"} {
			if status, reply := api(t, o, "PUT", "/subscribers/"+number+"/missed-calls", `{"message": true, "email": "`+number+`@example.com"}`); status != http.StatusOK {
				t.Fatal(reply)
			}
		}

		// Somebody takes each of these: the subscriber, a colleague in the group, and a forwarding's target.
		near, _ := talk(o, "201", "202")
		near.Hangup()
		o.Idle()
		call := o.Phone("201").Dial("600")
		o.Phone("203").Rings()
		o.Phone("205").Rings()
		answer(o, call, "201", "204").Hangup()
		forward(o, "202", "*21*204#")
		answer(o, o.Phone("201").Dial("202"), "201", "204").Hangup()
		o.Idle()

		reaches(fromOutside(o, customer, "202", softphone.WithHeader("P-Asserted-Identity", `"<b>Zé</b>" <sip:`+customer+`@127.0.0.1>`)), o.Phone("204"))
		o.Phone("202").ReceivesMessage("CHAMADA PERDIDA DE <b>Zé</b> " + customer + " (reencaminhada e não atendida)")
		contains(t, mails.next(o), "202@example.com", "text/plain", "Chamada perdida de <b>Zé</b> "+customer, "Motivo: reencaminhada e não atendida.")

		reaches(fromOutside(o, mobile, "203", softphone.WithHeader("Privacy", "id")), o.Phone("203"))
		o.Phone("203").ReceivesMessage("MISSED CALL (not answered)")
		letter := mails.next(o)
		contains(t, letter, "203@example.com", "Missed call from a withheld number")
		o.Await("both are posted", func() bool { return len(posts) >= 2 })
		first, second := <-posts, <-posts
		if contains(t, first, customer); strings.Contains(letter+second, mobile) || strings.Count(o.Run("records"), ",missed_call,") != 2 {
			t.Errorf("want two notices, and no withheld number:\n%s\n%s\n%s", letter, second, o.Run("records"))
		}
	}, "AGI")
}

func TestOneNoticeSaysWhyAPhoneDidNotTakeACall(t *testing.T) {
	inEveryMode(t, func(t *testing.T, mode office.Option) {
		o := open(t, mode, office.WithConsole())
		o.Change(func(s *telephony.Subscriber) { s.MissedCalls.Webhook = true }, "202")
		refuse := func(status softphone.Status) {
			call := o.Phone("201").Dial("202")
			o.Phone("202").Rings().Reject(status)
			call.Ends()
			o.Idle()
		}
		refuse(603)
		refuse(486)

		call := o.Phone("204").Dial("202")
		o.Phone("202").Rings().Redirect("203")
		answer(o, call, "204", "203").Hangup()
		o.Idle()
		call = o.Phone("205").Dial("202")
		o.Phone("202").Rings().Redirect("203")
		reaches(call, o.Phone("203"))
		o.Idle()

		o.Phone("202").Unregister()
		o.Phone("206").Dial("202").Ends()
		o.Idle()
		hasHistory(t, o, "202", "missed 201 declined", "missed 201 busy", "missed 204 diversion 203", "missed 205 diversion 203", "missed 206 unreachable")
		records := o.Run("records")
		contains(t, records, "from 201: busy", "from 205: forwarded and not answered", "from 206: phone unreachable")
		if strings.Count(records, ",missed_call,") != 3 {
			t.Errorf("want three notices:\n%s", records)
		}
	}, "AGI")
}
