package host

import (
	"bytes"
	"context"
	"io"
	"os"
	"os/signal"
	"syscall"
)

// SentryCommand is the hidden command that runs [StandSentry].
const SentryCommand = "sentry"

// PostSentry has a heart-rate file emptied if this process ends before dismiss is called. OBS would otherwise show
// the last number for good, and only another process outlives a crash.
func PostSentry(home, path string) (dismiss func()) {
	sentry := ownCommand(context.Background(), home, SentryCommand, "--", path)
	hideConsole(sentry)
	// Without a sentry the feed still works, and the next start empties the file.
	lifeline, err := sentry.StdinPipe()
	if err != nil || sentry.Start() != nil {
		return func() {}
	}
	return func() {
		_ = sentry.Process.Kill() // It may have ended.
		_ = sentry.Wait()
		lifeline.Close()
	}
}

// StandSentry waits for the end of standard input, and then empties the file if it holds a heart rate and nothing else.
func StandSentry(path string) error {
	signal.Ignore(os.Interrupt, syscall.SIGHUP, syscall.SIGTERM) // Those that end the keeper can reach this process too.
	_, _ = io.Copy(io.Discard, os.Stdin)                         // An error is an end as well.
	const mostDigits = 3
	if info, err := os.Stat(path); err != nil || info.Size() == 0 || info.Size() > mostDigits {
		return nil //nolint:nilerr // A file that is gone shows no number.
	}
	content, err := os.ReadFile(path)
	if err != nil || len(bytes.Trim(content, "0123456789")) > 0 {
		return err
	}
	return os.Truncate(path, 0)
}
