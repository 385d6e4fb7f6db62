package lab

import (
	"bytes"
	"context"
	"embed"
	"fmt"
	"path/filepath"
	"strings"
	"text/template"
	"unicode"

	"telefonista/internal/settings"
)

// The server's user of ARI and AMI, and the lab's own of ARI.
const (
	serverUser   = "telefonista"
	observerUser = "lab"
)

//go:embed asterisk/*.conf
var asteriskFiles embed.FS

var asteriskTemplates = template.Must(template.New("").Funcs(template.FuncMap{
	"escape":     strings.NewReplacer(";", `\;`).Replace,
	"callerName": callerName,
}).ParseFS(asteriskFiles, "asterisk/*.conf"))

// unusedAsteriskFiles are written empty, since Asterisk complains of each that is missing.
var unusedAsteriskFiles = []string{
	"acl.conf", "ccss.conf", "cel.conf", "chan_websocket.conf",
	"pjproject.conf", "queuerules.conf", "stasis.conf", "udptl.conf", "websocket_client.conf",
}

type asterisk struct{ lab *Lab }

func (a asterisk) settings() string {
	by := settings.ByARI
	if a.lab.options.AGI {
		by = settings.ByAGI
	}
	return fmt.Sprintf("carry: when_needed\ndefaults: {call_waiting: no, call_notices: yes, messages: yes}\ntexts: {once: yes}\nasterisk: {interface: %s, url: %q, ami_address: %q, user: %s, password: %q, pbx_context: office}\nagi: {listen: %q}",
		by, a.url(), a.lab.ports.ami, serverUser, a.lab.state.ControlPassword, a.lab.ports.agi)
}

func (a asterisk) url() string { return "http://" + a.lab.ports.control.String() }

func (a asterisk) prepare(ctx context.Context) (launch, error) {
	l := a.lab
	program, err := obtain(ctx, l.options.Log, "asterisk", "usr/sbin/asterisk")
	if err != nil {
		return launch{}, err
	}
	site := l.asteriskSite()
	if site.Modules, site.Data, err = asteriskFolders(program.prefix); err != nil {
		return launch{}, err
	}
	files, err := a.files(ctx, site)
	if err != nil {
		return launch{}, err
	}
	if err := writeFiles(site.Dir, files); err != nil {
		return launch{}, err
	}
	return launch{
		name:  "asterisk",
		argv:  program.command("-f", "-n", "-C", filepath.Join(site.Dir, "etc", "asterisk.conf")),
		dir:   site.Dir,
		ready: "Asterisk Ready.",
	}, nil
}

// asteriskFolders finds the modules and the data, wherever this build keeps them.
func asteriskFolders(prefix string) (modules, data string, err error) {
	modules, err = findOne(prefix, "lib*/asterisk/modules", "lib/*/asterisk/modules")
	if err != nil {
		return "", "", err
	}
	api, err := findOne(prefix, "share/asterisk/rest-api", "../var/lib/asterisk/rest-api", "var/lib/asterisk/rest-api")
	return modules, filepath.Dir(api), err
}

// files returns all that Asterisk reads, by path. The part that attaches it to
// the server comes from the same commands that users run.
func (a asterisk) files(ctx context.Context, site asteriskSite) (map[string][]byte, error) {
	files := map[string][]byte{"moh/melody.wav": melody(), "cdr-csv/.keep": nil}
	for _, name := range unusedAsteriskFiles {
		files["etc/"+name] = nil
	}
	for _, t := range asteriskTemplates.Templates() {
		if filepath.Ext(t.Name()) != ".conf" {
			continue // a part of another
		}
		var text bytes.Buffer
		if err := t.Execute(&text, site); err != nil {
			return nil, err
		}
		files["etc/"+t.Name()] = text.Bytes()
	}
	for name, text := range a.lab.options.Files {
		files["etc/"+name] = []byte(text)
	}
	files["etc/extensions.conf"] = append(files["etc/extensions.conf"], strings.Join(a.lab.options.Dialplan, "\n")+"\n"...)
	if !site.Installed {
		return files, nil
	}
	kind := "asterisk"
	if a.lab.options.FreePBX {
		kind = "freepbx"
	}
	return files, a.lab.generate(ctx, files, map[string][]string{
		"etc/extensions_telefonista.conf": {"dialplan", kind},
		"etc/ari_telefonista.conf":        {"dialplan", kind, "--ari"},
		"etc/manager_telefonista.conf":    {"dialplan", kind, "--ami"},
		"etc/features_telefonista.conf":   {"dialplan", kind, "--features"},
	})
}

// callerName drops what would end a quoted name, or its line, in pjsip.conf.
func callerName(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || strings.ContainsRune(`"\<>`, r) {
			return -1
		}
		return r
	}, name)
}
