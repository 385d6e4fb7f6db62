package mmi

// Config is a site's choice of codes.
type Config struct {
	// Codes moves functions from their default digits.
	Codes map[Function]string `koanf:"codes"`
	// RequireHash refuses a dialled code that lacks its last #. It is off by
	// default because many phones use # as their send key.
	RequireHash bool `koanf:"require_hash"`
	// StarSpelling also takes codes that are spelt without #, for phones whose # sends the call.
	StarSpelling bool `koanf:"star_spelling"`
}
