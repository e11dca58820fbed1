package endtoend

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"tokentray/app/standin"
)

// desk is a machine with the account "a", and a folder of the person's files.
type desk struct {
	*machine
	folder string
}

func newDesk(t *testing.T) desk {
	d := desk{newMachine(t).withPassphrase(), t.TempDir()}
	d.connect("pulsoid", "a")
	return d
}

// in returns the desk for a subtest, with a folder of its own.
func (d desk) in(t *testing.T) desk {
	m := *d.machine
	m.T = t
	return desk{&m, t.TempDir()}
}

func (d desk) write(name, content string) string {
	d.Helper()
	path := filepath.Join(d.folder, name)
	d.check(os.WriteFile(path, []byte(content), 0o644))
	return path
}

// awaitFile waits for content in which § stands for the current token.
func (d desk) awaitFile(path, content string) {
	d.Helper()
	want := strings.ReplaceAll(content, "§", d.run("token", "a"))
	d.eventually(fmt.Sprintf("%s holds %.200q", path, want), func() bool { return fileText(path) == want })
}

func fileText(path string) string {
	content, _ := os.ReadFile(path)
	return string(content)
}

type feedRow struct{ ID, Path, Problem string }

func (d desk) feedAt(path string) (found feedRow) {
	var rows []feedRow
	d.check(json.Unmarshal([]byte(d.run("feed", "list", "--json")), &rows))
	for _, row := range rows {
		if row.Path == path {
			found = row
		}
	}
	return found
}

func (d desk) awaitProblem(path, text string) feedRow {
	d.Helper()
	d.eventually(text, func() bool { return strings.Contains(d.feedAt(path).Problem, text) })
	return d.feedAt(path)
}

// reads has a language's own reader print the token from a file, which is its first argument.
func (d desk) reads(reader []string, path, want string) {
	d.Helper()
	standin.NeedTool(d.T, reader[0])
	got, err := exec.Command(reader[0], append(reader[1:], path)...).CombinedOutput()
	if err != nil || strings.TrimSpace(string(got)) != want {
		d.Errorf("%s read %q (%v), want %q", reader[0], got, err, want)
	}
}

func TestRealSettingsFilesGetTheTokenAndNothingElseChanges(t *testing.T) {
	t.Parallel()
	node := func(value string) []string {
		return []string{"node", "-p", `window = {}; eval(fs.readFileSync(process.argv[1]) + ";` + value + `")`}
	}
	python := func(value string) []string {
		return []string{"python3", "-c", "import sys, json, runpy, tomllib, xml.etree.ElementTree as xml; f = sys.argv[1]; print(" + value + ")"}
	}
	shell := func(value string) []string { return []string{"sh", "-c", `. "$0"; echo "` + value + `"`} }
	shared := newDesk(t)
	for _, c := range []struct {
		name, key, before, after string
		reader                   []string
		read                     string
	}{
		{"const.js", "token", `const token = "PASTE";`, `const token = "§";`, node("token"), "§"},
		{"module.js", "BOT_OAUTH", "module.exports = {\nBOT_OAUTH: '', // here\n}", "module.exports = {\nBOT_OAUTH: '§', // here\n}", node("module.exports.BOT_OAUTH"), "§"},
		{"setup.js", "twitch.TOKEN", "window.SETUP = { twitch: { TOKEN: '' } };", "window.SETUP = { twitch: { TOKEN: '§' } };", node("window.SETUP.twitch.TOKEN"), "§"},
		{"code.js", "exports.TOKEN", "exports.TOKEN = process.env['TOKEN'];", "", nil, "is code"},
		{"prefix.py", "PASS", `PASS = "oauth:0ld"`, `PASS = "oauth:§"`, python("runpy.run_path(f)['PASS']"), "oauth:§"},
		{"prefix.env", "PASS", `PASS="oauth:0ld"`, `PASS="oauth:§"`, shell("$PASS"), "oauth:§"},
		{"prefix.json", "PASS", `{"PASS": "Bearer 0ld"}`, `{"PASS": "Bearer §"}`, python("json.load(open(f))['PASS']"), "Bearer §"},
		{"none.py", "TOKEN", "TOKEN = None\n", "TOKEN = \"§\"\n", python("runpy.run_path(f)['TOKEN']"), "§"},
		{"added.toml", "token", "name = \"bot\"\n", "name = \"bot\"\ntoken = \"§\"\n", python("tomllib.load(open(f, 'rb'))['token']"), "§"},
		{"two.sh", "TOKEN", "export TOKEN=old DB_PASSWORD=x\n", "export TOKEN=§ DB_PASSWORD=x\n", shell("$TOKEN $DB_PASSWORD"), "§ x"},
		{"start.sh", "TOKEN", "TOKEN=old node overlay.js\n", "TOKEN=§ node overlay.js\n", nil, ""},
		{"connection.txt", "Token", "Token=old;Server=db", "Token=§;Server=db", nil, ""},
		{"bot.yaml", "twitch.oauth", "twitch:\n  oauth: old\n", "twitch:\n  oauth: §\n", nil, ""},
		{"App.config", "Token", `<appSettings><add key="Token" value="old"/></appSettings>`, `<appSettings><add key="Token" value="§"/></appSettings>`, python("xml.parse(f).find('add').get('value')"), "§"},
		{"932.json", "token", "{\"name\": \"\x95\x5c\", \"token\": \"\"}", "{\"name\": \"\x95\x5c\", \"token\": \"§\"}", python("json.load(open(f, encoding='cp932'))['token']"), "§"},
	} {
		t.Run(c.name, func(t *testing.T) {
			d := shared.in(t)
			path := d.write(c.name, c.before)
			said, err := d.command("tokentray-cli", "feed", "add", "a", "--file", path, "--key", c.key, "--force").CombinedOutput()
			if c.after == "" {
				if err == nil || !strings.Contains(string(said), c.read) || fileText(path) != c.before {
					t.Errorf("got %v, %s and %q", err, said, fileText(path))
				}
				return
			}
			if want := strings.ReplaceAll(c.after, "§", d.run("token", "a")); fileText(path) != want {
				t.Fatalf("got %v, %s and %q", err, said, fileText(path))
			}
			d.run("refresh", "a")
			d.awaitFile(path, c.after)
			if c.reader != nil {
				d.reads(c.reader, path, strings.ReplaceAll(c.read, "§", d.run("token", "a")))
			}
			d.run("feed", "remove", d.feedAt(path).ID, "--restore")
			d.awaitFile(path, c.before)
		})
	}
}

