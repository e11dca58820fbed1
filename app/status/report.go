package status

import (
	"context"
	"fmt"
	"os"
	"runtime"
	"strings"
	"time"

	"tokentray/app/control"
	"tokentray/app/store/folder"
)

// Resources returns what this process holds on to.
func Resources() control.Resources {
	var memory runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&memory)
	return control.Resources{Goroutines: runtime.NumGoroutine(), HeapBytes: memory.HeapAlloc}
}

// Report is the text for a bug report: checks, histories and the end of the log, with no secret and no name.
func (d Doctor) Report(ctx context.Context, version string) string {
	var text strings.Builder
	used := Resources()
	fmt.Fprintf(&text, "Tokentray %s, %s/%s, %d goroutines, %d KB of heap\n\n",
		version, runtime.GOOS, runtime.GOARCH, used.Goroutines, used.HeapBytes>>10)
	for _, check := range d.Checks(ctx) {
		fmt.Fprintf(&text, "%s: %s\n", check.Name, check.Finding)
	}
	for _, a := range d.Details {
		fmt.Fprintf(&text, "\nAccount %s (%s, %s): %s\n", a.ID, a.ProviderName, a.Flow, a.State)
		for _, entry := range a.History {
			fmt.Fprintf(&text, "  %s %s\n", entry.At.UTC().Format(time.RFC3339), entry.Text)
		}
	}
	log, _ := os.ReadFile(folder.LogPath(d.Home)) // The report is useful without it.
	lines := strings.SplitAfter(string(log), "\n")
	return text.String() + "\nLog\n" + strings.Join(lines[max(0, len(lines)-100):], "")
}
