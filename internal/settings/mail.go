package settings

import (
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/mail"
	"strconv"
)

// Mail says how e-mail is sent. It always goes by TLS.
type Mail struct {
	// Server is empty for no e-mail at all.
	Server string `koanf:"server"`
	// Implicit starts with TLS, as on port 465. Otherwise STARTTLS is required.
	Implicit bool   `koanf:"implicit_tls"`
	CA       string `koanf:"tls_ca"`
	Username string `koanf:"username"`
	Password string `koanf:"password"`
	From     string `koanf:"from"`
}

// Check names the key at fault.
func (c Mail) Check() error {
	if c == (Mail{}) {
		return nil
	}
	if _, _, err := c.HostPort(); err != nil {
		return fmt.Errorf("server: %q is not a host and port such as smtp.example.com:587", c.Server)
	} else if _, err := mail.ParseAddress(c.From); err != nil {
		return fmt.Errorf("from: %q is not an e-mail address", c.From)
	} else if (c.Username == "") != (c.Password == "") {
		return errors.New("password: a username and its password go together")
	}
	_, err := c.TLSConfig()
	return err
}

// HostPort takes Server apart.
func (c Mail) HostPort() (host string, port int, err error) {
	host, digits, err := net.SplitHostPort(c.Server)
	if err == nil {
		port, err = strconv.Atoi(digits)
	}
	return host, port, err
}

// TLSConfig trusts CA, or else the host's authorities.
func (c Mail) TLSConfig() (config *tls.Config, err error) {
	config = &tls.Config{MinVersion: tls.VersionTLS12}
	if config.ServerName, _, _ = c.HostPort(); c.CA != "" {
		if config.RootCAs, err = readAuthorities(c.CA); err != nil {
			return nil, fmt.Errorf("tls_ca: %w", err)
		}
	}
	return config, nil
}
