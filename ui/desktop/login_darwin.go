package desktop

import (
	"context"
	"encoding/xml"
	"fmt"
	"html"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"tokentray/auth/phrase"
)

const loginEnding = ".plist"

func loginFolder() (string, error) {
	home, err := os.UserHomeDir()
	return filepath.Join(home, "Library", "LaunchAgents"), err
}

// writeLoginItem marks it as interactive, because launchd throttles the timers and the disk of any other job.
func (d *Desktop) writeLoginItem(item loginItem) error {
	arguments := ""
	for _, word := range item.command {
		arguments += "<string>" + html.EscapeString(word) + "</string>"
	}
	err := writeLoginFile(item.name, fmt.Sprintf(`<?xml version="1.0" encoding="UTF-8"?>
<plist version="1.0"><dict>
<key>Label</key><string>%s</string>
<key>ProgramArguments</key><array>%s</array>
<key>RunAtLoad</key><true/>
<key>ProcessType</key><string>Interactive</string>
</dict></plist>
`, item.name, arguments))
	switchedOff.Delete(item.name)
	if err == nil && isSwitchedOff(item.name) { // Only the person can switch it on again.
		return phrase.Failure("It is switched off in System Settings. Switch on Tokentray there, under General, Login Items.")
	}
	return err
}

func readLoginItem(name string) loginItem {
	var plist struct {
		Arguments []string `xml:"dict>array>string"`
	}
	content, _ := os.ReadFile(loginPath(name)) // Then it starts nothing.
	_ = xml.Unmarshal(content, &plist)
	return loginItem{name: name, command: plist.Arguments, isOff: isSwitchedOff(name)}
}

// switchedOff keeps each item's answer for a few seconds, because asking starts a program.
var switchedOff sync.Map

// isSwitchedOff asks about the switch in System Settings, which leaves the file as it is. macOS 12 has neither the
// switch nor this call. Status 2 is SMAppServiceStatusRequiresApproval.
func isSwitchedOff(name string) bool {
	if isOff, isKnown := switchedOff.Load(name); isKnown {
		return isOff == true
	}
	const script = `ObjC.import("ServiceManagement");
function run([path]) { return String($.SMAppService.statusForLegacyURL($.NSURL.fileURLWithPath(path))); }`
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Second)
	defer cancel()
	status, _ := exec.CommandContext(ctx, "/usr/bin/osascript", "-l", "JavaScript", "-e", script, loginPath(name)).Output()
	isOff := strings.TrimSpace(string(status)) == "2"
	switchedOff.Store(name, isOff)
	time.AfterFunc(10*time.Second, func() { switchedOff.Delete(name) })
	return isOff
}
