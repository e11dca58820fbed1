package vault

import (
	"sync"
	"testing"

	"filippo.io/age"
)

func TestAReadDoesNotDisturbASave(t *testing.T) {
	t.Parallel()
	key, err := age.GenerateX25519Identity()
	if err != nil {
		t.Fatal(err)
	}
	v := &Vault{home: t.TempDir(), key: key}
	var reading sync.WaitGroup
	defer reading.Wait()
	done := make(chan struct{})
	defer close(done)
	reading.Go(func() {
		for {
			select {
			case <-done:
				return
			default:
				_, _ = v.Read("files/a") // It is not there at first.
			}
		}
	})
	for range 100 {
		if err := v.Write("files/a", []byte("text")); err != nil {
			t.Fatal(err)
		}
	}
}
