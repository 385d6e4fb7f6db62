package scenarios

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"telefonista/esl"
	"telefonista/test/office"
)

// labSwitch is the lab's FreeSWITCH, whose files a test edits.
type labSwitch struct {
	*office.Office
	t *testing.T
}

func openSwitch(t *testing.T, options ...office.Option) labSwitch {
	t.Helper()
	onlyOnFreeSWITCH(t)
	return labSwitch{open(t, options...), t}
}

func (s labSwitch) file(name string) string { return filepath.Join(s.Lab().Dir(), "freeswitch", name) }

func (s labSwitch) read(name string) string {
	s.t.Helper()
	text, err := os.ReadFile(s.file(name))
	if err != nil {
		s.t.Fatal(err)
	}
	return string(text)
}

// edit replaces pairs of texts, and returns a function that undoes it.
func (s labSwitch) edit(name string, pairs ...string) (undo func()) {
	s.t.Helper()
	before := s.read(name)
	write(s.t, s.file(name), strings.NewReplacer(pairs...).Replace(before))
	return func() { write(s.t, s.file(name), before) }
}

func (s labSwitch) api(line string) string {
	s.t.Helper()
	c := settingsOf(s.t, s.Office).FreeSWITCH
	c.Address = s.Lab().ControlAddress().String()
	reply, err := esl.Ask(s.t.Context(), c, line)
	if err != nil {
		s.t.Fatalf("%s: %v", line, err)
	}
	return reply
}

// addConfiguration adds a module's configuration to freeswitch.xml.
func (s labSwitch) addConfiguration(xml string) {
	const section = `<section name="configuration">`
	s.edit("freeswitch.xml", section, section+xml)
}

func (s labSwitch) needs(module string) {
	s.t.Helper()
	if _, err := os.Stat(filepath.Join(s.api("global_getvar mod_dir"), module+".so")); err != nil {
		s.t.Skip("this FreeSWITCH lacks " + module)
	}
}

func TestDoctorFindsAWrongDomainOrProfile(t *testing.T) {
	s := openSwitch(t)
	report := s.Run("doctor")
	contains(t, report, "ok      Domain", "ok      SIP profile", "ok      FreeSWITCH's version", "ok      Subscribers\n", "ok      Dialplan", "ok      Server")
	omits(t, report, "skipped")

	configure(t, s.Office, "freeswitch: {domain: localhost, profile: internal}")
	contains(t, s.RunFails("doctor"), "FAULT   Domain\n        FreeSWITCH has no domain localhost", "They are registered in office.",
		"FAULT   SIP profile\n        FreeSWITCH runs no profile internal", "your phones register, of lab.")

	// Both exist, but the phones use neither. The Event Socket's port is the lab's own, and free for UDP.
	s.edit("freeswitch.xml", `<section name="directory">`, `<section name="directory"><domain name="localhost"/>`,
		`<profile name="lab">`, `<profile name="internal"><settings><param name="sip-ip" value="127.0.0.1"/><param name="rtp-ip" value="127.0.0.1"/>
			<param name="sip-port" value="`+strconv.Itoa(int(s.Lab().ControlAddress().Port()))+`"/><param name="bind-params" value="transport=udp"/></settings></profile>
			<profile name="lab">`)
	s.RestartPBX()
	contains(t, s.RunFails("doctor"), "FAULT   Domain\n        No phone is registered in localhost", "ok      SIP profile")
	configure(t, s.Office, "freeswitch: {domain: office}")
	contains(t, s.RunFails("doctor"), "ok      Domain", "No phone of office is registered on internal. Set freeswitch.profile to where they are: lab.")

	configure(t, s.Office, "freeswitch: {profile: lab}")
	s.Run("doctor")
	s.edit("freeswitch.xml", `"dialplan" value="XML"`, `"dialplan" value="asterisk,XML"`)
	s.api("sofia profile lab rescan reloadxml")
	contains(t, s.RunFails("doctor"), "The profile lab asks the dialplan asterisk,XML")
}

func TestDoctorFindsAnImportOfNobody(t *testing.T) {
	s := openSwitch(t)
	configure(t, s.Office, "redis: {prefix: fresh}\nnumbering: {extension_digits: 2}")
	const tooLong = "none of its accounts (trunk, 201, 202, 203, 204, 205, 206) has an internal number. Raise numbering.extension_digits"
	contains(t, s.RunFails("import", "--from-pbx"), "nobody to import", tooLong)
	contains(t, s.RunFails("doctor"), "FAULT   Subscribers\n        There are none", tooLong)

	configure(t, s.Office, "numbering: null\nfreeswitch: {domain: localhost}")
	const noUser = "it lists no user in the domain localhost. Correct freeswitch.domain"
	contains(t, s.RunFails("import", "--from-pbx"), noUser)
	contains(t, s.RunFails("doctor"), noUser)

	configure(t, s.Office, "freeswitch: {domain: office}")
	contains(t, s.RunFails("doctor"), "There are none, so nobody has services or barring. Run `telefonista import --from-pbx`")
	contains(t, s.Run("import", "--from-pbx"), "6 added")
	s.RestartServer()
	contains(t, s.Run("doctor"), "ok      Subscribers\n")
}

