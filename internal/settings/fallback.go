package settings

import (
	"fmt"

	"telefonista/internal/telephony"
	"telefonista/internal/telephony/numbering"
)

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

// Allowed returns a regular expression for the numbers that pass.
func (f Fallback) Allowed(site *telephony.Site) (string, error) {
	barred, err := numbering.ParseClasses(f.Barred)
	return site.Plan.Allowing(barred), err
}
