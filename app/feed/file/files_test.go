package file

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func mustRestore(t *testing.T, files *Files) {
	t.Helper()
	_, err := files.Restore("aaaaaa")
	must(t, err)
}

// taken returns a machine on which the id "aaaaaa" has taken TOKEN in a file, and written T1.
func taken(t *testing.T, content string) (*machine, *Files, Request) {
	t.Parallel()
	m, request := newMachine(), Request{Path: wholePath(".env"), Key: "TOKEN"}
	m.save(request.Path, content)
	files := m.start()
	err := files.Take("aaaaaa", request, Values{First: "T1"})
	must(t, err)
	return m, files, request
}

func keptTexts(m *machine) (texts []string) {
	for _, c := range (&world{machine: m}).copies() {
		texts = append(texts, c.text)
	}
	return texts
}

func TestASecondAssignmentIsLeftAloneUntilItHasBeenCopied(t *testing.T) {
	m, files, request := taken(t, "TOKEN=first\n")
	const edited = "TOKEN=my-secret\nTOKEN=T1\n"
	m.save(request.Path, edited)
	if _, err := files.Writer("aaaaaa", request, false).Write(Values{First: "T2"}); !errors.Is(err, ErrForeign) || m.content(request.Path) != edited {
		t.Fatalf("got %v and %q", err, m.content(request.Path))
	}
	err := files.Take("aaaaaa", request, Values{First: "T2"})
	must(t, err)
	if got := fmt.Sprintf("%q %q", m.content(request.Path), keptTexts(m)); got != `"TOKEN=T2\nTOKEN=T2\n" ["first" "my-secret\nT1"]` {
		t.Errorf("got %s", got)
	}
	files.Release("aaaaaa")
	mustRestore(t, files)
	if got := m.content(request.Path); got != edited {
		t.Errorf("got %q", got)
	}
}

func TestAValueThatWasSetAsideIsReplacedOnlyWhileItIsKept(t *testing.T) {
	m, files, request := taken(t, "TOKEN=first\n")
	m.save(request.Path, "TOKEN=later\n")
	err := files.Take("aaaaaa", request, Values{First: "T1"})
	must(t, err)
	writer := files.Writer("aaaaaa", request, false)
	savedAgain := func() error {
		m.save(request.Path, "TOKEN=later\n")
		m.Sleep(time.Minute)
		_, err := writer.Write(Values{First: "T1"})
		return err
	}
	must(t, savedAgain())
	must(t, files.Discard((&world{machine: m}).copies()[1].ID))
	if err := savedAgain(); !errors.Is(err, ErrForeign) {
		t.Errorf("got %v", err)
	}
}

func TestOneCopyIsNotPutBackOverAnother(t *testing.T) {
	m, files, request := taken(t, "TOKEN=first\n")
	m.save(request.Path, "TOKEN=later\n")
	err := files.Take("aaaaaa", request, Values{First: "T1"})
	must(t, err)
	files.Release("aaaaaa")
	mustRestore(t, files)
	if _, err := files.Restore((&world{machine: m}).copies()[0].ID); !errors.Is(err, ErrForeign) {
		t.Errorf("got %v and %q", err, m.content(request.Path))
	}
}

func TestAFailedSyncLeavesTheOldTextInTheFileAndKept(t *testing.T) {
	t.Parallel()
	m, request := newMachine(), Request{Path: wholePath("notes.txt"), Replace: true}
	m.save(request.Path, "my notes")
	m.fault = syncFails
	err := m.start().Take("aaaaaa", request, Values{First: "T1"})
	if got := fmt.Sprint(m.content(request.Path), keptTexts(m)); !errors.Is(err, ErrUnsure) || got != "my notes[my notes]" {
		t.Errorf("got %v and %s", err, got)
	}
}

func TestAnEditReachesEveryNameOfTheFile(t *testing.T) {
	t.Parallel()
	contents := []string{"", "a=1\nb=2\n", "a=9\nb=2\n", "a=123\nb=2\n", "a=1\n", "a\x00=\x00"}
	for _, before := range contents {
		for _, after := range contents {
			path := filepath.Join(t.TempDir(), "file")
			must(t, os.WriteFile(path, []byte(before), 0o644))
			must(t, os.Link(path, path+"2"))
			seen, err := System{}.Read(path)
			must(t, err)
			opened, err := System{}.Open(path, seen)
			must(t, err)
			must(t, errors.Join(edit{[]byte(before), []byte(after)}.apply(opened), opened.Close()))
			if got, _ := os.ReadFile(path + "2"); string(got) != after {
				t.Errorf("%q became %q, want %q", before, got, after)
			}
		}
	}
}

