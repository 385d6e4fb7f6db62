package esl

import (
	"testing"

	"telefonista/esl/internal/socket"
	"telefonista/internal/settings"
)

func TestATenantTakesOnlyItsOwnDomainsKeys(t *testing.T) {
	for host, want := range map[string]int{"ours.example": 1, "theirs.example": 0} {
		f := New(settings.FreeSWITCH{Domain: "ours.example", Tenant: true, FeatureKeys: true}, nil, "").(*pbx)
		f.keyRequested(socket.ParseEvent("user: 201\nhost: " + host))
		if got := len(f.keyRequests); got != want {
			t.Errorf("%s: %d requests, want %d", host, got, want)
		}
	}
}

func TestADeviceIsKnownByItsAddressAlone(t *testing.T) {
	for _, contact := range []string{
		`"sip:202@192.0.2.2" <sip:201@192.0.2.1:5062;fs_nat=yes>`,
		"sofia/internal/sip:201@192.0.2.1:5062;transport=udp;fs_path=sip%3A201%40198.51.100.1",
	} {
		if got := deviceAddress(contact); got != "sip:201@192.0.2.1:5062" {
			t.Errorf("%s: got %s", contact, got)
		}
	}
}
