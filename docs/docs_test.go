// Package docs checks that the manual keeps up with the product.
package docs

import (
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"telefonista/internal/settings/config"
	"telefonista/internal/settings/roster"
)

func read(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func keys(prefix string, section reflect.Type) (found []string) {
	for field := range section.Fields() {
		switch tag := field.Tag.Get("koanf"); {
		case tag == "" || tag == "-" || tag == "numbering":
		case tag == ",squash":
			found = append(found, keys(prefix, field.Type)...)
		case field.Type.Kind() == reflect.Struct:
			found = append(found, keys(prefix+tag+".", field.Type)...)
		default:
			found = append(found, prefix+tag)
		}
	}
	return found
}

func TestEverySettingIsDescribed(t *testing.T) {
	page := read(t, "configuration.md")
	for _, key := range keys("", reflect.TypeFor[config.Config]()) {
		if !strings.Contains(page, "`"+key) {
			t.Errorf("configuration.md lacks %s", key)
		}
	}
}

func TestEveryColumnIsDescribed(t *testing.T) {
	var header strings.Builder
	if err := roster.Write(&header, nil); err != nil {
		t.Fatal(err)
	}
	page := read(t, "subscribers.md")
	for column := range strings.SplitSeq(strings.TrimSpace(header.String()), ",") {
		if !strings.Contains(page, "`"+column+"`") {
			t.Errorf("subscribers.md lacks %s", column)
		}
	}
}

func TestEveryTestThatIsCitedExists(t *testing.T) {
	var sources strings.Builder
	err := filepath.WalkDir("..", func(name string, _ fs.DirEntry, err error) error {
		if strings.HasSuffix(name, "_test.go") {
			sources.WriteString(read(t, name))
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	cited := regexp.MustCompile("`((?:Test|Benchmark|Fuzz)\\w+)`")
	for _, match := range cited.FindAllStringSubmatch(read(t, "conformance.md")+read(t, "performance.md"), -1) {
		if !strings.Contains(sources.String(), "func "+match[1]+"(") {
			t.Errorf("there is no %s", match[1])
		}
	}
}
