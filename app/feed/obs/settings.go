package obs

import (
	"encoding/json"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"tokentray/app/control"
	"tokentray/app/feed/file"
	"tokentray/app/feed/format"
	"tokentray/app/store/disk"
)

// settings is what one of OBS's files says of its WebSocket server.
type settings struct {
	control.OBSLogin
	enabled bool
	savedAt time.Time
}

func settingsFolders() (folders []string) {
	if config, err := os.UserConfigDir(); err == nil {
		folders = append(folders, filepath.Join(config, "obs-studio"))
	}
	if home, err := os.UserHomeDir(); err == nil && runtime.GOOS == "linux" {
		folders = append(folders,
			filepath.Join(home, ".var/app/com.obsproject.Studio/config/obs-studio"),
			filepath.Join(home, "snap/obs-studio/current/.config/obs-studio"))
	}
	return folders
}

// readSettings puts the servers that are on first, and among those the one that was saved last.
func readSettings(folders []string) (found []settings) {
	for _, folder := range folders {
		if s, ok := readFile(filepath.Join(folder, "plugin_config", "obs-websocket", "config.json"), parseJSON); ok {
			found = append(found, s)
		}
		if s, ok := readFile(filepath.Join(folder, "global.ini"), parseINI); ok {
			found = append(found, s)
		}
	}
	slices.SortStableFunc(found, func(a, b settings) int {
		switch {
		case a.enabled == b.enabled:
			return b.savedAt.Compare(a.savedAt)
		case a.enabled:
			return -1
		}
		return 1
	})
	return found
}

func readFile(path string, parse func(text string) (settings, bool)) (settings, bool) {
	info, err := os.Stat(path)
	if err != nil || !disk.IsFile(info) {
		return settings{}, false
	}
	content, err := disk.ReadUpTo(path, file.MaxSize)
	if err != nil {
		return settings{}, false
	}
	// On Windows, OBS starts global.ini with a byte-order mark.
	s, ok := parse(format.Text(content))
	if s.Port < 1 || s.Port > 65535 {
		s.Port = defaultPort
	}
	s.savedAt = info.ModTime()
	return s, ok
}

// parseJSON reads the file of OBS 30.2 and later. Like OBS, it passes over a value of the wrong type.
func parseJSON(text string) (s settings, ok bool) {
	var values map[string]json.RawMessage
	if json.Unmarshal([]byte(text), &values) != nil {
		return s, false
	}
	_ = json.Unmarshal(values["server_enabled"], &s.enabled)
	_ = json.Unmarshal(values["server_port"], &s.Port)
	_ = json.Unmarshal(values["server_password"], &s.Password)
	return s, true
}

// parseINI reads the file of OBS 28 to 30.1. A value has no quotes and no comment after it, and backslashes are doubled.
func parseINI(text string) (s settings, ok bool) {
	var inSection bool
	for _, line := range strings.FieldsFunc(text, func(r rune) bool { return r == '\n' || r == '\r' }) {
		line = strings.TrimSpace(line)
		if strings.HasPrefix(line, "[") {
			inSection = strings.HasPrefix(line, "[OBSWebSocket]")
		}
		name, value, isValue := strings.Cut(line, "=")
		if !inSection || !isValue {
			continue
		}
		ok, value = true, strings.TrimSpace(value)
		switch strings.TrimSpace(name) {
		case "ServerEnabled":
			s.enabled, _ = strconv.ParseBool(value)
		case "ServerPort":
			s.Port, _ = strconv.Atoi(value)
		case "ServerPassword":
			s.Password = strings.ReplaceAll(value, `\\`, `\`)
		}
	}
	return s, ok
}
