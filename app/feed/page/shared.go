package page

import (
	"os"
	"path/filepath"
	"slices"

	"tokentray/app/store/disk"
)

// sharedName knows such folders on any drive. Windows and macOS translate their own only on the screen.
var sharedName = lazily(`(?i)^(?:desktop|downloads?|documents|pictures|videos|movies|music|te?mp|` +
	`onedrive(?: ?-.+)?|dropbox(?: \(.+\))?|.+ dropbox|icloud ?drive|com~apple~clouddocs|google ?drive|` +
	`my drive(?: \(.+\))?|meine ablage|mon drive|mi unidad|meu drive|マイドライブ|` +
	`nextcloud|owncloud|pcloud ?drive|proton ?drive|megasync|box sync)$`)

// isShared reports whether the system, or a cloud drive, keeps other things in a folder.
// It takes the path as the person gave it, and as its links lead.
func isShared(given, real, home string) bool {
	isMacCloudDrive := filepath.Base(filepath.Dir(real)) == "CloudStorage"
	if isMacCloudDrive || sharedName().MatchString(filepath.Base(given)) || sharedName().MatchString(filepath.Base(real)) {
		return true
	}
	known := systemFolders(home)
	entries, _ := os.ReadDir(home) // Without them, the system's list still counts.
	for _, entry := range entries {
		if sharedName().MatchString(entry.Name()) { // It may be a link to a folder of any name.
			known = append(known, filepath.Join(home, entry.Name()))
		}
	}
	// A folder that holds one of them would give it away too.
	return slices.ContainsFunc(known, func(folder string) bool { return folder != "" && isWithin(disk.WithoutLinks(folder), real) })
}
