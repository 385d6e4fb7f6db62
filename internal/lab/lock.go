package lab

import (
	"context"
	"errors"
	"io"
	"os"
	"syscall"
	"time"

	"telefonista/internal/telephony"
)

var errLocked = errors.New("locked by another process")

// tryLock holds a file's lock until the result is closed or this process dies.
func tryLock(path string) (io.Closer, error) {
	f, err := os.OpenFile(path, os.O_CREATE|os.O_RDWR, 0o600)
	if err != nil {
		return nil, err
	}
	if err := syscall.Flock(int(f.Fd()), syscall.LOCK_EX|syscall.LOCK_NB); err != nil {
		f.Close()
		if errors.Is(err, syscall.EWOULDBLOCK) {
			return nil, errLocked
		}
		return nil, err
	}
	return f, nil
}

// Lock waits for a file's lock, and holds it until the result is closed or this process dies.
func Lock(ctx context.Context, path string) (io.Closer, error) {
	for {
		if lock, err := tryLock(path); !errors.Is(err, errLocked) {
			return lock, err
		}
		if !telephony.Wait(ctx, 100*time.Millisecond) {
			return nil, ctx.Err()
		}
	}
}
