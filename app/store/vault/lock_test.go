package vault

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"testing/synctest"
	"time"

	"filippo.io/age"
)

// moodyKeyring misbehaves as real ones do.
type moodyKeyring struct {
	mu      sync.Mutex
	secrets map[string]string
	reads   int
	fault   error
	// prompt, if not nil, blocks every read until it is closed.
	prompt    chan struct{}
	dismisses bool
	// writeFault fails a write though reads work.
	writeFault error
}

func (k *moodyKeyring) Get(name string) (string, error) {
	k.mu.Lock()
	prompt := k.prompt
	k.mu.Unlock()
	if prompt != nil {
		<-prompt
	}
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.reads++; k.fault == nil && k.secrets[name] == "" {
		return "", ErrAbsent
	}
	return k.secrets[name], k.fault
}

func (k *moodyKeyring) Set(name, secret string) error {
	if !k.dismisses {
		k.secrets = map[string]string{name: secret}
	}
	return k.writeFault
}

func (k *moodyKeyring) heal() (reads int) {
	k.mu.Lock()
	defer k.mu.Unlock()
	k.fault = nil
	return k.reads
}

type running struct {
	*Lock
	t      *testing.T
	opened chan *Vault
}

func run(t *testing.T, home string, keyring Keyring, passphrase string) running {
	r := running{t: t, opened: make(chan *Vault, 2)}
	r.Lock = NewLock(home, keyring, func(v *Vault) { r.opened <- v }, func() {})
	r.WorkFactor = 1
	go r.Run(t.Context(), passphrase)
	return r
}

func (r running) wantState(after time.Duration, want State, empty bool) {
	r.t.Helper()
	time.Sleep(after)
	synctest.Wait()
	if got := r.Status(); got.State != want || got.Empty != empty {
		r.t.Fatalf("got %+v, want %s", got, want)
	}
}

func (r running) wantAccount() {
	r.t.Helper()
	r.wantState(0, Open, false)
	if got, err := Load[string](<-r.opened, "accounts/a"); got != "stored" || len(r.opened) > 0 {
		r.t.Errorf("got %q and %v", got, err)
	}
}

func withAccount(t *testing.T, keyring Keyring, passphrase string) (home string) {
	home = filepath.Join(t.TempDir(), "home")
	if err := errors.Join(os.Mkdir(home, 0o700), Save(<-run(t, home, keyring, passphrase).opened, "accounts/a", "stored")); err != nil {
		t.Fatal(err)
	}
	return home
}

func TestAKeyringThatHangsShowsAsLockedAndItsLateAnswerCounts(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		keyring := &moodyKeyring{}
		home := withAccount(t, keyring, "")
		keyring.prompt = make(chan struct{})
		r := run(t, home, keyring, "")
		r.wantState(6*time.Second, KeyringLocked, false)
		r.Retry()
		r.wantState(time.Hour, KeyringLocked, false)
		close(keyring.prompt)
		r.wantAccount()
	})
}

func TestALockedKeyringIsAskedOnceUntilThePersonSaysSo(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		keyring := &moodyKeyring{}
		home := withAccount(t, keyring, "")
		keyring.fault, keyring.reads = errors.New("dismissed"), 0
		r := run(t, home, keyring, "")
		if r.wantState(time.Hour, KeyringLocked, false); keyring.heal() != 1 {
			t.Errorf("the prompt was raised %d times", keyring.reads)
		}
		r.Retry()
		r.wantAccount()
	})
}

// lockingKeyring says whether it is locked, as the Secret Service does.
type lockingKeyring struct {
	moodyKeyring
	locked atomic.Bool
	tries  atomic.Int32
}

func (k *lockingKeyring) unlocked() bool { return !k.locked.Load() }

func (k *lockingKeyring) prepare(bool, func()) error {
	if k.tries.Add(1); k.locked.Load() {
		return errors.New("dismissed")
	}
	return nil
}

func TestAKeyringThatSomethingElseUnlocksIsTriedOnceMore(t *testing.T) {
	for _, fault := range []error{nil, errors.New("denied")} {
		synctest.Test(t, func(t *testing.T) {
			keyring := &lockingKeyring{}
			home := withAccount(t, &keyring.moodyKeyring, "")
			keyring.fault = fault
			keyring.locked.Store(true)
			r := run(t, home, keyring, "")
			r.wantState(time.Hour, KeyringLocked, false)
			keyring.locked.Store(false)
			if time.Sleep(15 * time.Second); fault == nil {
				r.wantAccount()
			}
			if time.Sleep(time.Hour); keyring.tries.Load() != 2 {
				t.Errorf("it was tried %d times", keyring.tries.Load())
			}
		})
	}
}

