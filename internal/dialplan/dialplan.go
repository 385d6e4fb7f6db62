// Package dialplan writes the dialplan that a site installs in its PBX. It
// sends calls to the server, and keeps the phones working without it.
package dialplan

import (
	"embed"
	"fmt"
	"regexp"
	"text/template"

	"telefonista/internal/features"
	"telefonista/internal/numbering"
)

//go:embed *.tmpl
var files embed.FS

var templates = template.Must(template.New("").Funcs(template.FuncMap{"literal": regexp.QuoteMeta}).ParseFS(files, "*.tmpl"))

// Fallback says which outside calls pass while no server is attached, and so
// nobody's barring is known.
type Fallback struct {
	Barred []string `koanf:"barred"`
}

// DefaultFallback bars the calls that can cost most.
func DefaultFallback() Fallback {
	return Fallback{Barred: []string{"international", "premium", "audiotext"}}
}

// Check names the key at fault.
func (f Fallback) Check() error {
	if _, err := numbering.ParseClasses(f.Barred); err != nil {
		return fmt.Errorf("barred: %w", err)
	}
	return nil
}

// plan is what every PBX's dialplan is made of.
type plan struct {
	// Emergency maps each spelling to the number that it means.
	Emergency map[string]numbering.Number
	// Allowed matches the numbers that pass without a server.
	Allowed string
}

func newPlan(site *features.Site, fallback Fallback) (plan, error) {
	barred, err := numbering.ParseClasses(fallback.Barred)
	p := plan{Emergency: map[string]numbering.Number{}, Allowed: site.Plan.Allowing(barred)}
	for _, spelling := range site.Plan.EmergencySpellings() {
		p.Emergency[spelling] = site.Plan.Canonical(spelling)
	}
	return p, err
}

// entry is a way in, with the context that takes its calls while no server does.
type entry struct{ Name, Otherwise string }

// Entry is for the templates.
func (plan) Entry(name, otherwise string) entry { return entry{name, otherwise} }
