package scenarios

import (
	"net"
	"testing"
	"time"

	"telefonista/internal/settings/config"
	"telefonista/test/office"
)

func TestServicesByAGI(t *testing.T) {
	onlyOnAsterisk(t)
	o := open(t, office.ByAGI())
	forward(o, "202", "*67*203#")
	forward(o, "202", "*61*"+mobile+"#")
	call := o.Phone("201").Dial("202")
	o.Phone("202").Rings().Reject(486)
	answer(o, call, "201", "203").Showing("CHAMADA JÁ REENCAMINHADA", "Conceição").HasHeader("Diversion", "user-busy").Hangup()
	call = o.Phone("201").Dial("202")
	o.Phone("202").Rings().Ends()
	namesNobody(t, reaches(call, o.Trunk()).For(mobile).HasHeader("Diversion", "no-answer"), "201", "202")

	set(o, "204", "*34*12342#", "BARRAMENTO ATIVO")
	barred(o.Phone("204").Dial(foreign))
	call = o.Phone("201").Dial("204")
	o.Phone("204").Rings().Redirect(foreign)
	call.Refused(0, 0)
	a, _ := talk(o, "204", "205")
	a.StartTransfer(foreign).Settles().Hangup()
	o.Trunk().StaysQuiet()

	conceals(t, reaches(o.Phone("201").Dial("#31#206"), o.Phone("206")), "201", "Conceição")
	set(o, "206", "*32#", "FACILIDADE ACEITE")
	o.Phone("201").Dial("206").Refused(0, 21)
	for _, code := range []string{"*16*07*00#", "*17#", "*28#"} {
		set(o, "201", code, rejected)
	}

	o.Phone("201").Watches("dnd203")
	quiet(o, "203")
	o.Phone("203").ReceivesMessage("NÃO INCOMODAR")
	o.Phone("201").Sees("dnd203", true)
	answer(o, o.Phone("201").Dial("203").Shows("NÃO INCOMODAR").Key("*27#"), "201", "203").StaysUp()

	o.Lab().Server.Kill()
	reaches(o.Phone("204").Dial("206"), o.Phone("206"))
	o.Phone("205").Dial(foreign).Refused(0, 21)
}

func TestAGIServesOnlyListedAddresses(t *testing.T) {
	onlyOnAsterisk(t)
	o := open(t, office.ByAGI(), office.Settings("agi: {allow: [10.0.0.0/8]}"))
	c, err := config.Load(o.Lab().ConfigFile(), nil)
	if err != nil {
		t.Fatal(err)
	}
	conn, err := net.Dial("tcp", c.AGI.Listen)
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	_, _ = conn.Write([]byte("agi_channel: PJSIP/202-1\nagi_extension: *26#\nagi_arg_1: entry=phone\n\n")) // it may be closed already
	if err := conn.SetDeadline(time.Now().Add(10 * time.Second)); err != nil {
		t.Fatal(err)
	}
	if n, _ := conn.Read(make([]byte, 100)); n > 0 {
		t.Error("the server answered")
	}
	contains(t, o.Run("explain", "201", "202"), "Result: 202 rings")
}
