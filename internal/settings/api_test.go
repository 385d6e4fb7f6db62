package settings

import "testing"

func TestAPIListen(t *testing.T) {
	for listen, good := range map[string]bool{
		"": true, ":8480": true, "localhost:8480": true, "127.0.0.1:8480": true, "[::1]:8480": true,
		"8480": false, "localhost": false, ":": false, ":99999": false, "::1:8480": false, "pbx.example:8480": false,
	} {
		if err := (API{Listen: listen}).Check(); (err == nil) != good {
			t.Errorf("%q: %v", listen, err)
		}
	}
}
