package lab

import (
	"fmt"
	"os"

	"github.com/knadh/koanf/parsers/yaml"
	"github.com/knadh/koanf/providers/rawbytes"
	"github.com/knadh/koanf/v2"
)

const configPreamble = "# The lab writes this file at every start. TELEFONISTA_* variables override it.\n"

func (l *Lab) writeConfig() error {
	site := fmt.Sprintf("redis: {address: %q}\nprompts: {directory: %q}\nzone: Europe/Lisbon\n", l.ports.redis, l.path("prompts"))
	config := koanf.New(".")
	for _, layer := range append([]string{site, l.exchange.settings()}, l.options.Settings...) {
		if err := config.Load(rawbytes.Provider([]byte(layer)), yaml.Parser()); err != nil {
			return fmt.Errorf("the lab's settings: %w", err)
		}
	}
	text, err := config.Marshal(yaml.Parser())
	if err != nil {
		return err
	}
	return os.WriteFile(l.ConfigFile(), append([]byte(configPreamble), text...), 0o600)
}
