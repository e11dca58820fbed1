package host

import "tokentray/app/store/disk"

// ReadUpTo goes once the catalog uses package disk.
func ReadUpTo(path string, limit int64) ([]byte, error) { return disk.ReadUpTo(path, limit) }
