package cli

import (
	"os"
	"os/exec"
	"time"

	"tokentray/app/control"
	"tokentray/app/store/folder"
	"tokentray/app/store/vault"
	"tokentray/app/system/host"
	"tokentray/auth/phrase"
)

const (
	passphraseVariable = "TOKENTRAY_PASSPHRASE"
	// byCommandVariable tells a keeper that a command waits for it, and reports a failure itself.
	byCommandVariable = "TOKENTRAY_STARTED_BY_COMMAND"
	// startPatience covers a start that an antivirus program holds up, and a stop that has a slow refresh to finish.
	startPatience = 45 * time.Second
)

// call makes a call, first starting the keeper or unlocking it if that turns out to be needed.
func call[In, Out any](p *program, c control.Call[In, Out], in In) (Out, error) {
	out, err := c.Do(p.ctx, p.client, in)
	if phrase.Explain(err).Fault == control.NotRunning {
		if err = p.startKeeper(); err == nil {
			out, err = c.Do(p.ctx, p.client, in)
		}
	}
	if phrase.Explain(err).Fault == control.VaultClosed {
		if err = p.unlock(); err == nil {
			out, err = c.Do(p.ctx, p.client, in)
		}
	}
	return out, err
}

// do is call for when there is no reply.
func do[In any](p *program, c control.Call[In, control.None], in In) error {
	_, err := call(p, c, in)
	return err
}

// startKeeper returns when a keeper answers, be it ours or that of a command that was quicker.
func (p *program) startKeeper() error {
	if err := folder.Check(p.client.Home); err != nil {
		return err
	}
	candidates := p.keeperPrograms()
	var ended chan error
	for deadline := time.Now().Add(startPatience); time.Now().Before(deadline); time.Sleep(5 * time.Millisecond) {
		if _, err := control.Status.Do(p.ctx, p.client, control.None{}); phrase.Explain(err).Fault != control.NotRunning {
			return err
		}
		if ended == nil {
			ended = p.spawn(candidates[0])
		}
		select {
		case err := <-ended:
			// With no error it found the folder taken, by a keeper that is starting or stopping.
			ended = nil
			if err != nil {
				candidates = candidates[1:]
			} else if soon := time.Now().Add(control.AnswerPatience); soon.Before(deadline) {
				deadline = soon
			}
			if len(candidates) == 0 {
				return phrase.Failure("Tokentray did not start ({{.Reason}}). Run “tokentray serve” to see why.", phrase.With{"Reason": err.Error()})
			}
			time.Sleep(200 * time.Millisecond)
		default:
		}
	}
	return control.NoAnswer()
}

// keeperPrograms prefers the full program beside the console one, so that a desktop gets its tray icon.
func (p *program) keeperPrograms() []string {
	self, full := host.Program(), host.FullProgram()
	if p.GUI == nil && full != self && p.Desktop.HasDisplay() {
		return []string{full, self}
	}
	return []string{self}
}

func (p *program) spawn(program string) chan error {
	ended := make(chan error, 1)
	go func() { ended <- runDetached(func() *exec.Cmd { return p.keeperCommand(program) }) }()
	return ended
}

func (p *program) keeperCommand(program string) *exec.Cmd {
	keeper := exec.Command(program, "--hidden")
	keeper.Env = append(os.Environ(), byCommandVariable+"=1")
	if os.Getenv("TOKENTRAY_HOME") != "" {
		keeper.Env = append(keeper.Env, "TOKENTRAY_HOME="+p.client.Home)
	}
	if p.passphrase != "" {
		keeper.Env = append(keeper.Env, passphraseVariable+"="+p.passphrase)
	}
	keeper.Dir = p.client.Home
	return keeper
}

// unlock opens the vault with the passphrase from the environment or the terminal, or asks the keyring again.
func (p *program) unlock() error {
	status, err := control.Status.Do(p.ctx, p.client, control.None{})
	locked, passphrase := status.Vault, p.passphrase
	switch {
	case err != nil || locked.State == vault.Open:
		return err
	case locked.State != vault.NeedsPassphrase && !locked.Empty:
		if !isTerminal() { // A script in a loop must not raise the keyring's prompt again and again.
			return phrase.Saying(locked.Advice)
		}
		_, err = control.RetryKeyring.Do(p.ctx, p.client, control.None{})
		return err
	case passphrase != "":
	case !isTerminal():
		return phrase.Saying(locked.Advice)
	case locked.Empty:
		say("%s", locked.Advice)
		passphrase, err = p.askNewSecret("New passphrase")
	default:
		passphrase, err = p.askSecret("Passphrase")
	}
	if err == nil {
		_, err = control.Unlock.Do(p.ctx, p.client, passphrase)
	}
	return err
}
