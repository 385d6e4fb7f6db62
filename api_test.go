package telefonista_test

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// offered are the packages that programs outside the module can use.
var offered = []string{"telefonista", "telefonista/features", "telefonista/features/featurestest"}

// TestOfferedAPIHolds compares the API with testdata/api.txt, from which no line may ever go.
func TestOfferedAPIHolds(t *testing.T) {
	file, err := os.ReadFile("testdata/api.txt")
	if err != nil {
		t.Fatal(err)
	}
	promised := strings.Split(strings.TrimSpace(string(file)), "\n")
	present := declarations(t)
	for _, line := range promised {
		if !slices.Contains(present, line) {
			t.Errorf("this breaks programs that use: %s", line)
		}
	}
	for _, line := range present {
		if !slices.Contains(promised, line) {
			t.Errorf("if this is to work for ever, add it to testdata/api.txt:\n%s", line)
		}
	}
}

func declarations(t *testing.T) (lines []string) {
	compiled := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		file, err := exec.CommandContext(t.Context(), "go", "list", "-export", "-f", "{{.Export}}", path).Output()
		if err != nil {
			return nil, err
		}
		return os.Open(strings.TrimSpace(string(file)))
	})
	for _, path := range offered {
		pkg, err := compiled.Import(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range pkg.Scope().Names() {
			if object := pkg.Scope().Lookup(name); object.Exported() && name != "NewSite" {
				lines = append(lines, describe(object)...)
			}
		}
	}
	return lines
}

// describe gives a line for an object, and one for each of its exported fields and methods.
func describe(object types.Object) []string {
	short := (*types.Package).Name
	named, isDefined := object.Type().(*types.Named)
	if constant, isConstant := object.(*types.Const); isConstant {
		return []string{types.ObjectString(object, short) + " = " + constant.Val().String()}
	} else if _, isType := object.(*types.TypeName); !isType || !isDefined {
		return []string{types.ObjectString(object, short)}
	}
	name := types.TypeString(named, short)
	lines := []string{"type " + name + " struct"}
	if fields, isStruct := named.Underlying().(*types.Struct); isStruct {
		for field := range fields.Fields() {
			if field.Exported() {
				lines = append(lines, fmt.Sprintf("field %s.%s %s", name, field.Name(), types.TypeString(field.Type(), short)))
			}
		}
	} else {
		lines[0] = types.ObjectString(object, short)
	}
	if types.Comparable(named) {
		lines = append(lines, "type "+name+" is comparable")
	}
	for method := range named.Methods() {
		if method.Exported() {
			lines = append(lines, types.ObjectString(method, short))
		}
	}
	return lines
}
