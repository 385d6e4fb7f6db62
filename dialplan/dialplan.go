// Package dialplan writes the dialplan that a site installs in its PBX. It
// sends calls to the server, and keeps the phones working without it.
package dialplan

import (
	"embed"
	"fmt"
	"hash/crc32"
	"regexp"
	"strings"
	"text/template"

	"telefonista/ari"
	"telefonista/esl"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/numbering"
)

//go:embed *.tmpl
var files embed.FS

var templates = template.Must(template.New("").Funcs(template.FuncMap{"literal": regexp.QuoteMeta, "sql": quoteSQL}).ParseFS(files, "*.tmpl"))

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

// Plan is what a dialplan is made from. Most of its methods are for the templates.
type Plan struct {
	Site       *telephony.Site
	Fallback   Fallback
	Asterisk   ari.Config
	FreeSWITCH esl.Config
	// AGI is where the server listens for FastAGI.
	AGI string
}

// Emergency maps each spelling to the number that it means.
func (p Plan) Emergency() map[string]numbering.Number {
	numbers := map[string]numbering.Number{}
	for _, spelling := range p.Site.Plan.EmergencySpellings() {
		numbers[spelling] = p.Site.Plan.Canonical(spelling)
	}
	return numbers
}

// Allowed matches the numbers that pass without a server.
func (p Plan) Allowed() (string, error) {
	barred, err := numbering.ParseClasses(p.Fallback.Barred)
	return p.Site.Plan.Allowing(barred), err
}

// Dialplan is the text to install.
type Dialplan struct {
	Text string
	// Stamp is a word in it that changes with it, by which an installed one can be checked.
	Stamp string
}

const stampMark = "STAMP"

func (p Plan) render(name string) (Dialplan, error) {
	var text strings.Builder
	err := templates.ExecuteTemplate(&text, name, p)
	stamp := fmt.Sprintf("v%08x", crc32.ChecksumIEEE([]byte(text.String())))
	return Dialplan{strings.ReplaceAll(text.String(), stampMark, stamp), stamp}, err
}
