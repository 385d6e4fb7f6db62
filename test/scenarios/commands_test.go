package scenarios

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func writeFile(t *testing.T, name, content string) string {
	t.Helper()
	name = filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return name
}

func TestExplain(t *testing.T) {
	o := open(t)
	forward(o, "202", "*21*203#")
	forward(o, "203", "*67*"+foreign+"#")
	set(o, "203", "*34*12342#", "BARRAMENTO ATIVO")
	contains(t, o.Run("explain", "201", "202"),
		"1. 202 diverts the call to 203 (unconditional). [diversion]",
		"Result: 203 rings.",
		"If 203 is busy: the call is refused with cause 21 and CHAMADA NÃO ESTABELECIDA. [user-barring]",
	)
	contains(t, o.RunFails("explain", customer, "*27#202"), "no subscriber")
}

func TestImportIsAllOrNothingAndKeepsSettings(t *testing.T) {
	o := open(t)
	forward(o, "202", "*21*203#")
	bad := writeFile(t, "bad.csv", "number,barring_fixed\n202,2\n203,two\n")
	contains(t, o.RunFails("import", bad), "row 3, column barring_fixed")
	if strings.Contains(o.Run("explain", "203", foreign)+o.Run("explain", "202", foreign), "refused") {
		t.Error("part of a bad file was imported")
	}

	contains(t, o.Run("import", writeFile(t, "good.csv", "number,barring_fixed\n202,2\n207,\n")), "1 added, 1 changed")
	barred(o.Phone("202").Dial(foreign))
	set(o, "202", "*#21#", "R. ATIVO *203*")
	set(o, "202", "*34*12341#", "BARRAMENTO ATIVO")
	contains(t, o.Run("import", writeFile(t, "export.csv", o.Run("export"))), "0 added, 0 changed, 7 unchanged")
}