func TestOnlyAMixOfOldAndNewCountsAsTorn(t *testing.T) {
	t.Parallel()
	e := edit{[]byte("a=123\nb=2\n"), []byte("a=9\nb=2\n")}
	for content, want := range map[string]bool{
		"a=9\nb\nb=2\n": true, "a=9\nb=2\n\n\n": true,
		"a=123\nb=2\n": false, "a=9\nb=2\n": false, "a=123\nb=3\n": false, "a=9\n": false, "a=123\nb=2\nc=3\n": false,
	} {
		if e.tore([]byte(content)) != want {
			t.Errorf("%q should give %v", content, want)
		}
	}
}

// The documents are spelled out, because they are as the second release stored them.
func TestAWriteThatACrashToreIsMadeAgain(t *testing.T) {
	t.Parallel()
	const before, after = "TOKEN=T1\nPASSWORD=secret\n", "TOKEN=longer\nPASSWORD=secret\n"
	request := Request{Path: wholePath(".env"), Key: "TOKEN"}
	stored := strings.NewReplacer("PATH", fmt.Sprintf("%q", request.Path), "T1", fingerprint("T1"), "longer", fingerprint("longer")).Replace(
		`{"format":1,"data":{"path":PATH,"target":PATH,"key":"TOKEN","account":"a","tokens":["T1","longer"],"stale":["cba06b5736faf67e54b0"],
		"rest":23,"replaced":{"content":"b2xk","undo":{"places":1,"was":"old"}}}}`)
	for cut := range len(after) + 1 {
		m := newMachine()
		m.documents["files/aaaaaa"] = []byte(stored)
		m.documents["files/writing-"+fingerprint(request.Path)] = []byte(
			`{"format":1,"data":{"before":"VE9LRU49VDEKUEFTU1dPUkQ9c2VjcmV0Cg==","after":"VE9LRU49bG9uZ2VyClBBU1NXT1JEPXNlY3JldAo="}}`)
		m.save(request.Path, after[:cut]+before[min(cut, len(before)):])
		files := m.start()
		_, err := files.Writer("aaaaaa", request, false).Write(Values{First: "longer"})
		if got := m.content(request.Path); err != nil || got != after {
			t.Fatalf("cut at %d, it holds %q; %v", cut, got, err)
		}
		files.Release("aaaaaa")
		mustRestore(t, files)
		if got := m.content(request.Path); got != "TOKEN=old\nPASSWORD=secret\n" || len(m.documents) != 0 {
			t.Fatalf("it holds %q, and %d documents stay", got, len(m.documents))
		}
	}
}

func TestAKeyStaysTakenWhileItsRecordIsBeingRead(t *testing.T) {
	t.Parallel()
	m, request := newMachine(), Request{Path: wholePath("c.json"), Key: "one"}
	m.save(request.Path, `{"a": {"one": ""}}`)
	files := m.start()
	err := files.Take("aaaaaa", request, Values{First: "T1"})
	must(t, err)
	m.fault, m.at = failsOnce, m.steps+1
	files.Writer("aaaaaa", request, false)
	if err := files.Take("bbbbbb", Request{Path: request.Path, Key: "a.one"}, Values{First: "T2"}); !errors.Is(err, ErrTaken) {
		t.Errorf("got %v and %q", err, m.content(request.Path))
	}
}

func TestOnlyAFileOfOursInAFolderThatARestartEmptiesIsMadeAgain(t *testing.T) {
	t.Parallel()
	if !filepath.IsAbs("/run") {
		t.Skip("this system has no such folders")
	}
	for path, want := range map[string]string{"/run/user/1000/token": "oauth:T2", "/dev/shm/token": "oauth:T2", "/home/token": "", "/run/user/1000/theirs": ""} {
		m, request := newMachine(), Request{Path: path, Prefix: new("oauth:")}
		if filepath.Base(path) == "theirs" {
			m.save(path, "old")
		}
		must(t, m.start().Take("aaaaaa", request, Values{First: "T1"}))
		delete(m.files, path)
		_, err := m.start().Writer("aaaaaa", request, false).Write(Values{First: "T2"})
		if got := m.content(path); got != want || errors.Is(err, ErrMissing) != (want == "") {
			t.Errorf("%s holds %q, after %v", path, got, err)
		}
	}
}