func TestAKeyringThatAppearsLateIsUsedUnaidedEvenInAMovedFolder(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		keyring := &moodyKeyring{}
		home := withAccount(t, keyring, "")
		if err := os.Rename(home, home+" moved"); err != nil {
			t.Fatal(err)
		}
		keyring.fault = errNoKeyring
		r := run(t, home+" moved", keyring, "")
		r.wantState(time.Minute, NoKeyring, false)
		keyring.heal()
		time.Sleep(15 * time.Second)
		r.wantAccount()
	})
}

func TestAStartUnderAnotherKeyringSaysSoAndFindsTheKeyWithNoPrompt(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		keyring := &lockingKeyring{}
		home := withAccount(t, keyring, "")
		ours := keyring.secrets
		keyring.secrets = nil
		r := run(t, home, keyring, "")
		if r.wantState(time.Minute, KeyLost, false); !strings.Contains(r.Status().Advice.String(), "changed desktop or keyring") {
			t.Errorf("got %q", r.Status().Advice)
		}
		keyring.locked.Store(true)
		keyring.tries.Store(0)
		keyring.secrets = ours
		if r.wantState(time.Hour, KeyLost, false); keyring.tries.Load() > 0 {
			t.Errorf("the prompt was raised %d times", keyring.tries.Load())
		}
		keyring.locked.Store(false)
		time.Sleep(15 * time.Second)
		r.wantAccount()
	})
}

func TestAChangedEntryIsNamedAndNotReadAgainUnbidden(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		keyring := &moodyKeyring{}
		home := withAccount(t, keyring, "")
		for name := range keyring.secrets {
			keyring.secrets[name], keyring.reads = "edited", 0
		}
		r := run(t, home, keyring, "")
		if r.wantState(time.Hour, KeyLost, false); keyring.heal() != 1 || !strings.Contains(r.Status().Advice.String(), "has been changed") {
			t.Errorf("got %q after %d reads", r.Status().Advice, keyring.reads)
		}
	})
}

func TestStartingOverWhileTheKeyringIsAskedKeepsTheNewKeyUnderItsName(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		home, keyring := withAccount(t, &moodyKeyring{}, ""), &moodyKeyring{}
		r := run(t, home, keyring, "")
		r.wantState(0, KeyLost, false)
		keyring.mu.Lock()
		keyring.prompt = make(chan struct{})
		keyring.mu.Unlock()
		time.Sleep(2 * time.Second)
		if err := r.StartOver(); err != nil {
			t.Fatal(err)
		}
		close(keyring.prompt)
		if err := Save(<-r.opened, "accounts/a", "stored"); err != nil {
			t.Fatal(err)
		}
		run(t, home, keyring, "").wantAccount()
	})
}

func TestAFileThatNoPassphraseOpensGetsItsCause(t *testing.T) {
	sealed, _ := Seal("x", "words", 1)
	key, _ := age.GenerateX25519Identity()
	byKey, _ := encrypt([]byte("{}"), key.Recipient())
	for want, file := range map[string][]byte{
		"work factor": bytes.Replace(sealed, []byte(" 1\n"), []byte(" 21\n"), 1), "with a key": byKey, "damaged": sealed[:40],
	} {
		if _, err := Unseal[string]("b.age", file, "words"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAWriteThatDidNotStickOpensNothing(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		run(t, t.TempDir(), &moodyKeyring{dismisses: true}, "").wantState(0, KeyringLocked, true)
		run(t, t.TempDir(), &moodyKeyring{fault: errNoKeyring}, "").wantState(0, NoKeyring, true)
	})
}

func TestWindowsOverSSHIsNamedAsTheCause(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const noSuchLogonSession = syscall.Errno(1312)
		want := func(r running, empty bool, step string) {
			t.Helper()
			r.wantState(0, NoKeyring, empty)
			if advice := r.Status().Advice.String(); !strings.Contains(advice, "SSH") || !strings.Contains(advice, step) {
				t.Errorf("got %q", advice)
			}
		}
		want(run(t, withAccount(t, &moodyKeyring{}, ""), &moodyKeyring{fault: noSuchLogonSession}, ""), false, "desktop")
		want(run(t, t.TempDir(), &moodyKeyring{fault: noSuchLogonSession}, ""), true, "passphrase")
		want(run(t, t.TempDir(), &moodyKeyring{dismisses: true, writeFault: noSuchLogonSession}, ""), true, "passphrase")
	})
}

func TestAPassphraseLeavesTheKeyringAloneAndCanBeChanged(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		keyring := &moodyKeyring{}
		r := run(t, withAccount(t, keyring, "first"), keyring, "wrong")
		if r.wantState(0, NeedsPassphrase, false); !strings.Contains(r.Status().Advice.String(), "Wrong passphrase") || keyring.reads > 0 {
			t.Errorf("got %+v after %d reads of the keyring", r.Status(), keyring.reads)
		}
		if err := errors.Join(r.ChangePassphrase(PassphraseChange{Old: "first", New: "second"}), r.Unlock("second")); err != nil {
			t.Fatal(err)
		}
		r.wantAccount()
	})
}
