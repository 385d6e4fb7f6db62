// Package dialplan writes the dialplan that a site installs in its PBX. It
// sends calls to the server, and keeps the phones working without it.
// The package is the server's own, and no part of the offered API.
package dialplan

import (
	"embed"
	"fmt"
	"hash/crc32"
	"regexp"
	"strings"
	"text/template"

	"telefonista/internal/settings"
	"telefonista/internal/settings/config"
	"telefonista/internal/settings/printout"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/numbering"
)

//go:embed *.tmpl
var files embed.FS

var templates = template.Must(template.New("").Funcs(template.FuncMap{"literal": regexp.QuoteMeta, "sql": quoteSQL}).ParseFS(files, "*.tmpl"))

// Render writes one of the texts for a configuration.
func Render(c *config.Config, kind printout.Kind) (printout.Printout, error) {
	return renderers[kind](plan{Site: c.Site, Fallback: c.Fallback, Asterisk: c.Asterisk, AGI: c.AGI.Listen, FreeSWITCH: c.FreeSWITCH})
}

var renderers = map[printout.Kind]func(plan) (printout.Printout, error){
	printout.Asterisk:          plan.ForAsterisk,
	printout.FreePBX:           plan.ForFreePBX,
	printout.ARIUser:           plan.ARIUser,
	printout.AMIUser:           plan.AMIUser,
	printout.ApplicationMap:    plan.ApplicationMap,
	printout.FreeSWITCH:        plan.ForFreeSWITCH,
	printout.ConferenceProfile: plan.ConferenceProfile,
	printout.FusionPBX:         plan.ForFusionPBX,
	printout.FusionPBXRemoval:  plan.FusionPBXRemoval,
}

// plan is what a dialplan is made from. Most of its methods are for the templates.
type plan struct {
	Site       *telephony.Site
	Fallback   settings.Fallback
	Asterisk   settings.Asterisk
	FreeSWITCH settings.FreeSWITCH
	// AGI is where the server listens for FastAGI.
	AGI string
}

// Emergency maps each spelling to the number that it means.
func (p plan) Emergency() map[string]numbering.Number {
	numbers := map[string]numbering.Number{}
	for _, spelling := range p.Site.Plan.EmergencySpellings() {
		numbers[spelling] = p.Site.Plan.Canonical(spelling)
	}
	return numbers
}

// Allowed matches the numbers that pass without a server.
func (p plan) Allowed() (string, error) { return p.Fallback.Allowed(p.Site) }

const stampMark = "STAMP"

func (p plan) render(name string) (printout.Printout, error) {
	var text strings.Builder
	err := templates.ExecuteTemplate(&text, name, p)
	stamp := fmt.Sprintf("v%08x", crc32.ChecksumIEEE([]byte(text.String())))
	return printout.Printout{Text: strings.ReplaceAll(text.String(), stampMark, stamp), Stamp: stamp}, err
}