func TestAFileKeepsItsOwnerItsAttributesAndItsOtherNames(t *testing.T) {
	t.Parallel()
	d := newDesk(t)
	path := d.write(".env", "TOKEN=old\nA=1\n")
	d.check(os.Link(path, path+".link"))
	d.check(os.Chmod(path, 0o664))
	// These need root, or a file system that has them. The ACL lets user 1234 read.
	const acl = "\x02\x00\x00\x00\x01\x00\x06\x00\xff\xff\xff\xff\x02\x00\x04\x00\xd2\x04\x00\x00\x04\x00\x04\x00\xff\xff\xff\xff" +
		"\x10\x00\x06\x00\xff\xff\xff\xff\x20\x00\x04\x00\xff\xff\xff\xff"
	t.Log(os.Chown(path, 4321, 4321), unix.Setxattr(path, "user.note", []byte("mine"), 0), unix.Setxattr(path, "system.posix_acl_access", []byte(acl), 0))
	describe := func() string {
		var stat syscall.Stat_t
		d.check(syscall.Stat(path, &stat))
		note, rules := make([]byte, 8), make([]byte, 64)
		_, _ = unix.Getxattr(path, "user.note", note)
		_, _ = unix.Getxattr(path, "system.posix_acl_access", rules)
		// A bind mount follows the inode.
		return fmt.Sprint(stat.Ino, stat.Uid, stat.Gid, stat.Mode, stat.Nlink, string(note), string(rules))
	}
	before := describe()
	d.run("feed", "add", "a", "--file", path, "--key", "TOKEN")
	d.run("refresh", "a")
	d.awaitFile(path+".link", "TOKEN=§\nA=1\n")
	if after := describe(); after != before {
		t.Errorf("%q became %q", before, after)
	}
}

