package ari

import (
	"net/url"
	"testing"
)

func TestContactsThatComeWithACall(t *testing.T) {
	for name, tc := range map[string]struct {
		list   string
		usable bool
	}{
		"the phone's":           {"PJSIP/202/sip:202@a&PJSIP/202/sip:202@b ", true},
		"none":                  {" ", false},
		"cut short":             {"PJSIP/202/sip:202@a&PJSIP/202/sip:20", false},
		"a longer name's":       {"PJSIP/2020/sip:2020@a ", false},
		"forged by its address": {"PJSIP/203/sip:x@a;&PJSIP/202/sip:203@a ", false},
	} {
		if got := readContacts("entry=phone&contacts=" + url.QueryEscape(tc.list)).areOf("202"); got != tc.usable {
			t.Errorf("%s: usable is %t", name, got)
		}
	}
}
