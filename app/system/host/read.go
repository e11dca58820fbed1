package host

import (
	"io"
	"os"
)

// ReadUpTo reads one byte more than limit at most, which is enough to tell that a file is too large.
func ReadUpTo(path string, limit int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, limit+1))
}
