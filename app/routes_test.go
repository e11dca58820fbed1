package app

import (
	"testing"

	"tokentray/app/control"
	"tokentray/auth/phrase"
)

// The commands unlock the vault only if they are told that it is closed.
func TestALargeRequestHearsThatTheVaultIsClosed(t *testing.T) {
	t.Parallel()
	r := newRig(t, func(o *Options) { o.Passphrase = "secret" })
	r.options.Passphrase = ""
	r.restart()
	err := try(r, control.Import, control.ImportRequest{File: make([]byte, 4<<20)})
	if phrase.Explain(err).Fault != control.VaultClosed {
		t.Errorf("got %v", err)
	}
}
