package feed

import (
	"context"
	"slices"
	"strings"

	"tokentray/app/control"
	"tokentray/app/system/git"
	"tokentray/app/system/shellquote"
	"tokentray/auth/phrase"
)

// exposure says that git would take a token in the file, and how to prevent that. It names no folder.
func (h *Hub) exposure(path string) phrase.Text {
	target := h.around.Disk.Resolve(path)
	name := phrase.Printable(control.FileName(target))
	line := strings.NewReplacer(`[`, `\[`, `*`, `\*`, `?`, `\?`, `#`, `\#`, `!`, `\!`).Replace(name)
	// Without -f, git refuses a file that has changed since it was staged.
	named := phrase.With{"File": name, "Line": line, "Command": "git rm --cached -f -- " + shellquote.Word(name)}
	howToIgnore := phrase.Of("To have git ignore it, add the line “{{.Line}}” to a file named .gitignore in the same folder.", named)
	switch git.Ask(h.ctx, target) {
	case git.Tracked:
		return phrase.Of("Git tracks {{.File}}, so your next commit could publish the token.", named).And(howToIgnore,
			phrase.Of("That alone is not enough: also run “{{.Command}}” there, which keeps the file on your computer.", named))
	case git.NotIgnored:
		return phrase.Of("Git does not ignore {{.File}}, so your next commit could publish the token.", named).And(howToIgnore)
	case git.Refused:
		return phrase.Of("{{.File}} is in a git repository, and git did not say whether it is ignored, so a commit could publish the token. Run “git status” in its folder to see why.", named).And(howToIgnore)
	case git.NotInstalled:
		return phrase.Of("{{.File}} is in a git repository, so a commit could publish the token. Tokentray cannot check that it is ignored, because git is not installed.", named).And(howToIgnore)
	default:
		return nil
	}
}

// AskGit brings each feed's warning about git up to date, and returns those warnings.
// It is for when someone looks: an idle keeper never starts git.
func (h *Hub) AskGit(ctx context.Context) []phrase.Text {
	ctx, cancel := context.WithTimeout(ctx, hungAfter)
	defer cancel()
	feeds, answered := h.selectFeeds(storesToken), make(chan struct{})
	go func() { // A drive can hang.
		defer close(answered)
		for _, f := range feeds {
			if r := f.current(); !r.Unconfirmed && !f.rounds.stuck() && ctx.Err() == nil {
				f.noteExposure(h.exposure(r.describe().Path))
			}
		}
	}()
	select {
	case <-answered:
	case <-ctx.Done():
	}

	h.mu.Lock()
	defer h.mu.Unlock()
	var warnings []phrase.Text
	for _, f := range feeds {
		if f.exposure != nil && !slices.ContainsFunc(warnings, f.exposure.Equal) {
			warnings = append(warnings, f.exposure)
		}
	}
	return warnings
}

func (f *feed) noteExposure(text phrase.Text) {
	f.hub.mu.Lock()
	news := !f.exposure.Equal(text)
	f.exposure = text
	f.hub.mu.Unlock()
	if news {
		f.hub.changed()
	}
}
