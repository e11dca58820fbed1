package child

import (
	"bytes"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"tokentray/app/store/disk"
	"tokentray/app/system/shellquote"
	"tokentray/auth/phrase"
)

const onWindows = runtime.GOOS == "windows"

// language says what runs the scripts with certain endings. The lists are divided by spaces.
type language struct {
	name, endings string
	// windows and unix are the programs to look for, best first. options go before the script.
	windows, unix, options string
}

// languages stands in for Windows' own associations, which open a .ps1 in Notepad and give a .js to Windows Script Host.
var languages = []language{
	{"Node.js", ".js .mjs .cjs", "node", "node", ""},
	{"Python", ".py .pyw", "py python python3", "python3 python", ""},
	// Windows' default policy refuses every script. Bypass holds for this one process, and yields to a group policy.
	{"PowerShell", ".ps1", "pwsh powershell", "pwsh", "-NoProfile -ExecutionPolicy Bypass -File"},
	{"Windows Script Host", ".vbs .wsf", "cscript", "", "//NoLogo"},
	{"AutoHotkey", ".ahk", "AutoHotkey64 AutoHotkey", "", "/ErrorStdOut"},
	{"Java", ".jar", "java", "java", "-jar"},
	{"Ruby", ".rb", "ruby", "ruby", ""},
	{"Perl", ".pl", "perl", "perl", ""},
	{"PHP", ".php", "php", "php", ""},
	// Windows' own bash is WSL's, which would get neither the path nor the token.
	{"sh", ".sh", "sh", "sh", ""},
}

// Resolve returns the words that Run starts: a program's whole path and the arguments.
// For a script that the system cannot start by itself, that program is its interpreter.
func (p Program) Resolve() ([]string, error) {
	path, err := p.find()
	if err != nil {
		return nil, phrase.Failure("Could not find or run the program “{{.Program}}”. Check its name, or give its full path. Enter any arguments separately.",
			phrase.With{"Program": p.Args[0]})
	}
	start, err := starter(path)
	if err != nil {
		return nil, err
	}
	return append(start, p.Args[1:]...), nil
}

// find returns a whole path, since Dir would change the meaning of any other.
func (p Program) find() (string, error) {
	name := p.Args[0]
	path, err := exec.LookPath(name)
	if err == nil {
		return filepath.Abs(path)
	}
	if name == filepath.Base(name) {
		// Only a script is looked for in the working folder, so that no file there can pose as an installed program.
		if _, isScript := languageOf(name); !isScript {
			return "", err
		}
		name = filepath.Join(p.Dir, name)
	}
	if info, statErr := os.Stat(name); statErr != nil || !disk.IsFile(info) {
		return "", err
	}
	return filepath.Abs(name)
}

// starter returns the words that start a file.
func starter(path string) ([]string, error) {
	if isProgram(path) {
		if _, err := exec.LookPath(path); err != nil && !onWindows {
			return nil, phrase.Failure("“{{.File}}” is not marked as a program. Run this in a terminal, and try again: {{.Command}}",
				phrase.With{"File": filepath.Base(path), "Command": "chmod +x " + shellquote.POSIX(path)})
		}
		return []string{path}, nil
	}
	language, known := languageOf(path)
	args := append(strings.Fields(language.options), path)
	toType := CommandLine(args)
	if !known {
		return nil, phrase.Failure("“{{.File}}” cannot run by itself. Choose the program that runs such files, and give it this argument: {{.Arguments}}",
			phrase.With{"File": filepath.Base(path), "Arguments": toType})
	}
	for _, name := range language.programs() {
		if interpreter, err := exec.LookPath(name); err == nil && isProgram(interpreter) && !isStoreStub(interpreter) {
			return append([]string{interpreter}, args...), nil
		}
	}
	return nil, phrase.Failure("“{{.File}}” needs {{.Language}}, which was not found. Install it, and restart Tokentray. If it is installed, enter the full path of its “{{.Program}}” program, with these arguments: {{.Arguments}}",
		phrase.With{"File": filepath.Base(path), "Language": language.name, "Program": language.programs()[0], "Arguments": toType})
}

func (l language) programs() []string {
	if onWindows {
		return strings.Fields(l.windows)
	}
	return strings.Fields(l.unix)
}

func languageOf(path string) (language, bool) {
	for _, l := range languages {
		if slices.Contains(strings.Fields(l.endings), ending(path)) && len(l.programs()) > 0 {
			return l, true
		}
	}
	return language{}, false
}

// ending leaves out dots and spaces at the end of a name, as Windows does.
func ending(path string) string { return strings.ToLower(filepath.Ext(strings.TrimRight(path, ". "))) }

// isProgram reports whether the system knows how to start a file. One that cannot be read is left to the system.
func isProgram(path string) bool {
	if onWindows && slices.Contains([]string{".exe", ".com", ".bat", ".cmd"}, ending(path)) {
		return true
	}
	file, err := os.Open(path)
	if err != nil {
		return true
	}
	defer file.Close()
	head, _ := io.ReadAll(io.LimitReader(file, 256)) // What was read still counts.
	if onWindows {
		return bytes.HasPrefix(head, []byte("MZ"))
	}
	isText, isJar := !bytes.Contains(head, []byte{0}), bytes.HasPrefix(head, []byte("PK"))
	return bytes.HasPrefix(head, []byte("#!")) || !isText && !isJar
}

// isStoreStub knows the python.exe that comes with Windows, and only points to the Microsoft Store.
// The Store's real Python takes the same place, but brings pythonw.exe along.
func isStoreStub(path string) bool {
	folder, name := filepath.Split(path)
	if !strings.EqualFold(filepath.Base(folder), "WindowsApps") || !strings.HasPrefix(name, "python") {
		return false
	}
	_, err := os.Lstat(filepath.Join(folder, "pythonw.exe"))
	return err != nil
}

// CommandLine shows every character of a command, and where each argument ends, so that a person can judge it.
func CommandLine(args []string) string {
	words := make([]string, len(args))
	for i, word := range args {
		switch {
		case strings.ContainsFunc(word, func(r rune) bool { return r == '"' || !strconv.IsPrint(r) }):
			word = strconv.Quote(word)
		case word == "" || strings.ContainsAny(word, " '"):
			word = `"` + word + `"`
		}
		words[i] = word
	}
	return strings.Join(words, " ")
}
