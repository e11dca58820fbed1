//go:build unix

package git

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"tokentray/app/standin"
)

// prepare runs a script in a new folder, for a person who has no settings for git.
func prepare(t *testing.T, script string) (folder string) {
	t.Helper()
	standin.NeedTool(t, "git")
	folder, err := filepath.EvalSymlinks(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	for _, variable := range os.Environ() {
		if name, _, _ := strings.Cut(variable, "="); strings.HasPrefix(name, "GIT_") {
			t.Setenv(name, "")
			os.Unsetenv(name)
		}
	}
	t.Setenv("HOME", folder)
	t.Setenv("XDG_CONFIG_HOME", filepath.Join(folder, ".config"))
	t.Setenv("GIT_CONFIG_NOSYSTEM", "1")
	shell(t, folder, `git config --global user.name test; git config --global user.email test@example.com
		git config --global protocol.file.allow always; git init -q r; cd r; `+script)
	return folder
}

func shell(t *testing.T, folder, script string) {
	t.Helper()
	cmd := exec.Command("sh", "-ec", script)
	cmd.Dir = folder
	if output, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
}

func TestWhatGitWouldTake(t *testing.T) {
	const (
		commit    = "; git add -A; git commit -qm first; "
		submodule = "git init -q ../s; cd ../s; echo .env > .gitignore; touch c.json" + commit + "cd ../r; git submodule -q add ../s s"
		worktree  = "echo .env > .gitignore; touch c.json" + commit + "git worktree add -q ../w"
	)
	for _, c := range []struct {
		name, script, path string
		want               Answer
	}{
		{"in no work tree", "touch ../.env", ".env", Safe},
		{"not ignored", "touch .env", "r/.env", NotIgnored},
		{"not made yet", "mkdir sub", "r/sub/token.txt", NotIgnored},
		{"ignored", "echo .env | tee .env > .gitignore", "r/.env", Safe},
		{"ignored, and not made yet", "echo '*.txt' > .gitignore", "r/token.txt", Safe},
		{"in an ignored folder", "mkdir sub; echo sub/ > .gitignore", "r/sub/token.txt", Safe},
		{"taken back from the ignored", `printf '.env*\n!.env.example\n' > .gitignore`, "r/.env.example", NotIgnored},
		{"ignored in this clone", "mkdir -p .git/info; echo .env > .git/info/exclude", "r/.env", Safe},
		{"ignored everywhere", "mkdir -p ../.config/git; echo .env > ../.config/git/ignore", "r/.env", Safe},
		{"ignored by a setting", "echo .env > ../mine; git config --global core.excludesFile '~/mine'", "r/.env", Safe},
		{"staged", "touch .env; git add .env", "r/.env", Tracked},
		{"tracked, then ignored", "touch .env" + commit + "echo .env > .gitignore", "r/.env", Tracked},
		{"tracked, ignored and deleted", "touch .env" + commit + "echo .env > .gitignore; rm .env", "r/.env", Tracked},
		{"as the advice says", "touch .env" + commit + "echo .env > .gitignore; git rm -q --cached .env", "r/.env", Safe},
		{"named like a pattern", "touch a.txt" + commit + `echo '\*.txt' > .gitignore`, "r/*.txt", Safe},
		{"named like an option", "touch ./--help" + commit, "r/--help", Tracked},
		{"named like magic", "echo '*x' > .gitignore", "r/:!x", Safe},
		{"named in Japanese", "touch '設定 1.json'" + commit, "r/設定 1.json", Tracked},
		{"in git's own folder", "", "r/.git/token", Safe},
		{"beside an empty .git", "mkdir -p ../plain/.git", "plain/.env", Safe},
		{"beside a .git that leads nowhere", "mkdir ../w; echo 'gitdir: /nowhere' > ../w/.git", "w/.env", Refused},
		{"tracked in a worktree", worktree, "w/c.json", Tracked},
		{"ignored in a worktree", worktree, "w/.env", Safe},
		{"tracked in a submodule", submodule, "r/s/c.json", Tracked},
		{"ignored in a submodule", submodule + "; touch s/.env", "r/s/.env", Safe},
		{"new in a submodule", submodule, "r/s/new", NotIgnored},
		{"ignored in a nested repository", "git init -q in; cd in; touch .env; mkdir -p .git/info; echo .env > .git/info/exclude", "r/in/.env", Safe},
		{"ignored only by the outer repository", "echo .env > .gitignore; git init -q in", "r/in/.env", NotIgnored},
		{"tracked by the outer repository", "mkdir in; touch in/.env" + commit + "git init -q in; echo .env > in/.gitignore", "r/in/.env", Tracked},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got := Ask(t.Context(), filepath.Join(prepare(t, c.script), c.path)); got != c.want {
				t.Errorf("got %d, want %d", got, c.want)
			}
		})
	}
}

