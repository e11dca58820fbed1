package desktop

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

func (d *Desktop) loginPath() (string, error) {
	config, err := os.UserConfigDir()
	return filepath.Join(config, "autostart", loginName(d.id)+".desktop"), err
}

func (d *Desktop) loginItem(command []string) string {
	// A desktop entry is unescaped twice: as a value, and then as a command line.
	escape := strings.NewReplacer(`\`, `\\\\`, `"`, `\\"`, "`", "\\\\`", `$`, `\\$`, `%`, `%%`, "\n", `\n`)
	var words []string
	for _, word := range command {
		words = append(words, `"`+escape.Replace(word)+`"`)
	}
	const entry = "[Desktop Entry]\nType=Application\nName=%s\nIcon=%s\nExec=%s\n"
	return fmt.Sprintf(entry, d.name, d.id, strings.Join(words, " "))
}
