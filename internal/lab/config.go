package lab

import (
	"fmt"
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
	site += fmt.Sprintf("api: {listen: %q}\nlab: {sip: %q, password: %q, accounts: [%s]}\n",
		l.ports.api, l.localSIP(), l.state.SIPPassword, strings.Join(append(phones[:min(len(phones), mostPhones)], Trunk), ", "))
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
		switch i := indexOf(base, pair[0].Value); {
		case pair[1].ShortTag() == "!!null":
			if i >= 0 {
				base.Content = slices.Delete(base.Content, i, i+2)
			}
		case i >= 0:
			merge(base.Content[i+1], pair[1])
		default:
			base.Content = append(base.Content, pair...)
		}
	}
}

// indexOf returns where a mapping has a key, which its value follows, or -1.
func indexOf(mapping *yaml.Node, key string) int {
	for i := 0; i < len(mapping.Content); i += 2 {
		if mapping.Content[i].Value == key {
			return i
		}
	}
	return -1
}

// Configure adds settings, which the server reads when it next starts.
func (l *Lab) Configure(settings string) error {
	l.options.Settings = append(l.options.Settings, settings)
	return l.writeConfig()
}
