package scenarios

import (
	"debug/elf"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"telefonista/internal/settings/config"
	"telefonista/test/office"
)

func TestThePackagePassesACall(t *testing.T) {
	onlyOnAsterisk(t)
	root := t.TempDir()
	for _, command := range [][]string{{"make", "-C", "../..", "package"}, {"dpkg-deb", "-x", "../../dist/telefonista.deb", root}} {
		if out, err := exec.Command(command[0], command[1:]...).CombinedOutput(); err != nil {
			t.Fatalf("%q: %v\n%s", command, err, out)
		}
	}
	binary := filepath.Join(root, "usr/bin/telefonista")
	program, err := elf.Open(binary)
	if err != nil {
		t.Fatal(err)
	}
	defer program.Close()
	if libraries, _ := program.ImportedLibraries(); len(libraries) > 0 {
		t.Errorf("the binary needs %q", libraries)
	}
	if _, err := config.Load(filepath.Join(root, "etc/telefonista/telefonista.yaml"), nil); err != nil {
		t.Error(err)
	}
	if _, err := os.Stat(filepath.Join(root, "usr/share/man/man1/telefonista-import.1.gz")); err != nil {
		t.Error(err)
	}

	o := open(t, office.WithBinary(binary))
	forward(o, "202", "*21*203#")
	answer(o, o.Phone("201").Dial("202"), "201", "203")
}
