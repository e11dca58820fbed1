package disk

import (
	"os"
	"testing"
	"testing/synctest"
	"time"
)

func TestAWriterThatIsGoneInAMomentDoesNotCount(t *testing.T) {
	path, _ := fileWith(t, "old")
	for stays, counts := range map[time.Duration]bool{20 * time.Millisecond: false, time.Second: true} {
		synctest.Test(t, func(t *testing.T) {
			writer, err := os.OpenFile(path, os.O_WRONLY, 0)
			check(t, err)
			time.AfterFunc(stays, func() { writer.Close() })
			reader, err := os.Open(path)
			check(t, err)
			defer reader.Close()
			if HasWriter(reader) != counts {
				t.Errorf("a writer that stays for %v should count: %v", stays, counts)
			}
			time.Sleep(2 * stays)
		})
	}
}
