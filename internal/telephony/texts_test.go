package telephony

import (
	"strings"
	"testing"
)

func TestDeliveryTo(t *testing.T) {
	const all, noUpdate, noMessage = "INVITE, UPDATE, MESSAGE", "INVITE,MESSAGE", "INVITE, UPDATE"
	display, message, both := Delivery{Display: true}, Delivery{Message: true}, Delivery{Display: true, Message: true}
	for _, tc := range []struct {
		phone             Terminal
		ringing, answered Delivery
	}{
		{Terminal{"Yealink SIP-T46S 66.86.0.15", all}, display, display},
		{Terminal{"SNOM785/10.1", noUpdate}, display, message},
		{Terminal{"baresip v1.0.0 (x86_64/linux)", noUpdate}, message, message},
		{Terminal{"Linphonec/5.1.65", noMessage}, message, message},
		{Terminal{"Acme", all}, both, both},
		{Terminal{"Acme", noUpdate}, both, message},
		{Terminal{"Acme", noMessage}, display, display},
		{Terminal{"Acme", "INVITE"}, display, display},
		{Terminal{}, both, both},
	} {
		ringing, answered := defaultTexts().DeliveryTo(tc.phone, false), defaultTexts().DeliveryTo(tc.phone, true)
		if ringing != tc.ringing || answered != tc.answered {
			t.Errorf("%+v gets %+v and then %+v, want %+v and %+v", tc.phone, ringing, answered, tc.ringing, tc.answered)
		}
	}
}

func TestBadTextSettings(t *testing.T) {
	for key, texts := range map[string]Texts{
		"texts.spoken_to":  {SpokenTo: "all"},
		"texts.by_display": {SpokenTo: NoCallers, ByDisplay: []string{""}},
		"texts.by_message": {SpokenTo: NoCallers, ByMessage: []string{""}},
	} {
		if err := texts.check(); err == nil || !strings.HasPrefix(err.Error(), key) {
			t.Errorf("%+v: got %v, want an error about %s", texts, err, key)
		}
	}
}