func TestFeedsCanBeTrustedWithFilesThatChangeBehindTheirBack(t *testing.T) {
	t.Parallel()
	shared := newDesk(t)
	t.Run("swapped for a link", func(t *testing.T) {
		d := shared.in(t)
		path, other := d.run("feed", "add", "a", "--file", filepath.Join(d.folder, "token.txt")), d.write("other", "precious")
		d.check(os.Remove(path))
		d.check(os.Symlink(other, path))
		d.run("refresh", "a")
		d.run("feed", "remove", d.awaitProblem(path, "another file").ID)
		d.awaitFile(path, "precious")
	})
	t.Run("the person's own text", func(t *testing.T) {
		d := shared.in(t)
		path := d.run("feed", "add", "a", "--file", filepath.Join(d.folder, "token.txt"))
		d.run("quit")
		d.write("token.txt", "my notes")
		d.run("refresh", "a")
		row := d.awaitProblem(path, "did not write")
		d.awaitFile(path, "my notes")
		_, mend, _ := strings.Cut(row.Problem, "Run: tokentray ")
		d.run(strings.Fields(mend)...)
		d.awaitFile(path, "§")
		d.run("feed", "remove", row.ID, "--restore")
		d.awaitFile(path, "my notes")
	})
	t.Run("a private key", func(t *testing.T) {
		d := shared.in(t)
		path := d.run("feed", "add", "a", "--file", d.write("key", "AGE-SECRET-KEY-1\n"))
		d.awaitFile(path, "§")
		said, err := d.command("tokentray-cli", "feed", "remove", d.feedAt(path).ID, "--no-restore").CombinedOutput()
		d.check(err)
		d.awaitFile(path, "§")
		d.run("quit")
		_, restore, _ := strings.Cut(string(said), "run: tokentray ")
		d.run(strings.Fields(restore)...)
		d.awaitFile(path, "AGE-SECRET-KEY-1\n")
		if info, _ := os.Stat(path); info.Mode().Perm()&0o044 == 0 {
			t.Errorf("the mode stayed %v", info.Mode())
		}
	})
	t.Run("its program saves an old token", func(t *testing.T) {
		d := shared.in(t)
		path := d.run("feed", "add", "a", "--file", d.write("c.json", `{"token": ""}`), "--key", "token")
		stale := d.run("token", "a")
		d.run("refresh", "a")
		d.write("c.json", `{"port": 1, "token": "`+stale+`"}`)
		d.awaitFile(path, `{"port": 1, "token": "§"}`)
	})
	t.Run("an editor has truncated it", func(t *testing.T) {
		d := shared.in(t)
		path := d.run("feed", "add", "a", "--file", d.write(".env", "A=1\nTOKEN=\n"), "--key", "TOKEN")
		text := fileText(path) + "B=2\n"
		editor, err := os.Create(path)
		d.check(err)
		d.run("refresh", "a")
		d.awaitProblem(path, "no longer in the file")
		_, err = editor.WriteString(text)
		d.check(err)
		d.check(editor.Close())
		d.awaitFile(path, "A=1\nTOKEN=§\nB=2\n")
	})
}

func TestAKillInTheMiddleOfAWriteLosesNothing(t *testing.T) {
	t.Parallel()
	d := newDesk(t)
	rest := strings.Repeat("OTHER=0123456789abcdefghijklmnopqrstuvwxyz\n", 24_000)
	path := d.run("feed", "add", "a", "--file", d.write(".env", "TOKEN=old\n"+rest), "--key", "TOKEN")
	d.run("quit")
	rounds, torn, random := 3, 0, rand.New(rand.NewPCG(1, 2))
	if *soak {
		rounds = 40
	}
	for range rounds {
		// The token is longer than the stale one, so every byte after it moves.
		d.write(".env", "TOKEN=old\n"+rest)
		file, err := os.Open(path)
		d.check(err)
		keeper := d.start(d.command("tokentray-cli", "serve"))
		start := []byte("TOKEN=old")
		for deadline := time.Now().Add(time.Minute); string(start) == "TOKEN=old" && time.Now().Before(deadline); {
			_, _ = file.ReadAt(start, 0)
		}
		time.Sleep(time.Duration(random.IntN(200)) * time.Microsecond)
		keeper.kill()
		file.Close()
		if !strings.HasSuffix(fileText(path), "\n"+rest) {
			torn++
		}
		d.awaitFile(path, "TOKEN=§\n"+rest)
		d.run("quit")
	}
	t.Logf("%d of %d kills tore the write", torn, rounds)
}

func TestOnATerminalOnlyAYesPutsATokenWhereGitWouldTakeIt(t *testing.T) {
	t.Parallel()
	standin.NeedTool(t, "script")
	standin.NeedTool(t, "git")
	d := newDesk(t)
	d.check(d.command("git", "init", d.folder).Run())
	path := d.write("key", "private")
	for _, answer := range []string{"", "y"} {
		terminal := d.command("script", "-qec", "tokentray-cli feed add a --file "+path, os.DevNull)
		keyboard, err := terminal.StdinPipe()
		d.check(err)
		running := d.start(terminal)
		fmt.Fprintln(keyboard, answer)
		if err := running.wait(); (err == nil) != (answer == "y") || (fileText(path) == "private") == (answer == "y") {
			t.Errorf("%q gave %v and %q", answer, err, fileText(path))
		}
	}
}
