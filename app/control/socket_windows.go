package control

import (
	"context"
	"crypto/sha256"
	"fmt"
	"net"
	"strings"

	"github.com/Microsoft/go-winio"
	"golang.org/x/sys/windows"

	"tokentray/app/store/disk"
)

// pipeOf returns the folder's pipe and the user who must own it.
func pipeOf(home string) (string, *windows.SID, error) {
	user, err := windows.GetCurrentProcessToken().GetTokenUser()
	if err != nil {
		return "", nil, err
	}
	sum := sha256.Sum256([]byte(user.User.Sid.String() + strings.ToLower(disk.WithoutLinks(home))))
	return fmt.Sprintf(`\\.\pipe\tokentray-%x`, sum[:12]), user.User.Sid, nil
}

// Listen opens the keeper's pipe, for this user alone. It fails if the name is taken.
func Listen(home string) (net.Listener, error) {
	name, user, err := pipeOf(home)
	if err != nil {
		return nil, err
	}
	listener, err := winio.ListenPipe(name, &winio.PipeConfig{
		SecurityDescriptor: fmt.Sprintf("O:%[1]sD:P(A;;GA;;;%[1]s)", user),
		InputBufferSize:    64 << 10,
		OutputBufferSize:   64 << 10,
	})
	if err == nil {
		spendPlaceholder(name)
	}
	return listener, err
}

// spendPlaceholder connects to the instance with which winio reserves the name. Windows lets nobody
// connect to that one; Wine does, and a client that got it would wait for ever.
func spendPlaceholder(name string) {
	const access = windows.GENERIC_READ | windows.GENERIC_WRITE
	pipe, err := windows.CreateFile(windows.StringToUTF16Ptr(name), access, 0, nil, windows.OPEN_EXISTING, 0, 0)
	if err == nil {
		_ = windows.CloseHandle(pipe) // Connecting was all that was needed.
	}
}

// dial checks the pipe's owner, because anyone can create a pipe of any name.
func dial(ctx context.Context, home string) (net.Conn, error) {
	name, user, err := pipeOf(home)
	if err != nil {
		return nil, err
	}
	conn, err := winio.DialPipeContext(ctx, name)
	if err != nil {
		return nil, err
	}
	if file, isFile := conn.(interface{ Fd() uintptr }); isFile && ownedBy(windows.Handle(file.Fd()), user) {
		return conn, nil
	}
	conn.Close()
	return nil, errImpostor()
}

func ownedBy(pipe windows.Handle, user *windows.SID) bool {
	descriptor, err := windows.GetSecurityInfo(pipe, windows.SE_KERNEL_OBJECT, windows.OWNER_SECURITY_INFORMATION)
	if err != nil {
		return false
	}
	owner, _, err := descriptor.Owner()
	return err == nil && owner != nil && owner.Equals(user)
}
