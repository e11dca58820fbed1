package page

import (
	"os"

	"golang.org/x/sys/windows"
)

// systemFolders returns where Windows has its folders: people move them to other drives, and OneDrive renames them.
func systemFolders(string) []string {
	folders := []string{os.Getenv("OneDrive"), os.Getenv("OneDriveConsumer"), os.Getenv("OneDriveCommercial")}
	for _, id := range []*windows.KNOWNFOLDERID{
		windows.FOLDERID_Desktop, windows.FOLDERID_Downloads, windows.FOLDERID_Documents, windows.FOLDERID_Pictures,
		windows.FOLDERID_Videos, windows.FOLDERID_Music, windows.FOLDERID_Screenshots, windows.FOLDERID_OneDrive,
		windows.FOLDERID_PublicDesktop, windows.FOLDERID_PublicDocuments,
	} {
		if folder, err := windows.KnownFolderPath(id, windows.KF_FLAG_DONT_VERIFY); err == nil {
			folders = append(folders, folder)
		}
	}
	return folders
}
