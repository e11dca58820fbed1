package desktop

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"

	"tokentray/app/store/disk"
)

const loginEnding = ".desktop"

// passOn only starts the program that follows it. GLib looks for the first word before it turns %% into %, so a path
// with a % has to come later. "env" would not do, since it takes a path with a = for a variable.
const passOn = "nice -n0 "

func loginFolder() (string, error) {
	config, err := os.UserConfigDir()
	return filepath.Join(config, "autostart"), err
}

func (d *Desktop) writeLoginItem(item loginItem) error {
	if err := disk.CheckNames(item.command...); err != nil { // Desktops ignore an entry that is not UTF-8.
		return err
	}
	// A desktop entry is unescaped twice: as a value, and then as a command line.
	escape := strings.NewReplacer(`\`, `\\\\`, `"`, `\\"`, "`", "\\\\`", `$`, `\\$`, `%`, `%%`, "\n", `\n`, "\r", `\r`)
	var words []string
	for _, word := range item.command {
		words = append(words, `"`+escape.Replace(word)+`"`)
	}
	line := strings.Join(words, " ")
	if strings.Contains(item.command[0], "%") {
		line = passOn + line
	}
	const entry = "[Desktop Entry]\nType=Application\nName=%s\nIcon=%s\nExec=%s\n"
	return writeLoginFile(item.name, fmt.Sprintf(entry, d.name, d.id, line))
}

func readLoginItem(name string) loginItem {
	item := loginItem{name: name}
	entry, _ := os.ReadFile(loginPath(name)) // Then it starts nothing.
	for line := range strings.Lines(string(entry)) {
		key, value, _ := strings.Cut(line, "=")
		switch key, value = strings.TrimSpace(key), strings.TrimSpace(value); {
		case key == "Exec" && item.command == nil:
			item.command = commandOf(value)
		case key == "Hidden" && value == "true", strings.HasSuffix(key, "-Autostart-enabled") && value == "false":
			item.isOff = true
		}
	}
	return item
}

var quotedWord = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`"((?:[^"\\]|\\.)*)"|'([^']*)'|((?:[^\s\\]|\\.)+)`)
})

// commandOf reads the value of Exec as GLib does, since a desktop's settings may have written it anew.
func commandOf(line string) (words []string) {
	line, isPassedOn := strings.CutPrefix(line, passOn)
	line = strings.NewReplacer(`\\`, `\`, `\n`, "\n", `\r`, "\r", `\t`, "\t", `\s`, " ").Replace(line)
	unescape := strings.NewReplacer(`\\`, `\`, `\`, "")
	for i, match := range quotedWord().FindAllStringSubmatch(line, -1) {
		word := unescape.Replace(match[1]+match[3]) + match[2]
		if i > 0 || isPassedOn {
			word = strings.ReplaceAll(word, "%%", "%")
		}
		words = append(words, word)
	}
	return words
}