func TestVariablesHideNoTrackedFile(t *testing.T) {
	folder := prepare(t, "touch .env; git add .env; echo .env > .gitignore; git init -q --bare ../other; mkdir ../dots")
	for name, value := range map[string]string{
		"GIT_DIR": "other", "GIT_WORK_TREE": "dots", "GIT_INDEX_FILE": "index", "GIT_CEILING_DIRECTORIES": "r", "GIT_LITERAL_PATHSPECS": "",
	} {
		t.Setenv(name, filepath.Join(folder, value))
	}
	if got := Ask(t.Context(), filepath.Join(folder, "r/.env")); got != Tracked {
		t.Errorf("got %d", got)
	}
	if got := Ask(t.Context(), filepath.Join(folder, "dots/.env")); got != NotIgnored {
		t.Errorf("in the work tree that the variables name, got %d", got)
	}
}

func TestWithNoAnswerAnIgnoredFileIsNotSafe(t *testing.T) {
	folder := prepare(t, "echo .env > .gitignore; printf '#!/bin/sh\\n: > \"$HOME/marker\"' > git; chmod +x git")
	path := filepath.Join(folder, "r/.env")
	if os.Chown(filepath.Join(folder, "r"), 12345, 12345) == nil { // Only root can.
		if got := Ask(t.Context(), path); got != Refused {
			t.Errorf("in another user's repository, got %d", got)
		}
	}
	t.Chdir(filepath.Dir(path))
	t.Setenv("PATH", ".")
	if find() != "" && !strings.HasPrefix(find(), folder) && filepath.IsAbs(find()) {
		t.Skip("git is found without the PATH")
	}
	if inside, outside := Ask(t.Context(), path), Ask(t.Context(), filepath.Join(folder, ".env")); inside != NotInstalled || outside != Safe {
		t.Errorf("with no git, got %d and %d", inside, outside)
	}
	if _, err := os.Stat(filepath.Join(folder, "marker")); err == nil {
		t.Error("the folder's own git was run")
	}
}

func TestNothingOfTheRepositorysIsRun(t *testing.T) {
	const mark = `printf '#!/bin/sh\n: > "$HOME/marker"; exit 1' > ../mark; chmod +x ../mark; `
	for name, script := range map[string]string{
		"a monitor, hooks, a filter and a pager": `touch a; git add a; echo '* filter=f' > .gitattributes; mkdir -p .git/hooks
			cp ../mark .git/hooks/post-index-change
			for key in core.fsmonitor core.pager pager.ls-files pager.check-ignore filter.f.clean; do git config $key ~/mark; done`,
		"the fetch of a missing .gitignore": `echo a > .gitignore; git add -A; git commit -qm first; touch .env; blob=$(git rev-parse :.gitignore)
			git update-index --skip-worktree .gitignore; rm -f .gitignore .git/objects/$(echo $blob | sed 's,..,&/,')
			git config core.repositoryFormatVersion 1; git config extensions.partialClone origin; git config remote.origin.promisor true
			git config remote.origin.url ~/nowhere; git config remote.origin.uploadPack ~/mark`,
	} {
		t.Run(name, func(t *testing.T) {
			folder := prepare(t, mark+script)
			got := Ask(t.Context(), filepath.Join(folder, "r/.env"))
			if _, err := os.Stat(filepath.Join(folder, "marker")); err == nil || got == Safe {
				t.Fatalf("got %d, and looking for the marker gave %v", got, err)
			}
			// Asked plainly, git does run it.
			shell(t, folder, "git -C r ls-files --others --exclude-standard || true; test -e marker")
		})
	}
}
