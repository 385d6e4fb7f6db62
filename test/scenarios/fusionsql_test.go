package scenarios

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"telefonista/dialplan"
	"telefonista/internal/settings/config"
	"telefonista/internal/settings/printout"
)

// postgres starts a database of its own, which listens on a socket in its folder only.
func postgres(t *testing.T) (client func() *exec.Cmd) {
	t.Helper()
	programs, _ := filepath.Glob("/usr/lib/postgresql/*/bin/pg_ctl") // the pattern is sound
	if programs == nil {
		t.Skip("PostgreSQL is not installed")
	}
	dir, err := os.MkdirTemp("", "postgres-") // the test's own folder is closed to other users
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { os.RemoveAll(dir) })
	var as syscall.SysProcAttr
	if os.Getuid() == 0 { // as which PostgreSQL refuses to run
		const nobody = 65534
		if as.Credential = (&syscall.Credential{Uid: nobody, Gid: nobody}); os.Chown(dir, nobody, nobody) != nil {
			t.Skip("there is no user to run PostgreSQL as")
		}
	}
	command := func(name string, args ...string) *exec.Cmd {
		cmd := exec.CommandContext(context.WithoutCancel(t.Context()), filepath.Join(filepath.Dir(programs[0]), name), args...)
		cmd.Dir, cmd.SysProcAttr = dir, &as
		return cmd
	}
	runSQL(t, command("initdb", "--no-sync", "-U", "fusionpbx", "data"), "")
	runSQL(t, command("pg_ctl", "start", "-D", "data", "-l", "log", "-o", "-F -h '' -k "+dir), "")
	t.Cleanup(func() { runSQL(t, command("pg_ctl", "stop", "-D", "data", "-m", "immediate"), "") })
	return func() *exec.Cmd {
		return command("psql", "-XqtA", "-v", "ON_ERROR_STOP=1", "-h", dir, "-U", "fusionpbx", "postgres")
	}
}

func sqlite(t *testing.T) (client func() *exec.Cmd) {
	t.Helper()
	if _, err := exec.LookPath("sqlite3"); err != nil {
		t.Skip("there is no sqlite3")
	}
	file := filepath.Join(t.TempDir(), "fusionpbx.db")
	return func() *exec.Cmd { return exec.CommandContext(t.Context(), "sqlite3", "-bail", file) }
}

func TestFusionPBXDatabasesTakeTheSQL(t *testing.T) {
	t.Parallel()
	for dialect, start := range map[string]func(*testing.T) func() *exec.Cmd{"pgsql": postgres, "sqlite": sqlite} {
		t.Run(dialect, func(t *testing.T) {
			schema, client := fusionSchema(t, fusionSource(t), dialect), start(t)
			expect := func(statements, want string) {
				t.Helper()
				if got := runSQL(t, client(), statements); got != want {
					t.Errorf("got %q, want %q", got, want)
				}
			}
			printed := func(kind printout.Kind, domain string) string {
				c, err := config.Load(writeFile(t, "telefonista.yaml", "pbx: freeswitch\nfreeswitch: {tenant: yes, domain: "+domain+", pbx_context: "+domain+"}"), nil)
				if err != nil {
					t.Fatal(err)
				}
				result, err := dialplan.Render(c, kind)
				if err != nil {
					t.Fatal(err)
				}
				return result.Text
			}
			expect(schema+`INSERT INTO v_domains (domain_uuid, domain_name) VALUES ('`+acmeUUID+`', 'a.example'), ('00000000-0000-4000-8000-000000000002', 'b.example');`, "")

			contexts := printed(printout.FreeSWITCH, "a.example")
			rows := strconv.Itoa(strings.Count(contexts, "<context ") + 1)
			for _, domain := range []string{"a.example", "a.example", "b.example"} {
				expect(printed(printout.FusionPBX, domain), rows)
			}
			expect(printed(printout.FusionPBX, "unknown.example"), "0")
			// This one has quotes and backslashes.
			stored := runSQL(t, client(), "SELECT dialplan_xml FROM v_dialplans WHERE dialplan_context = 'telefonista-phones@a.example';")
			contains(t, stored, "'", `\z`)
			contains(t, contexts, stored)

			const left = "SELECT (SELECT count(*) FROM v_dialplans), (SELECT count(*) FROM v_conference_profiles), (SELECT count(*) FROM v_conference_profile_params);"
			expect(printed(printout.FusionPBXRemoval, "a.example"), "0")
			expect(left, rows+"|1|5")
			expect(printed(printout.FusionPBXRemoval, "b.example"), "0")
			expect(left, "0|0|0")
		})
	}
}
