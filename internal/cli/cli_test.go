package cli

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"telefonista/internal/lab"
	"telefonista/internal/settings/roster"
)

func run(t *testing.T, args ...string) (string, error) {
	t.Helper()
	var out strings.Builder
	root := Root()
	root.SetArgs(args)
	root.SetOut(&out)
	root.SetErr(&out)
	err := root.ExecuteContext(t.Context())
	return out.String(), err
}

func TestMistakesAreErrors(t *testing.T) {
	for line, want := range map[string]string{
		"tokn": "unknown command", "token lst": "unknown command", "account remove ana": "unknown command", "prompts play": "unknown command",
		"dialplan asterix": "unknown command", "completion csh": "unknown command", "help tokn": "unknown command", "help token lst": "unknown command",
		"restore": "telefonista restore FILE", "import": "telefonista import FILE", "explain 201": "telefonista explain FROM TO",
		"token create": "telefonista token create NAME", "import --dryrun x": "--dry-run",
	} {
		if _, err := run(t, strings.Fields(line)...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", line, err, want)
		}
	}
}

func TestImportHelpNamesTheColumns(t *testing.T) {
	help, err := run(t, "help", "import")
	for _, column := range roster.Columns() {
		if err != nil || !strings.Contains(help, column) {
			t.Fatalf("no %s in %s (error %v)", column, help, err)
		}
	}
}

func TestCommandsOnAStore(t *testing.T) {
	l, err := lab.StartRedis(t.Context(), t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { l.Close() })
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"t.yaml": "redis: {address: '" + l.RedisAddress().String() + "'}\napi: {listen: ':8480'}",
		"a.csv":  "number,name\n201,Ana", "b.csv": "ramal,nome,pin,email\n201,Inês,7391,i@example.org", "backup": "old",
	} {
		if err := os.WriteFile(name, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	for _, step := range []struct{ line, want string }{
		{"import a.csv", "1 added"},
		{"import --dry-run b.csv", "ignored: email\nchange 201 Inês\n  name: \"Ana\" -> \"Inês\"\n  pin: \"\" -> \"****\"\n0 added, 1 changed"},
		{"export out.csv", ""},
		{"import out.csv", "0 changed, 1 unchanged"},
		{"backup backup", ""},
		{"account set ana --role subscriber --subscriber 201", ""},
		{"account list", "ana subscriber 201\n"},
	} {
		if out, err := run(t, strings.Fields(step.line+" --config t.yaml")...); err != nil || !strings.Contains(out, step.want) {
			t.Errorf("%s: got %q and %v, want %q", step.line, out, err, step.want)
		}
	}
	saved, _ := os.ReadFile("backup")
	if info, err := os.Stat("backup"); err != nil || info.Mode() != private || !strings.Contains(string(saved), "Ana") {
		t.Errorf("the backup is %v, with %q (error %v)", info, saved, err)
	}
	for line, want := range map[string]string{"token create x --role subscriber --subscriber 299": "no subscriber has", "export out.xlsx": "an export is CSV"} {
		if _, err := run(t, strings.Fields(line+" --config t.yaml")...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", line, err, want)
		}
	}
}

func TestAFailedWriteKeepsTheOldFile(t *testing.T) {
	dir := t.TempDir()
	name, failure := filepath.Join(dir, "backup"), errors.New("the store has gone")
	if err := os.WriteFile(name, []byte("good"), private); err != nil {
		t.Fatal(err)
	}
	err := replaceFile(name, private, func(w io.Writer) error {
		_, err := w.Write(make([]byte, 1<<16))
		return errors.Join(err, failure)
	})
	kept, _ := os.ReadFile(name)
	if files, _ := os.ReadDir(dir); !errors.Is(err, failure) || string(kept) != "good" || len(files) != 1 {
		t.Errorf("error %v, %d bytes kept, files %v", err, len(kept), files)
	}
}
