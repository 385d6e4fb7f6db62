package esl

import (
	"strings"
	"testing"
)

func TestAnswered(t *testing.T) {
	for pattern, want := range map[string]string{
		`^(.*)$`:      "",
		`^\*\d+$`:     "",
		`^\*\d\d#$`:   "",
		`^\*0(.*)$`:   "*03",
		`^\*21`:       "*21",
		`^\*21#?$`:    "*21 *21#",
		`^\*2\d$`:     "*21",
		`^\*21(\d+)$`: "",
	} {
		context := parseXML(`<condition field="destination_number" expression="` + pattern + `"/><condition field="caller_id_number" expression="03"/>`)
		if got, _ := answered(context, []string{"*03", "*03#", "*21", "*21#"}); strings.Join(got, " ") != want {
			t.Errorf("%s answers %q, want %q", pattern, got, want)
		}
	}
}

func TestOnlyRecordingKeysGoUnreported(t *testing.T) {
	for _, key := range []struct {
		application, data string
		reported          bool
	}{
		{"bind_meta_app", "2 b s record_session::a.wav", false},
		{"bind_meta_app", "1 b s execute_extension::dx XML features", true},
		{"bind_meta_app", "7 a s transfer::1 b s record_session::", true},
		{"bind_digit_action", "local,*2,exec:record_session,a.wav,both", false},
		{"bind_digit_action", "local,*5,api:uuid_record,${uuid} mask a.wav,both,self", false},
		{"bind_digit_action", "local,*1,exec:execute_extension,dx XML features,api:uuid_record,", true},
	} {
		found := boundKeys(parseXML(`<action application="` + key.application + `" data="` + key.data + `"/>`))
		if (found != nil) != key.reported {
			t.Errorf("%s %s gives %q, want reported: %t", key.application, key.data, found, key.reported)
		}
	}
}

func TestSloppyXMLKeepsWhatWasRead(t *testing.T) {
	for _, text := range []string{`<a x="1"/></b></c>`, `<a x="1">&nbsp; & <b y=2></a>`, `<?xml version="1.0" encoding="ISO-8859-1"?><a x="1"><`} {
		if !parseXML(text).has("a", "x", "1") {
			t.Errorf("nothing was read of %s", text)
		}
	}
}
