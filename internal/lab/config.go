package lab

import (
	"fmt"
	"net/netip"
	"os"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

const configPreamble = "# The lab writes this file at every start. TELEFONISTA_* variables override it.\n"

func (l *Lab) writeConfig() error {
	site := fmt.Sprintf("redis: {address: %q}\nprompts: {directory: %q}\nzone: Europe/Lisbon\npublic_number: 210000200\n", l.ports.redis, l.path("prompts"))
	var phones []string
	for _, account := range l.Accounts() {
		phones = append(phones, account.User)
	}
	sip := l.ports.sip
	if sip.Addr().IsUnspecified() {
		sip = netip.AddrPortFrom(loopback, sip.Port())
	}
	site += fmt.Sprintf("api: {listen: %q}\nlab: {sip: %q, password: %q, accounts: [%s]}\n",
		l.ports.api, sip, l.state.SIPPassword, strings.Join(append(phones[:min(len(phones), mostPhones)], Trunk), ", "))
	settings := &yaml.Node{Kind: yaml.MappingNode}
	for _, layer := range append([]string{site, l.exchange.settings()}, l.options.Settings...) {
		var document yaml.Node
		if err := yaml.Unmarshal([]byte(layer), &document); err != nil {
			return fmt.Errorf("the lab's settings: %w", err)
		}
		for _, root := range document.Content {
			merge(settings, root)
		}
	}
	text, err := yaml.Marshal(settings)
	if err != nil {
		return err
	}
	return os.WriteFile(l.ConfigFile(), append([]byte(configPreamble), text...), 0o600)
}

// merge lays one YAML value over another. It works on nodes so that scalars
// stay as written: decoding would make 0 of the prefix 00.
func merge(base, over *yaml.Node) {
	if base.Kind != yaml.MappingNode || over.Kind != yaml.MappingNode {
		*base = *over
		return
	}
	for pair := range slices.Chunk(over.Content, 2) {
		if existing := valueOf(base, pair[0].Value); existing != nil {
			merge(existing, pair[1])
		} else {
			base.Content = append(base.Content, pair...)
		}
	}
}

func valueOf(mapping *yaml.Node, key string) *yaml.Node {
	for pair := range slices.Chunk(mapping.Content, 2) {
		if pair[0].Value == key {
			return pair[1]
		}
	}
	return nil
}

// Configure adds settings, which the server reads when it next starts.
func (l *Lab) Configure(settings string) error {
	l.options.Settings = append(l.options.Settings, settings)
	return l.writeConfig()
}
