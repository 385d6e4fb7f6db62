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

func TestSloppyXMLKeepsWhatWasRead(t *testing.T) {
	for _, text := range []string{`<a x="1"/></b></c>`, `<a x="1">&nbsp; & <b y=2></a>`, `<?xml version="1.0" encoding="ISO-8859-1"?><a x="1"><`} {
		if !parseXML(text).has("a", "x", "1") {
			t.Errorf("nothing was read of %s", text)
		}
	}
}
