package storage

import (
	"encoding/json"
	"fmt"
)

// Decode returns nil for a field that is not there.
func Decode[T any](stored string) (value *T, err error) {
	if stored == "" {
		return nil, nil
	}
	if err := json.Unmarshal([]byte(stored), &value); err != nil {
		return nil, fmt.Errorf("the stored data is damaged: %w", err)
	}
	return value, nil
}

// Encode returns nothing for nil.
func Encode[T any](value *T) (string, error) {
	if value == nil {
		return "", nil
	}
	encoded, err := json.Marshal(value)
	return string(encoded), err
}
