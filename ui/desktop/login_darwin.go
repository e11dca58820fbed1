package desktop

import (
	"fmt"
	"html"
	"os"
	"path/filepath"
)

// loginSearchPath adds Homebrew's folders to launchd's own, for the programs of command feeds.
const loginSearchPath = "/opt/homebrew/bin:/usr/local/bin:/usr/bin:/bin:/usr/sbin:/sbin"

func (d *Desktop) loginPath() (string, error) {
	home, err := os.UserHomeDir()
	return filepath.Join(home, "Library", "LaunchAgents", loginName(d.id)+".plist"), err
}

// loginItem is marked as interactive, because launchd throttles the timers and the disk of any other job.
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
<key>ProcessType</key><string>Interactive</string>
<key>EnvironmentVariables</key><dict><key>PATH</key><string>%s</string></dict>
</dict></plist>
`, loginName(d.id), arguments, loginSearchPath)
}
