package format

import (
	"bytes"
	"encoding/json"
	"maps"
	"os/exec"
	"runtime"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"tokentray/app/standin"
)

// Every format must hold these.
func usualTokens() []string {
	return []string{"abc123", "oauth:abc123", "Bearer a.b-c_d~e+f/g==", "0123", "1e3", "true", "7f3a9c1e-0b2d-4e5f-8a6b-9c0d1e2f3a4b"}
}

// A format may refuse these only if it has no sure way to write them.
func hostileTokens() []string {
	var all strings.Builder
	for c := ' '; c <= '~'; c++ {
		all.WriteRune(c)
	}
	return []string{
		all.String(), `a"b`, "a'b", `"a"`, `'''"""`, `a\`, `a\\n\u0041`, "$(echo x)`echo y`$HOME", "a${b}c", "{a}", "a #b", "a;b=c", "a&b=c|d", "%a%",
		"</script><!--", "]]>&amp;", " a ", "a: b", "*a", "~", "- a", "null", "2001-01-01", "1:30", "!a", "",
	}
}

func samples(t testing.TB) (all []edit) {
	archive, err := txtar.ParseFile("testdata/samples.txtar")
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range archive.Files {
		name, key, _ := strings.Cut(file.Name, " ")
		all = append(all, edit{name, key, string(file.Data)})
	}
	return all
}

type judged struct {
	Kind    string `json:"kind"`
	Content []byte `json:"content"`
}

type verdict struct {
	Values map[string]string
	Error  string
}

// judge has files read in one run of a program.
func judge(t *testing.T, files []judged, program, script string) (verdicts []verdict) {
	input, _ := json.Marshal(files)
	var failure bytes.Buffer
	command := exec.CommandContext(t.Context(), program, script)
	command.Stdin, command.Stderr = bytes.NewReader(input), &failure
	output, err := command.Output()
	if err != nil || json.Unmarshal(output, &verdicts) != nil || len(verdicts) != len(files) {
		t.Fatalf("%s, which `make test` installs, failed: %v\n%s", program, err, &failure)
	}
	return verdicts
}

// pythonWithReaders falls back on the system's own, for which `make test` installs the packages.
func pythonWithReaders(t *testing.T) string {
	probe := exec.CommandContext(t.Context(), "python3", "testdata/judge.py")
	probe.Stdin = strings.NewReader("[]")
	if probe.Run() == nil {
		return "python3"
	}
	return "/usr/bin/python3"
}

func TestNodeReadsOnlyTheTokenAsChanged(t *testing.T) {
	t.Parallel()
	judgeEdits(t, "js html json json5", "node", "testdata/judge.js")
}

func TestPythonAndShellsReadOnlyTheTokenAsChanged(t *testing.T) {
	t.Parallel()
	judgeEdits(t, "py toml yaml xml ini env sh bash", pythonWithReaders(t), "testdata/judge.py")
}

func judgeEdits(t *testing.T, kinds, program, script string) {
	if runtime.GOOS == "windows" {
		standin.SkipForLack(t, "the judges need a Unix shell and its tools")
	}
	type trial struct {
		edit
		token         string
		before, after int
	}
	var trials []trial
	var files []judged
	for _, sample := range samples(t) {
		kind := extensionOf(sample.name)
		if !among(kind, kinds) {
			continue
		}
		forms := []string{sample.content}
		if !among(kind, "env sh bash") {
			forms = append(forms, strings.ReplaceAll(sample.content, "\n", "\r\n"))
		}
		for _, sample.content = range forms {
			before := len(files)
			files = append(files, judged{kind, []byte(sample.content)})
			for i, token := range append(usualTokens(), hostileTokens()...) {
				change, err := Set(sample.name, []byte(sample.content), sample.key, token)
				if err != nil && (i < len(usualTokens()) || !among(kind, "ini env") || err.Error() != cannotHold().Error()) {
					t.Errorf("%s refused %q: %v", sample.name, token, err)
				}
				if err == nil {
					trials = append(trials, trial{sample, token, before, len(files)})
					files = append(files, judged{kind, change.Content})
				}
			}
		}
	}
	verdicts := judge(t, files, program, script)
	for _, c := range trials {
		before, after := verdicts[c.before], verdicts[c.after]
		if before.Error != "" || after.Error != "" {
			t.Errorf("%s with %q: %s %s\n%s", c.name, c.token, before.Error, after.Error, files[c.after].Content)
			continue
		}
		want := maps.Clone(before.Values)
		want[placeOf(c.edit, before, after)] = c.token
		if !maps.Equal(want, after.Values) && (c.token != "" || !maps.Equal(before.Values, after.Values)) {
			t.Errorf("%s with %q is read as\n%q, not\n%q", c.name, c.token, after.Values, want)
		}
	}
}

// placeOf returns the judge's name for the sample's key: that of OLD, or of a value that was empty and is named so.
func placeOf(sample edit, before, after verdict) string {
	name := sample.key[strings.LastIndex(sample.key, ".")+1:]
	found := "nowhere"
	for place, value := range after.Values {
		old, had := before.Values[place]
		if strings.Contains(old, "OLD") {
			return place
		}
		if old == "" && (value != "" || !had) && strings.Contains(place, name) {
			found = place
		}
	}
	return found
}
