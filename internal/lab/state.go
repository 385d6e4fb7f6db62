package lab

import (
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"
)

const stateFile = "lab.json"

// state is what the lab itself remembers between starts.
type state struct {
	SIPPassword     string `json:"sip_password"`
	ControlPassword string `json:"control_password"`
	APIToken        string `json:"api_token,omitempty"`
	ConsolePassword string `json:"console_password,omitempty"`
	// Phones are the accounts of every subscriber imported so far, by name.
	Phones map[string]Account `json:"phones"`
}

func loadState(path string) (state, error) {
	s := state{
		SIPPassword:     strings.ToLower(rand.Text()[:12]), // Someone has to type it into a phone.
		ControlPassword: rand.Text(),
	}
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return s, nil
	} else if err != nil {
		return s, err
	}
	if err := json.Unmarshal(data, &s); err != nil {
		return s, fmt.Errorf("%s: %w", path, err)
	}
	return s, nil
}

func (s state) save(path string) error {
	data, err := json.MarshalIndent(s, "", "  ")
	if err != nil {
		return err
	}
	if err := os.WriteFile(path+".new", data, 0o600); err != nil {
		return err
	}
	return os.Rename(path+".new", path)
}
