package scenarios

import (
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"telefonista/test/office"
)

// fusionSite is the lab's FreeSWITCH with FusionPBX's Lua scripts, tables and
// stock dialplan rows, on SQLite. Nothing of Telefonista is in it yet. Its tenant
// acme.example has the lab's phones, and other.example has a 299.
type fusionSite struct {
	labSwitch
	source string
}

const (
	acme     = "acme.example"
	acmeUUID = "00000000-0000-4000-8000-000000000001"
)

func fusionSource(t *testing.T) string {
	t.Helper()
	source := os.Getenv("FUSIONPBX")
	if source == "" {
		t.Skip("set FUSIONPBX to a folder with FusionPBX's source, none of which is in this project")
	}
	return source
}

// openFusion cannot run in parallel: only a variable of the environment can lead the scripts to their configuration.
func openFusion(t *testing.T) fusionSite {
	t.Helper()
	onlyOnFreeSWITCH(t)
	source, drive := fusionSource(t), t.TempDir()
	if _, err := exec.LookPath("sqlite3"); err != nil {
		t.Skip("there is no sqlite3")
	}
	for _, installed := range []string{"/etc/fusionpbx/config.conf", "/usr/local/etc/fusionpbx/config.conf"} {
		if _, err := os.Stat(installed); err == nil {
			t.Skip("FusionPBX is installed here, and its scripts would use that database")
		}
	}
	t.Setenv("SystemDrive", drive)
	s := fusionSite{labSwitch{office.Open(t, office.WithoutTelefonista(), office.Settings(fmt.Sprintf(`
		timers: {no_reply: 1s, announcement: 300ms, display: 1s}
		keypad: {require_hash: yes}
		freeswitch: {tenant: yes, domain: %[1]s, pbx_context: %[1]s}`, acme))), t}, source}
	configure(t, s.Office, "redis: {prefix: acme}\npublic_number: null") // without the lab's subscribers
	s.needs("mod_lua")
	s.needs("mod_hash")
	s.installScripts(filepath.Join(drive, "ProgramData", "fusionpbx"))
	s.sql(fusionSchema(t, source, "sqlite") + s.stockRows() + s.ownRows())

	// All but the SIP profile now comes from the database.
	own := s.read("freeswitch.xml")
	s.edit("freeswitch.xml", dialplanPart.FindString(own), `<section name="dialplan"/>`, directoryPart.FindString(own), `<section name="directory"/>`,
		`"office"`, `"`+acme+`"`, `"from-trunk"`, `"public"`, `<X-PRE-PROCESS cmd="include" data="conference.xml"/>`, "",
		`<load module="mod_sofia"/>`, `<load module="mod_hash"/><load module="mod_lua"/><load module="mod_sofia"/>`)
	s.addConfiguration(`<configuration name="lua.conf"><settings><param name="script-directory" value="$${script_dir}/?.lua"/>
		<param name="xml-handler-script" value="app.lua xml_handler"/><param name="xml-handler-bindings" value="configuration,dialplan,directory"/></settings></configuration>`)
	s.RestartPBX()
	for _, account := range s.Lab().Accounts() {
		s.Phone(account.User).Register()
	}
	s.Trunk().Register()
	return s
}

func (s fusionSite) installScripts(configuration string) {
	s.t.Helper()
	for _, err := range []error{
		os.CopyFS(s.file(""), os.DirFS(filepath.Join(s.source, "app/switch/resources/scripts"))),
		os.Remove(s.file("app/xml_handler/resources/scripts/configuration/sofia.conf.lua")),
		os.MkdirAll(configuration, 0o700), os.Mkdir(s.file("fusion-cache"), 0o700),
	} {
		if err != nil {
			s.t.Fatal(err)
		}
	}
	write(s.t, filepath.Join(configuration, "config.conf"), strings.ReplaceAll(`
		database.0.type = sqlite
		database.0.path = DIR
		database.0.name = fusionpbx.db
		database.1.type = sqlite
		database.1.path = DIR
		database.1.name = core.db
		switch.scripts.dir = DIR
		switch.sounds.dir = DIR
		switch.voicemail.dir = DIR
		temp.dir = DIR
		cache.method = file
		cache.location = DIR/fusion-cache`, "DIR", s.file("")))
}

func (s fusionSite) client() *exec.Cmd {
	return exec.CommandContext(s.t.Context(), "sqlite3", "-bail", "-cmd", ".timeout 5000", s.file("fusionpbx.db ")) // the scripts add this space
}

// sql runs statements, and flushes the cache.
func (s fusionSite) sql(statements string) string {
	s.t.Helper()
	rows := runSQL(s.t, s.client(), statements)
	cached, _ := filepath.Glob(s.file("fusion-cache/*")) // the pattern is sound
	for _, name := range cached {
		if err := os.Remove(name); err != nil {
			s.t.Fatal(err)
		}
	}
	return rows
}

func runSQL(t *testing.T, client *exec.Cmd, statements string) string {
	t.Helper()
	client.Stdin = strings.NewReader(statements)
	out, err := client.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", client.Path, err, out)
	}
	return strings.TrimSpace(string(out))
}

var schemaLine = regexp.MustCompile(`(?m)^\s*\$apps\[\$x\]\['db'\]\[\$y\](?:\['fields'\]\[\$z\])?(\S+) = ["']([^"']+)["']`)

