package scenarios

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"telefonista/test/office"
)

// Field case 17.
func TestRingGroupSkipsAMemberWithDND(t *testing.T) {
	o := open(t)
	quiet(o, "203")
	forward(o, "204", "*21*206#")
	call := o.Phone("201").Dial("600")
	first, second := o.Phone("204").Rings(), o.Phone("205").Rings()
	call.KeepsRinging()
	second.Answer().Hears("201")
	first.Ends()
	o.Phone("203").StaysQuiet()
	o.Phone("206").StaysQuiet()
}

// With field case 18.
func TestLamps(t *testing.T) {
	o := open(t)
	desk := o.Phone("201").Watches("dnd202").Watches("fwd202").Sees("dnd202", false)
	set(o, "202", "dnd202", active)
	desk.Sees("dnd202", true)
	set(o, "203", "dnd202", rejected)
	set(o, "202", "fwd202", rejected) // nothing is stored
	forward(o, "202", "*21*203#")
	desk.Sees("fwd202", true)
	set(o, "201", "fwd202", "FACILIDADE DESATIVADA")
	desk.Sees("fwd202", false)

	o.Idle()
	o.RestartPBX()
	o.Phone("204").Register().Watches("dnd202").Sees("dnd202", true)
	o.Phone("204").Dial("202").Shows("NÃO INCOMODAR").Refused(486, 17)
	set(o, "202", "#26#", "FACILIDADE DESATIVADA")
	o.Phone("204").Sees("dnd202", false)
}

// With field case 19.
func TestBlockList(t *testing.T) {
	o := open(t)
	set(o, "202", "*32#", rejected)
	reaches(fromOutside(o, "+351"+mobile, "202"), o.Phone("202"))
	set(o, "202", "*32#", "FACILIDADE ACEITE")
	fromOutside(o, mobile, "202").Refused(0, 21)
	reaches(fromOutside(o, customer, "202"), o.Phone("202"))
	set(o, "202", "#32*00351"+mobile+"#", "FACILIDADE DESATIVADA")
	reaches(fromOutside(o, mobile, "202"), o.Phone("202"))
}

func TestSchedulesInACall(t *testing.T) {
	o := open(t, office.Subscribers(`
		number,dnd_schedule,forward_schedule,forward_schedule_to
		201,,,
		202,mon-sun,,
		203,,00:00-24:00,204
		204,outside mon-sun; holidays,,`))
	o.Phone("201").Dial("202").Shows("NÃO INCOMODAR").Refused(486, 17)
	reaches(o.Phone("201").Dial("203"), o.Phone("204")).Showing("CHAMADA JÁ REENCAMINHADA")
}

func write(t testing.TB, name, text string) string {
	t.Helper()
	if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return name
}

// Field case 20.
func TestSpreadsheetFileWithLeadingZeros(t *testing.T) {
	file := "\ufeffExtension;Name\r\n0201;Conceição\r\n202;=1+1"
	o := open(t, office.Subscribers(file))
	reaches(o.Phone("202").Dial("0201"), o.Phone("0201")).Showing("=1+1")
	exported := o.Run("export")
	if contains(t, exported, "\n0201,Conceição,", "\n202,'=1+1,"); strings.Count(exported, "\n") != 3 {
		t.Errorf("want each row once:\n%s", exported)
	}
	contains(t, o.Run("import", write(t, filepath.Join(t.TempDir(), "again.csv"), exported)), "0 added, 0 changed, 2 unchanged")
}
