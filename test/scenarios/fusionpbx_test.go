package scenarios

import (
	"testing"
)

// ownCallsWork makes the calls that FusionPBX's own rows serve.
func (s fusionSite) ownCallsWork() {
	s.t.Helper()
	near, _ := talk(s.Office, "201", "202")
	near.Hangup()
	outside := s.Phone("201").Dial(mobile)
	s.Trunk().Rings().For(mobile).ShowsNumber("210000201").Answer().Hears("201")
	outside.Hangup()
	reaches(s.Phone("201").Dial("112"), s.Trunk()).For("112")
	reaches(fromOutside(s.Office, customer, "210000202"), s.Phone("202")).ShowsNumber(customer)
	s.Phone("201").Dial("*9196").Hears("201").Hangup() // its echo test
	s.Idle()
}

func TestFusionPBX(t *testing.T) {
	s := openFusion(t)
	o := s.Office
	s.ownCallsWork()
	const tables = "SELECT * FROM v_dialplans; SELECT * FROM v_conference_profiles; SELECT * FROM v_conference_profile_params; SELECT * FROM v_extensions;"
	before := s.sql(tables)

	s.install()
	s.ownCallsWork()
	quiet(o, "202")
	undisturbed(o.Phone("201").Dial("202"))
	fromOutside(o, customer, "210000202").Refused(486, 17)
	set(o, "202", "#26#", "FACILIDADE DESATIVADA")

	forward(o, "203", "*21*204#")
	reaches(o.Phone("201").Dial("203"), o.Phone("204")).Showing("CHAMADA JÁ REENCAMINHADA")
	forward(o, "203", "*21*"+mobile+"#")
	call := fromOutside(o, customer, "210000203")
	o.Trunk().Rings().For(mobile).HasHeader("Diversion", "unconditional").Answer()
	call.IsAnswered().Hangup()
	forward(o, "205", "*61*"+mobile+"#")
	call = o.Phone("201").Dial("205")
	o.Phone("205").Rings()
	reaches(call, o.Trunk()).For(mobile)
	o.Idle()

	a, _ := talk(o, "201", "202")
	consult(o, a, "204")
	a.Key("*71#").Shows(threeParty).Hears("202", "204")
	o.HangUpAll()
	near, far := talk(o, "201", "202")
	far.Transfer("204")
	answer(o, near, "201", "204").Hangup()

	o.Run("import", writeFile(t, "barring.csv", "number,barring_fixed\n206,1"))
	barred(o.Phone("206").Dial(mobile))
	reaches(o.Phone("206").Dial("112"), o.Trunk())
	o.Phone("206").Dial(mobile+"%20XML%20"+acme).Refused(0, 28)

	o.Idle()
	o.Lab().Server.Stop()
	s.ownCallsWork()
	o.Phone("201").Dial(foreign).Refused(0, 21)

	s.sql(o.Run("dialplan", "fusionpbx", "--remove"))
	if s.sql(tables) != before {
		t.Error("the removal has not left the tables as they were")
	}
	s.ownCallsWork()
	reaches(o.Phone("201").Dial(foreign), o.Trunk())
}

func TestContactsOnFusionPBX(t *testing.T) {
	s := openFusion(t)
	s.install()
	dialsContacts(s.Office, markedContacts...)
}

func TestFusionPBXWithEveryCallCarried(t *testing.T) {
	s := openFusion(t)
	configure(t, s.Office, "carry: always")
	s.install()
	s.ownCallsWork()
}

func TestDoctorAndImportOnFusionPBX(t *testing.T) {
	s := openFusion(t)
	o := s.Office
	const notInstalled = "FAULT   Dialplan\n        It is not installed. Run the output of `telefonista dialplan fusionpbx` in its database"
	contains(t, o.RunFails("doctor"), notInstalled, "There is no conference profile", "FAULT   Subscribers\n")

	// A file, which FreeSWITCH shows but no call would meet.
	configure(t, o, "freeswitch: {tenant: no}")
	write(t, s.file("dialplan.xml"), o.Run("dialplan", "freeswitch"))
	s.edit("freeswitch.xml", `<section name="dialplan"/>`, "<section name=\"dialplan\">\n<X-PRE-PROCESS cmd=\"include\" data=\"dialplan.xml\"/>\n</section>")
	s.api("reloadxml")
	contains(t, s.api("xml_locate dialplan context name telefonista-phones"), "sched_transfer")
	contains(t, o.RunFails("doctor"), "FreeSWITCH reads no file of ours. Set freeswitch.tenant to yes")
	contains(t, o.RunFails("dialplan", "fusionpbx"), "`freeswitch.tenant: yes`")
	configure(t, o, "freeswitch: {tenant: yes}")

	s.sql(`UPDATE v_extensions SET effective_caller_id_name = 'D''Ávila & Filhos 100%' WHERE extension = '206';
		INSERT INTO v_extensions (domain_uuid, extension, enabled) VALUES ('` + acmeUUID + `', '207', false);`)
	s.install()
	contains(t, o.Run("export"), "Conceição", "D'Ávila & Filhos 100%")
	report := o.Run("doctor")
	contains(t, report, "ok      Dialplan", "ok      Domain", "ok      SIP profile", "ok      Codes", "ok      Subscribers' phones", "ok      Other extensions")
	omits(t, report, "skipped")

	configure(t, o, "keypad: {require_hash: no}")
	contains(t, o.RunFails("doctor"), "Telefonista takes *01 *03 *21 *22 from")
	configure(t, o, "keypad: {require_hash: yes}\nfallback: {barred: [mobile]}")
	const stale = "It was made from other settings"
	contains(t, o.RunFails("doctor"), stale)
	runSQL(t, s.client(), o.Run("dialplan", "fusionpbx"))
	contains(t, o.RunFails("doctor"), stale, "flush its cache")
	s.sql("")
	o.Run("doctor")

	s.sql(`UPDATE v_dialplans SET dialplan_enabled = false WHERE dialplan_name = 'telefonista-entry';
		UPDATE v_extensions SET user_context = 'elsewhere' WHERE extension = '202';`)
	contains(t, o.RunFails("doctor"), "does not begin with the row telefonista-entry", "Account 202: set user_context to "+acme)
	configure(t, o, "freeswitch: {domain: acme.invalid}")
	contains(t, o.RunFails("doctor"), "FreeSWITCH has no domain acme.invalid")
	contains(t, o.RunFails("import", "--from-pbx"), "it lists no user in the domain acme.invalid")
	s.sql("DROP TABLE v_extensions;")
	contains(t, o.RunFails("doctor"), "FusionPBX's Lua scripts failed")
}
