package telephony

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Texts says how texts reach the phones.
type Texts struct {
	// Once chooses between the display and a MESSAGE for each phone of a
	// subscriber who has Messages. Without it such a phone gets both.
	Once bool `koanf:"once"`
	// ByDisplay and ByMessage are parts of User-Agent headers: of the phones that
	// show the connected party's name throughout a call, and of those that do not.
	ByDisplay []string `koanf:"by_display"`
	ByMessage []string `koanf:"by_message"`
	// SpokenTo is the callers who also hear that their call is diverted or waits.
	SpokenTo Audience `koanf:"spoken_to"`
}

// Audience is a set of callers.
type Audience string

// The audiences.
const (
	NoCallers Audience = "nobody"
	// Outsiders are all who are not subscribers, and so are sent no text.
	Outsiders  Audience = "outsiders"
	AllCallers Audience = "everyone"
)

func defaultTexts() Texts {
	return Texts{ByDisplay: []string{"Yealink", "snom"}, ByMessage: []string{"baresip", "Linphone", "Grandstream"}, SpokenTo: NoCallers}
}

func (t Texts) check() error {
	switch {
	case t.SpokenTo != NoCallers && t.SpokenTo != Outsiders && t.SpokenTo != AllCallers:
		return fmt.Errorf("texts.spoken_to: %q is not %s, %s or %s", t.SpokenTo, NoCallers, Outsiders, AllCallers)
	case slices.Contains(t.ByDisplay, ""):
		return errors.New("texts.by_display: an empty name would match every phone")
	case slices.Contains(t.ByMessage, ""):
		return errors.New("texts.by_message: an empty name would match every phone")
	default:
		return nil
	}
}

// SpeaksTo tells whether an attempt's caller is to hear that it is diverted or waits.
func (t Texts) SpeaksTo(a Attempt) bool {
	listens := a.Basic != Fax && !a.ViaGroup
	return listens && (t.SpokenTo == AllCallers || t.SpokenTo == Outsiders && !a.Caller.Subscriber)
}

// Terminal is what a phone says of itself in a call. Either header may be missing.
type Terminal struct{ UserAgent, Allow string }

func (t Terminal) isAmong(makes []string) bool {
	agent := strings.ToLower(t.UserAgent)
	return slices.ContainsFunc(makes, func(name string) bool { return strings.Contains(agent, strings.ToLower(name)) })
}

// lacks is false without an Allow header, whose absence says nothing (RFC 3261, 20.5).
func (t Terminal) lacks(method string) bool {
	return t.Allow != "" && !strings.Contains(t.Allow, method)
}

// Delivery is the ways by which a text goes to a phone.
type Delivery struct {
	// Display is the connected party's name, and Message a SIP MESSAGE.
	Display, Message bool
}

// DeliveryTo chooses the way that a phone shows. One that may show either gets both.
func (t Texts) DeliveryTo(phone Terminal, answered bool) Delivery {
	switch {
	case phone.isAmong(t.ByMessage): // some take a MESSAGE without saying so
		return Delivery{Message: true}
	case phone.lacks("MESSAGE"):
		return Delivery{Display: true}
	case answered && phone.lacks("UPDATE"):
		return Delivery{Message: true}
	default:
		return Delivery{Display: true, Message: !phone.isAmong(t.ByDisplay)}
	}
}