func TestDoctorFindsAnOldFreeSWITCH(t *testing.T) {
	s := openSwitch(t)
	tell := func(version string) {
		configure(t, s.Office, "freeswitch: {address: "+rewriting(s.Office, "version short", "echo "+version)+"}")
	}
	tell("1.10.9")
	contains(t, s.RunFails("doctor"), "FAULT   FreeSWITCH's version\n        1.10.9 sends texts", "Upgrade to 1.10.10")
	tell("1.10.10-release")
	contains(t, s.Run("doctor"), "ok      FreeSWITCH's version")
	tell("unknown")
	contains(t, s.Run("doctor"), `"unknown" has no version number`)
}

// everyContext answers for any context that a call is in, as a careless database does.
const everyContext = `
local context = params and params:getHeader("Hunt-Context")
if context then
	XML_STRING = '<document type="freeswitch/xml"><section name="dialplan"><context name="' .. context .. '"/></section></document>'
end`

func TestDoctorFindsADialplanThatIsNotUsed(t *testing.T) {
	s := openSwitch(t)
	const section = `<section name="dialplan">`
	undo := s.edit("freeswitch.xml", section, section+`<context name="telefonista-phones"/>`)
	s.api("reloadxml")
	s.Phone("201").Dial("202").Refused(0, 3)
	contains(t, s.RunFails("doctor"), "FAULT   Dialplan\n        FreeSWITCH uses another telefonista-phones than the one printed")
	undo()
	s.api("reloadxml")
	contains(t, s.Run("doctor"), "ok      Dialplan")

	configure(t, s.Office, "freeswitch: {tenant: yes}")
	contains(t, s.RunFails("doctor"), "It is not installed", "FreeSWITCH has no heartbeat from it", "set user_context to telefonista-phones@office")
	configure(t, s.Office, "freeswitch: {tenant: no}")

	s.needs("mod_lua")
	write(t, s.file("handler.lua"), everyContext)
	s.addConfiguration(`<configuration name="lua.conf"><settings>
		<param name="xml-handler-script" value="handler.lua"/><param name="xml-handler-bindings" value="dialplan"/></settings></configuration>`)
	s.api("load mod_lua")
	s.Phone("201").Dial("202").Refused(0, 3)
	contains(t, s.RunFails("doctor"), "FAULT   Dialplan\n        FreeSWITCH has it, but a call to telefonista-phones meets another")
	s.edit("handler.lua", "if context then", `if context and not context:find("^telefonista%-") and context ~= "office" then`)
	contains(t, s.Run("doctor"), "ok      Dialplan")
	reaches(s.Phone("201").Dial("202"), s.Phone("202"))
}

func TestDoctorFindsClashesBehindCatchAlls(t *testing.T) {
	s := openSwitch(t, office.Dialplan(
		`<extension name="log" continue="true"><condition field="destination_number" expression="^(.*)$"/></extension>`,
		`<extension name="any-code" continue="true"><condition field="destination_number" expression="^[*#]"/></extension>`,
		`<extension name="listen"><condition field="destination_number" expression="^\*0(.*)$"/></extension>`,
		`<extension name="follow-me"><condition expression="^\*21$" field="${destination_number}"/></extension>`,
		`<extension name="agent"><condition field="destination_number"><expression><![CDATA[^\*(26|79)$]]></expression></condition></extension>`,
		`<extension name="door"><condition regex="any"><regex field="destination_number" expression="^\*36#$"/></condition></extension>`,
		`<extension name="lot"><condition field="destination_number" expression="^(?!6000)60\d\d$"/></extension>`,
		`<extension name="perl"><condition field="destination_number" expression="^\*(?=99)"/></extension>`))
	contains(t, s.RunFails("doctor"), "FAULT   Codes\n        Telefonista takes *01 *03 *21 *26 *36# from the PBX. Set keypad.require_hash")
	configure(t, s.Office, "keypad: {require_hash: yes}")
	contains(t, s.RunFails("doctor"), "Telefonista takes *36# from the PBX. Move ours with keypad.codes.")
	s.edit("freeswitch.xml", `\*36#`, `\*96#`)
	s.api("reloadxml")
	contains(t, s.Run("doctor"), "note    Codes\n        We cannot read the patterns ^\\*(?=99).")
}

// Field case 24, where FreeSWITCH gives us no say.
func TestDoctorNamesKeysThatTransferPastBarring(t *testing.T) {
	s := openSwitch(t, extension("601", "bind_meta_app 7 a s transfer::"+premium+" XML office", "bridge user/202@office"),
		office.Subscribers("number,barring_fixed\n201,3\n202,"))
	barred(s.Phone("201").Dial(premium))
	call := s.Phone("201").Dial("601")
	answer(s.Office, call, "201", "202")
	call.Key("*7")
	s.Trunk().Rings().For(premium)
	contains(t, s.Run("doctor"), "binds keys in a call: 7 a s transfer::"+premium, "takes no barring of ours")
}
