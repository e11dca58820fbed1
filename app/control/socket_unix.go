//go:build unix

package control

import (
	"context"
	"crypto/sha256"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"syscall"
)

// socketPath is inside the folder, unless that is too long for a socket's address.
// It depends on no environment variable, so that cron and a desktop agree on it.
func socketPath(home string) string {
	if path := filepath.Join(home, "keeper.sock"); len(path) <= 100 {
		return path
	}
	sum := sha256.Sum256([]byte(home))
	return fmt.Sprintf("/tmp/tokentray-%d/%x.sock", os.Geteuid(), sum[:12])
}

// Listen opens the keeper's socket. The caller holds the folder's lock, so any socket that is there is stale.
func Listen(home string) (net.Listener, error) {
	path := socketPath(home)
	if dir := filepath.Dir(path); dir != home {
		_ = os.Mkdir(dir, 0o700) // Whether it is ours is checked next.
		info, err := os.Lstat(dir)
		isOurs := err == nil && info.IsDir() && int(info.Sys().(*syscall.Stat_t).Uid) == os.Geteuid()
		if !isOurs {
			return nil, fmt.Errorf("%s is not this user's folder", dir)
		}
	}
	_ = os.Remove(path) // If it stays, Listen says so.
	l, err := net.ListenUnix("unix", &net.UnixAddr{Name: path, Net: "unix"})
	if err != nil {
		return nil, err
	}
	if err := os.Chmod(path, 0o600); err != nil {
		l.Close()
		return nil, err
	}
	return ownerListener{l}, nil
}

// ownerListener hangs up on other users, whatever the file modes allow.
type ownerListener struct{ *net.UnixListener }

func (l ownerListener) Accept() (net.Conn, error) {
	for {
		conn, err := l.AcceptUnix()
		if err != nil {
			return nil, err
		}
		if peerIsUs(conn) {
			return conn, nil
		}
		conn.Close()
	}
}

func dial(_ context.Context, home string) (net.Conn, error) {
	conn, err := net.DialUnix("unix", nil, &net.UnixAddr{Name: socketPath(home), Net: "unix"})
	if err != nil {
		return nil, err
	}
	if !peerIsUs(conn) {
		conn.Close()
		return nil, errImpostor()
	}
	return conn, nil
}

func peerIsUs(conn *net.UnixConn) (same bool) {
	raw, err := conn.SyscallConn()
	if err != nil {
		return false
	}
	err = raw.Control(func(fd uintptr) {
		uid, err := peerUID(int(fd))
		same = err == nil && int(uid) == os.Geteuid()
	})
	return err == nil && same
}
