package disk

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"unsafe"

	"golang.org/x/sys/windows"
)

// ownerOnly admits this user alone, and inherits nothing from the folder.
func ownerOnly() (string, error) {
	user, err := windows.GetCurrentProcessToken().GetTokenUser()
	if err != nil {
		return "", err
	}
	return "D:P(A;;FA;;;" + user.User.Sid.String() + ")", nil
}

// createNew gives the file its ACL as it is made, so that nobody can open it in between.
func createNew(path string, mode fs.FileMode) (*os.File, error) {
	if mode&0o077 != 0 {
		return os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	}
	rules, err := ownerOnly()
	if err != nil {
		return nil, err
	}
	descriptor, err := windows.SecurityDescriptorFromString(rules)
	if err != nil {
		return nil, err
	}
	attributes := &windows.SecurityAttributes{SecurityDescriptor: descriptor}
	attributes.Length = uint32(unsafe.Sizeof(*attributes))
	return open(path, attributes, windows.CREATE_NEW)
}

// openExclusive fails while any other program has the file open for writing, and keeps such programs out.
func openExclusive(path string) (*os.File, error) {
	file, err := open(path, nil, windows.OPEN_EXISTING)
	if errors.Is(err, windows.ERROR_SHARING_VIOLATION) {
		return nil, ErrBusy
	}
	return file, err
}

func open(path string, attributes *windows.SecurityAttributes, disposition uint32) (*os.File, error) {
	name, err := windows.UTF16PtrFromString(withLongPathPrefix(path))
	if err != nil {
		return nil, err
	}
	handle, err := windows.CreateFile(name, windows.GENERIC_READ|windows.GENERIC_WRITE, windows.FILE_SHARE_READ,
		attributes, disposition, windows.FILE_ATTRIBUTE_NORMAL, 0)
	if err != nil {
		return nil, &fs.PathError{Op: "open", Path: path, Err: err}
	}
	return os.NewFile(uintptr(handle), path), nil
}

// withLongPathPrefix lifts the limit of 260 characters, as package os does.
func withLongPathPrefix(path string) string {
	if len(path) < 248 || !filepath.IsAbs(path) || strings.HasPrefix(path, `\\`) {
		return path
	}
	return `\\?\` + filepath.Clean(path)
}

// MakePrivate makes a file owner-only, and returns what [RestoreAccess] needs, if anything.
// It leaves a file that was given an ACL of its own, instead of its folder's.
func MakePrivate(path string) (previous string, err error) {
	descriptor, err := windows.GetNamedSecurityInfo(path, windows.SE_FILE_OBJECT, windows.DACL_SECURITY_INFORMATION)
	if err != nil {
		return "", err
	}
	if descriptor == nil { // The file system has no ACLs.
		return "", nil
	}
	previous = descriptor.String()
	if hasOwnRules(previous) {
		return "", nil
	}
	rules, err := ownerOnly()
	if err != nil {
		return "", err
	}
	return previous, RestoreAccess(path, rules)
}

// hasOwnRules reports whether an ACL in SDDL is cut off from its folder's, or adds entries to inherited ones.
func hasOwnRules(rules string) bool {
	inherited := strings.Count(rules, "ID;")
	return strings.HasPrefix(rules, "D:P") || inherited > 0 && inherited < strings.Count(rules, "(")
}

// RestoreAccess undoes [MakePrivate].
func RestoreAccess(path, previous string) error {
	descriptor, err := windows.SecurityDescriptorFromString(previous)
	if err != nil {
		return err
	}
	acl, _, err := descriptor.DACL()
	if err != nil {
		return err
	}
	var inheritance windows.SECURITY_INFORMATION = windows.UNPROTECTED_DACL_SECURITY_INFORMATION
	if strings.HasPrefix(previous, "D:P") {
		inheritance = windows.PROTECTED_DACL_SECURITY_INFORMATION
	}
	which := windows.DACL_SECURITY_INFORMATION | inheritance
	return windows.SetNamedSecurityInfo(path, windows.SE_FILE_OBJECT, which, nil, nil, acl, nil)
}
