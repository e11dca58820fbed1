// Package git says whether git would put a file into a commit.
//
// Start at [Ask]. A repository may be a stranger's, so nothing that its configuration names is ever run.
package git

import (
	"bytes"
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"tokentray/app/store/disk"
)

// patience is how long git has for all its answers about one file.
const patience = 10 * time.Second

// Answer is what git would do with a file.
type Answer int

// The answers, from the best to the worst.
const (
	// Safe is for a file that is ignored, or in no work tree.
	Safe Answer = iota
	// NotInstalled and Refused are for a file in a work tree, about which git could not be asked.
	NotInstalled
	Refused
	NotIgnored
	Tracked
)

// Ask takes a whole path with no links in it. The file need not exist. Git is started only for a file in a work tree.
func Ask(ctx context.Context, path string) (worst Answer) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	isInnermost := true
	// A repository can track files inside another one, so each is asked.
	for folder := filepath.Dir(path); filepath.Base(folder) != ".git"; folder = filepath.Dir(folder) {
		if _, err := os.Lstat(filepath.Join(folder, ".git")); err == nil {
			worst, isInnermost = max(worst, workTree{folder: folder}.ask(ctx, path, isInnermost)), false
		}
		if folder == filepath.Dir(folder) {
			break
		}
	}
	if tree, isSet := workTreeOfEnvironment(); isSet {
		worst = max(worst, tree.ask(ctx, path, isInnermost))
	}
	return worst
}

type workTree struct {
	folder string
	// options name the repository, if it is not in the folder.
	options []string
}

func workTreeOfEnvironment() (tree workTree, isSet bool) {
	repository, given := os.Getenv("GIT_DIR"), os.Getenv("GIT_WORK_TREE")
	folder, err := disk.RealPath(given)
	isSet = err == nil && filepath.IsAbs(repository) && filepath.IsAbs(given)
	return workTree{folder, []string{"--git-dir", repository, "--work-tree", folder}}, isSet
}

// ask gives [NotIgnored] for a file that does not exist only in the innermost work tree, whose file it will be.
func (w workTree) ask(ctx context.Context, path string, isInnermost bool) Answer {
	name, err := filepath.Rel(w.folder, path)
	if err != nil || !filepath.IsLocal(name) {
		return Safe
	}
	program := find()
	if program == "" {
		return NotInstalled
	}
	name = filepath.ToSlash(name)
	magic := ":(literal)"
	if runtime.GOOS == "windows" || runtime.GOOS == "darwin" {
		magic = ":(literal,icase)"
	}
	listed, err := w.run(ctx, program,
		"ls-files", "-z", "-t", "--cached", "--others", "--exclude-standard", "--", magic+name)
	failure, exited := errors.AsType[*exec.ExitError](err)
	// Each line is a letter and a name. A name that ends in a slash is another repository.
	isListed := len(listed) > 0 && !bytes.HasSuffix(listed, []byte("/\x00"))
	switch {
	case exited && bytes.Contains(failure.Stderr, []byte("not a git repository (or any")):
		return Safe
	case err != nil:
		return Refused
	case isListed && listed[0] == '?':
		return NotIgnored
	case isListed:
		return Tracked
	case !isInnermost:
		return Safe
	}
	_, err = w.run(ctx, program, "check-ignore", "--quiet", "--no-index", "--", "./"+name)
	switch failure, exited := errors.AsType[*exec.ExitError](err); {
	case err == nil:
		return Safe
	case exited && failure.ExitCode() == 1:
		return NotIgnored
	}
	return Refused
}

func (w workTree) run(ctx context.Context, program string, args ...string) ([]byte, error) {
	runNothing := []string{"--no-pager", "-c", "core.fsmonitor=", "-c", "core.hooksPath=" + os.DevNull}
	cmd := exec.CommandContext(ctx, program, slices.Concat(runNothing, []string{"-C", w.folder}, w.options, args)...)
	// Windows looks for programs and libraries in the folder that a program starts in.
	cmd.Dir, cmd.SysProcAttr, cmd.WaitDelay = filepath.Dir(program), withoutConsole(), time.Second
	// A partial clone fetches what it lacks, with a program that it names. An older git knows only the second guard.
	cmd.Env = append(slices.DeleteFunc(os.Environ(), misleads),
		"GIT_NO_LAZY_FETCH=1", "GIT_ALLOW_PROTOCOL=none", "GIT_OPTIONAL_LOCKS=0", "LC_ALL=C")
	return cmd.Output()
}

// misleads reports whether a variable could have git answer for another repository or index, as those of a hook do.
func misleads(variable string) bool {
	name, _, _ := strings.Cut(strings.ToUpper(variable), "=")
	namesOwnSettings := slices.Contains([]string{"GIT_CONFIG_GLOBAL", "GIT_CONFIG_SYSTEM", "GIT_CONFIG_NOSYSTEM"}, name)
	return strings.HasPrefix(name, "GIT_") && !namesOwnSettings
}

// find returns git's whole path, or "". A git in the current folder does not count.
func find() string {
	for _, name := range names() {
		path, err := exec.LookPath(name)
		// On macOS that one is a stub, which offers to install the developer tools.
		if isStub := runtime.GOOS == "darwin" && path == "/usr/bin/git"; err == nil && !isStub {
			return path
		}
	}
	return ""
}

func names() []string {
	switch runtime.GOOS {
	case "windows":
		return []string{"git.exe"}
	case "darwin": // A program that Finder starts has a short PATH.
		return []string{
			"git", "/opt/homebrew/bin/git", "/usr/local/bin/git",
			"/Library/Developer/CommandLineTools/usr/bin/git", "/Applications/Xcode.app/Contents/Developer/usr/bin/git",
		}
	}
	return []string{"git"}
}
