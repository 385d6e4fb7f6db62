package admin

import (
	"testing"
	"time"
)

// HurryKeepAlive holds for the streams that a test opens afterwards.
func HurryKeepAlive(t *testing.T) {
	usual := keepAliveInterval
	keepAliveInterval = time.Millisecond
	t.Cleanup(func() { keepAliveInterval = usual })
}
