package settings

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"os"
)

// TLSConfig reads the PEM files, and returns nil without TLS. Its errors name the key at fault.
func (c Redis) TLSConfig() (config *tls.Config, err error) {
	switch {
	case c.Certificate != "" && c.Key == "":
		return nil, errors.New("tls_certificate: needs tls_key")
	case c.Key != "" && c.Certificate == "":
		return nil, errors.New("tls_key: needs tls_certificate")
	case !c.TLS && c.CA != "":
		return nil, errors.New("tls_ca: needs tls: yes")
	case !c.TLS && c.Certificate != "":
		return nil, errors.New("tls_certificate: needs tls: yes")
	case !c.TLS:
		return nil, nil
	}
	config = &tls.Config{MinVersion: tls.VersionTLS12}
	if c.CA != "" {
		if config.RootCAs, err = readAuthorities(c.CA); err != nil {
			return nil, fmt.Errorf("tls_ca: %w", err)
		}
	}
	if c.Certificate != "" {
		pair, err := c.readKeyPair()
		if err != nil {
			return nil, err
		}
		config.Certificates = []tls.Certificate{pair}
	}
	return config, nil
}

func readAuthorities(file string) (*x509.CertPool, error) {
	data, err := os.ReadFile(file)
	if err != nil {
		return nil, err
	}
	pool := x509.NewCertPool()
	if !pool.AppendCertsFromPEM(data) {
		return nil, fmt.Errorf("%s has no certificate in PEM form", file)
	}
	return pool, nil
}

func (c Redis) readKeyPair() (pair tls.Certificate, err error) {
	certificate, err := os.ReadFile(c.Certificate)
	if err != nil {
		return pair, fmt.Errorf("tls_certificate: %w", err)
	}
	key, err := os.ReadFile(c.Key)
	if err != nil {
		return pair, fmt.Errorf("tls_key: %w", err)
	}
	if pair, err = tls.X509KeyPair(certificate, key); err != nil {
		return pair, fmt.Errorf("tls_certificate: %s and %s are not a certificate and its key: %w", c.Certificate, c.Key, err)
	}
	return pair, nil
}
