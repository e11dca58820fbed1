package feed

import (
	"context"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"
	"unicode"

	"tokentray/app/control"
	"tokentray/app/store/disk"
	"tokentray/app/store/vault"
	"tokentray/app/system/child"
	"tokentray/auth/phrase"
)

const (
	tokenVariable = "TOKENTRAY_TOKEN"
	// commandGrace is shorter than stopPatience, so that quitting leaves no program behind.
	commandGrace = time.Second
)

// commandTimes are the limits of the command feeds.
type commandTimes struct {
	// hung is how long a run may take.
	hung time.Duration
	// retries are the pauses after the failures with one token. After the last, the feed waits for the next token.
	retries []time.Duration
}

func usualCommandTimes() commandTimes {
	return commandTimes{hung: 30 * time.Second, retries: []time.Duration{time.Minute, 5 * time.Minute, 30 * time.Minute}}
}

// command runs a program once with each token. One goroutine does all its runs, so they cannot overlap.
type command struct {
	control.Command
}

func (c *command) edit(*control.FeedEdit) {}

// check keeps a command short enough to be shown whole.
func (c *command) check() error {
	const longest = 4096
	all := strings.Join(c.Args, " ") + c.Folder
	switch {
	case len(c.Args) == 0 || strings.TrimSpace(c.Args[0]) == "":
		return phrase.Failure("No program was given. Choose the program to run.")
	case len(all) > longest || strings.ContainsRune(all, 0) || strings.ContainsFunc(c.Folder, unicode.IsControl):
		return phrase.Failure("That command is too long, or contains characters that are not allowed. Put it in a script, and run that.")
	}
	return nil
}

func (c *command) describe() description {
	shown := control.Feed{Command: c.Command, GivesToken: true}
	if len(c.Args) > 0 {
		shown.Program = phrase.Printable(control.FileName(c.Args[0]))
	}
	consent := phrase.Of("This feed was imported, and runs nothing until you confirm it. Read the whole command first: it gets the token, and can do anything that you can.")
	return description{Feed: shown, consent: consent}
}

// deliveredDocument holds the digest of the last token with which the program succeeded, so that a restart repeats no run.
func deliveredDocument(f *feed) string { return "delivered/" + f.id }

func (c *command) prepare(_ context.Context, f *feed, _ allowed) error {
	program := c.Args[0]
	switch isPath := program != filepath.Base(program); {
	case isPath && !filepath.IsAbs(program):
		return phrase.Failure("Enter the program's full path, or only its name.")
	case c.Folder == "" && isPath:
		c.Folder = filepath.Dir(program)
	case c.Folder == "":
		c.Folder, _ = os.UserHomeDir() // With none, the next check fails.
	}
	if err := disk.CheckNames(append([]string{c.Folder}, c.Args...)...); err != nil {
		return err
	}
	if err := (child.Program{Args: c.Args, Dir: c.Folder}).Check(); err != nil {
		return err
	}
	if info, err := os.Stat(c.Folder); err != nil || !info.IsDir() || !filepath.IsAbs(c.Folder) {
		return phrase.Failure("The program's working folder is not on this computer. Add the feed again.")
	}
	f.report(problem{})
	return f.hub.store.Delete(deliveredDocument(f))
}

func (c *command) tidyUp(f *feed) {
	_ = f.hub.store.Delete(deliveredDocument(f)) // A digest that stays does no harm.
}

func (c *command) run(ctx context.Context, f *feed) {
	tried, _ := vault.Load[string](f.hub.store, deliveredDocument(f)) // At worst it runs once more.
	var pauses []time.Duration
	var retry <-chan time.Time
	for isRetry := false; ctx.Err() == nil; {
		// With no good token there is nothing to run with, and the account shows why.
		token, err := f.hub.accounts.Current(f.account)
		digest := fmt.Sprintf("%x", sha256.Sum256([]byte(token)))
		if err == nil && (digest != tried || isRetry) {
			if digest != tried {
				tried, pauses = digest, f.hub.commandTimes.retries
			}
			isRetry, retry = false, nil
			if c.runOnce(ctx, f, token) {
				_ = vault.Save(f.hub.store, deliveredDocument(f), digest) // At worst it runs once more.
			} else if len(pauses) > 0 {
				retry, pauses = time.After(pauses[0]), pauses[1:]
			}
		}
		select {
		case <-ctx.Done():
		case <-f.rounds.wanted:
		case <-retry:
			isRetry = true
		}
	}
}

// runOnce reports whether the program succeeded. A failure's message holds nothing that the program wrote, nor a folder.
func (c *command) runOnce(ctx context.Context, f *feed, token string) bool {
	// The program may restart one that reads the token from a file.
	patience, done := context.WithTimeout(ctx, stuckAfter)
	f.hub.AwaitWritten(patience, f.account)
	done()
	limit := f.hub.commandTimes.hung
	limited, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	var output tail
	exit, err := child.Run(limited, child.Program{
		Args: c.Args, Dir: c.Folder, Env: []string{tokenVariable + "=" + token}, Grace: commandGrace, Output: &output,
	})
	var failure phrase.Text
	switch {
	case ctx.Err() != nil && (exit.Stopped || exit.Status != 0):
		return false
	case err != nil:
		fmt.Fprint(&output, err)
		failure = phrase.Of("Could not start the program. Check that it and its folder still exist.")
	case exit.Stopped:
		failure = phrase.Of("The program was stopped, because it had not finished after {{.Seconds}} seconds. It must pass the token on, and then exit.",
			phrase.With{"Seconds": strconv.Itoa(int(limit.Seconds()))})
	case exit.Status != 0:
		failure = phrase.Of("The program failed with exit code {{.Status}}. Check that it runs without Tokentray.",
			phrase.With{"Status": strconv.Itoa(exit.Status)})
	default:
		f.report(problem{})
		f.noteUse()
		return true
	}
	f.report(problem{text: failure, fix: control.MendConfirm, output: output.lastLines(token)})
	return false
}
