package config

import (
	"errors"
	"fmt"

	"go.yaml.in/yaml/v3"

	"telefonista/internal/settings/textfile"
)

// yamlAsText is a koanf parser that keeps every value as it was written. YAML's
// own typing would turn the code 03 into 3, and +351… into an integer.
type yamlAsText struct{}

func (yamlAsText) Marshal(map[string]any) ([]byte, error) { return nil, errors.ErrUnsupported }

func (yamlAsText) Unmarshal(data []byte) (map[string]any, error) {
	text, _, err := textfile.Decode(data)
	if err != nil {
		return nil, err
	}
	var document yaml.Node
	if err := yaml.Unmarshal([]byte(text), &document); err != nil {
		return nil, err
	}
	keepText(&document)
	var settings map[string]any
	if err := document.Decode(&settings); err != nil {
		return nil, fmt.Errorf("expected keys with values: %w", err)
	}
	return settings, nil
}

func keepText(node *yaml.Node) {
	if node.Kind == yaml.ScalarNode && node.Tag != "!!null" && node.Tag != "!!merge" {
		node.Tag = "!!str"
	}
	for _, child := range node.Content {
		keepText(child)
	}
}
