package host

import "tokentray/app/store/disk"

// These names go once the notifications have moved.
type (
	ClickNotifier   = Desktop
	PermissionAsker = Desktop
	PresenceChecker = Desktop
)

// ReadUpTo goes once the catalog uses package disk.
func ReadUpTo(path string, limit int64) ([]byte, error) { return disk.ReadUpTo(path, limit) }