// fusionSchema makes the tables that FusionPBX's applications declare, for sqlite or pgsql.
func fusionSchema(t *testing.T, source, dialect string) string {
	t.Helper()
	files, _ := filepath.Glob(filepath.Join(source, "*", "*", "app_config.php")) // the pattern is sound
	tables := map[string]map[string]string{}
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		var table, column string
		for _, line := range schemaLine.FindAllStringSubmatch(string(text), -1) {
			switch key, value := line[1], line[2]; key {
			case "['table']['name']", "['table']['name']['text']":
				table, tables[value] = value, map[string]string{}
			case "['name']", "['name']['text']":
				column = value
			case "['type']", "['type']['" + dialect + "']":
				tables[table][column] = value
			case "['key']['type']":
				if value == "primary" && column == strings.TrimSuffix(strings.TrimPrefix(table, "v_"), "s")+"_uuid" {
					tables[table][column] += " PRIMARY KEY"
				}
			}
		}
	}
	var schema strings.Builder
	for table, columns := range tables {
		var definitions []string
		for _, column := range slices.Sorted(maps.Keys(columns)) {
			definitions = append(definitions, fmt.Sprintf("%q %s", column, columns[column]))
		}
		fmt.Fprintf(&schema, "CREATE TABLE %s (%s);\n", table, strings.Join(definitions, ", "))
	}
	return "BEGIN;" + schema.String() + "COMMIT;"
}

func dialplanRow(context string, order int, xml string) string {
	return fmt.Sprintf("INSERT INTO v_dialplans (dialplan_context, dialplan_order, dialplan_enabled, dialplan_xml) VALUES ('%s', %d, true, '%s');\n",
		context, order, strings.ReplaceAll(xml, "'", "''"))
}

var (
	stockExtension = regexp.MustCompile(`(?s)<extension [^>]*context="([^"]*)"[^>]*order="0*(\d+)".*</extension>`)
	disabled       = regexp.MustCompile(`^<extension [^>]*enabled="false"`)
	disabledAction = regexp.MustCompile(`<(anti-)?action [^>]*enabled="false"[^>]*/>`)
)

// stockRows does what FusionPBX's installer does with the dialplan that comes with it.
func (s fusionSite) stockRows() (rows string) {
	s.t.Helper()
	files, _ := filepath.Glob(filepath.Join(s.source, "app/dialplans/resources/switch/conf/dialplan/*.xml")) // the pattern is sound
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			s.t.Fatal(err)
		}
		if row := stockExtension.FindStringSubmatch(string(text)); row != nil && !disabled.MatchString(row[0]) {
			order, _ := strconv.Atoi(row[2]) // it is digits
			rows += dialplanRow(strings.ReplaceAll(row[1], "${domain_name}", acme), order, disabledAction.ReplaceAllString(row[0], ""))
		}
	}
	return rows
}

// ownRows are what the administrator has added: domains, extensions, and a route out and in.
// Only an extension's own variables lead outside, and give its number there.
func (s fusionSite) ownRows() string {
	rows := `INSERT INTO v_domains (domain_uuid, domain_name, domain_enabled) VALUES ('` + acmeUUID + `', '` + acme + `', true), ('other', 'other.example', true);`
	extension := func(domainUUID, user, name, context string) {
		rows += fmt.Sprintf(`INSERT INTO v_extensions (extension_uuid, domain_uuid, extension, password, effective_caller_id_number, effective_caller_id_name,
			outbound_caller_id_number, toll_allow, user_context, enabled) VALUES ('uuid-%[2]s', '%[1]s', '%[2]s', '%[3]s', '%[2]s', '%[4]s', '210000%[2]s', 'outside', '%[5]s', true);`,
			domainUUID, user, s.Lab().SIPPassword(), name, context)
	}
	for _, account := range s.Lab().Accounts() {
		extension(acmeUUID, account.User, account.Name, acme)
	}
	extension(acmeUUID, "trunk", "", "public")
	extension("other", "299", "", "other.example")
	return rows + dialplanRow(acme, 100, `<extension name="outbound">
		<condition field="${user_exists} ${toll_allow} ${domain_uuid}" expression="^false outside `+acmeUUID+`$"/>
		<condition field="destination_number" expression="^(112|\d{9,})$">
			<action application="export" data="call_direction=outbound"/>
			<action application="set" data="hangup_after_bridge=true"/>
			<action application="set" data="effective_caller_id_number=${outbound_caller_id_number}"/>
			<action application="bridge" data="{sip_cid_type=pid}sofia/lab/sip:$1@${regex(${sofia_contact(lab/trunk@`+acme+`)}|^[^@]*@([^,]*)|%1)}"/>
		</condition></extension>`) + dialplanRow("public", 100, `<extension name="inbound">
		<condition field="destination_number" expression="^210000(\d{3})$">
			<action application="multiunset" data="user_name toll_allow effective_caller_id_number"/>
			<action application="export" data="call_direction=inbound" inline="true"/>
			<action application="set" data="domain_uuid=`+acmeUUID+`" inline="true"/>
			<action application="set" data="domain_name=`+acme+`" inline="true"/>
			<action application="transfer" data="$1 XML `+acme+`"/>
		</condition></extension>`)
}

// install takes the steps of docs/fusionpbx.md.
func (s fusionSite) install() {
	s.t.Helper()
	s.sql(s.Run("dialplan", "fusionpbx"))
	contains(s.t, s.Run("import", "--from-pbx"), "6 added")
	s.Start(s.Lab().Server)
}
