package redisstate_test

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/redis/go-redis/v9"

	"telefonista/internal/settings"
	"telefonista/redisstate"
)

// selfSigned writes a certificate for loopback, which is its own authority.
func selfSigned(t *testing.T, name string) (certificateFile, keyFile string) {
	t.Helper()
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		t.Fatal(err)
	}
	template := &x509.Certificate{
		Subject: pkix.Name{CommonName: name}, IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)},
		NotBefore: time.Now().Add(-time.Hour), NotAfter: time.Now().Add(time.Hour), IsCA: true, BasicConstraintsValid: true,
	}
	certificate, signErr := x509.CreateCertificate(rand.Reader, template, template, key.Public(), key)
	private, keyErr := x509.MarshalPKCS8PrivateKey(key)
	certificateFile, keyFile = filepath.Join(t.TempDir(), name+".pem"), filepath.Join(t.TempDir(), name+".key")
	err = errors.Join(signErr, keyErr,
		os.WriteFile(certificateFile, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate}), 0o600),
		os.WriteFile(keyFile, pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: private}), 0o600))
	if err != nil {
		t.Fatal(err)
	}
	return certificateFile, keyFile
}

// needsEach checks that the settings reach Redis, and that none of the changes does.
func needsEach(t *testing.T, config settings.Redis, changes map[string]func(*settings.Redis)) {
	t.Helper()
	if err := errors.Join(config.Check(), connect(t, config).Ready(t.Context())); err != nil {
		t.Fatal(err)
	}
	for name, change := range changes {
		changed := config
		change(&changed)
		if err := connect(t, changed).Ready(t.Context()); err == nil {
			t.Errorf("%s: Redis was reached", name)
		} else {
			t.Logf("%s: %v", name, err)
		}
	}
}

func TestSentinelPassword(t *testing.T) {
	t.Parallel()
	master := startNode(t, "requirepass for-the-master")
	for username, users := range map[string]string{
		"":        "requirepass for-the-sentinel",
		"watcher": "user default off\nuser watcher on >for-the-sentinel allchannels +@all",
	} {
		config := startNode(t, "sentinel monitor office "+master.words()+" 1", "sentinel auth-pass office for-the-master", users).config()
		config.Sentinel, config.Password = "office", "for-the-master"
		config.SentinelUsername, config.SentinelPassword = username, "for-the-sentinel"
		needsEach(t, config, map[string]func(*settings.Redis){
			"no Sentinel password":  func(c *settings.Redis) { c.SentinelPassword = "" },
			"the master's password": func(c *settings.Redis) { c.SentinelPassword = c.Password },
			"another user":          func(c *settings.Redis) { c.SentinelUsername = "other" },
		})
	}
}

func TestTLSWithOwnAuthorityAndClientCertificate(t *testing.T) {
	t.Parallel()
	server, serverKey := selfSigned(t, "redis")
	client, clientKey := selfSigned(t, "telefonista")
	n := startNode(t, fmt.Sprintf("tls-cert-file %q\ntls-key-file %q\ntls-ca-cert-file %q", server, serverKey, client))
	// The lab has reserved this port, and only a cluster would use it.
	if err := n.client.ConfigSet(t.Context(), "tls-port", fmt.Sprint(n.ControlAddress().Port())).Err(); err != nil {
		t.Fatal(err)
	}
	config := n.config()
	config.Address, config.TLS, config.CA, config.Certificate, config.Key = n.ControlAddress().String(), true, server, client, clientKey
	needsEach(t, config, map[string]func(*settings.Redis){
		"no authority":        func(c *settings.Redis) { c.CA = "" },
		"another authority":   func(c *settings.Redis) { c.CA = client },
		"no certificate":      func(c *settings.Redis) { c.Certificate, c.Key = "", "" },
		"another certificate": func(c *settings.Redis) { c.Certificate, c.Key = server, serverKey },
		"a file that is gone, at a port without TLS": func(c *settings.Redis) { c.CA, c.Address = server+".gone", n.RedisAddress().String() },
	})
}

func TestBadCredentialsNameTheirKey(t *testing.T) {
	certificate, key := selfSigned(t, "one")
	_, otherKey := selfSigned(t, "other")
	for want, change := range map[string]func(*settings.Redis){
		"sentinel_password: needs sentinel_master":   func(c *settings.Redis) { c.SentinelPassword = "x" },
		"sentinel_username: needs sentinel_password": func(c *settings.Redis) { c.Sentinel, c.SentinelUsername = "office", "x" },
		"tls_ca: needs tls":                          func(c *settings.Redis) { c.TLS, c.CA = false, certificate },
		"tls_certificate: needs tls:":                func(c *settings.Redis) { c.TLS, c.Certificate, c.Key = false, certificate, key },
		"tls_certificate: needs tls_key":             func(c *settings.Redis) { c.Certificate = certificate },
		"tls_key: needs tls_certificate":             func(c *settings.Redis) { c.Key = key },
		"tls_ca: open ":                              func(c *settings.Redis) { c.CA = certificate + ".gone" },
		"tls_certificate: open ":                     func(c *settings.Redis) { c.Certificate, c.Key = certificate+".gone", key },
		"tls_key: open ":                             func(c *settings.Redis) { c.Certificate, c.Key = certificate, key+".gone" },
		"has no certificate in PEM form":             func(c *settings.Redis) { c.CA = key },
		"are not a certificate and its key":          func(c *settings.Redis) { c.Certificate, c.Key = certificate, otherKey },
	} {
		config := settings.DefaultRedis()
		config.TLS = true
		change(&config)
		if err := config.Check(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error = %v, want %s", err, want)
		}
	}
}

func TestVersion(t *testing.T) {
	everywhere(t, func(t *testing.T, store *redisstate.Store, _ *redis.Client) {
		if version, err := store.Version(t.Context()); !regexp.MustCompile(`^\d+\.\d+\.\d+$`).MatchString(version) {
			t.Errorf("version %q, error %v", version, err)
		}
	})
}
