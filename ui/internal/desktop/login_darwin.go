package desktop

import (
	"fmt"
	"html"
	"os"
	"path/filepath"
)

func (d *Desktop) loginPath() (string, error) {
	home, err := os.UserHomeDir()
	return filepath.Join(home, "Library", "LaunchAgents", loginName(d.id)+".plist"), err
}

func (d *Desktop) loginItem(command []string) string {
	arguments := ""
	for _, word := range command {
		arguments += "<string>" + html.EscapeString(word) + "</string>"
	}
	return fmt.Sprintf(`<?xml version="1.0" encoding="UTF-8"?>
<plist version="1.0"><dict>
<key>Label</key><string>%s</string>
<key>ProgramArguments</key><array>%s</array>
<key>RunAtLoad</key><true/>
</dict></plist>
`, loginName(d.id), arguments)
}
