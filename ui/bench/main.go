//go:build linux && !nogui

// Command bench measures Tokentray beside its baselines, in one run, and prints medians and ratios.
// It runs the executables in bin/, on a display, a bus and a keyring of its own.
//
// Its arguments choose groups of rows: idle, launch, window, token, pulse, overlay, page, scale, leaks. With none it runs all.
package main

import (
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"time"
)

// bench is what every measurement shares.
type bench struct {
	folder   string
	provider *provider
	screen   *screen
	cleanups []func()
}

func main() {
	b := &bench{folder: must(os.MkdirTemp("", "tokentray-bench"))}
	defer os.RemoveAll(b.folder)
	defer b.cleanUp(0)
	must(exec.Command("go", "build", "-ldflags=-s -w", "-o", b.path("fyneapp"), "./ui/bench/fyneapp").Output())
	b.provider = startProvider()
	b.startDesktop()

	fmt.Printf("%-52s %12s %12s %8s  %s\n", "", "Tokentray", "baseline", "ratio", "target")
	groups := []struct {
		name string
		run  func()
	}{
		{"idle", b.idle}, {"launch", b.launch}, {"window", b.window}, {"token", b.token},
		{"pulse", b.pulse}, {"overlay", b.overlay}, {"page", b.ownPage}, {"scale", b.scale}, {"leaks", b.leaks},
	}
	for _, group := range groups {
		if len(os.Args) == 1 || slices.Contains(os.Args[1:], group.name) {
			kept := len(b.cleanups)
			group.run()
			b.cleanUp(kept)
		}
	}
}

func (b *bench) path(name string) string { return filepath.Join(b.folder, name) }

// cleanUp runs all but the first keep cleanups, the latest first.
func (b *bench) cleanUp(keep int) {
	for _, cleanup := range slices.Backward(b.cleanups[keep:]) {
		cleanup()
	}
	b.cleanups = b.cleanups[:keep]
}

func check(err error) {
	if err != nil {
		log.Panic(err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func await(what string, holds func() bool) {
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(2 * time.Millisecond) {
		if time.Now().After(deadline) {
			log.Panic("this never came true: ", what)
		}
	}
}

func percentile(values []float64, p float64) float64 {
	return slices.Sorted(slices.Values(values))[int(p*float64(len(values)-1))]
}

func millisecondsOf(work func()) float64 {
	start := time.Now()
	work()
	return time.Since(start).Seconds() * 1000
}

// medians takes the measures in turn, so that a change in the machine's load affects them all alike.
func medians(rounds int, measures ...func() float64) (results []float64) {
	values := make([][]float64, len(measures))
	for range rounds {
		for i, measure := range measures {
			values[i] = append(values[i], measure())
		}
	}
	for _, series := range values {
		results = append(results, percentile(series, 0.5))
	}
	return results
}

// row reports a figure whose target is a ratio to its baseline.
func row(what, unit string, ours, baseline, atMost float64) {
	report(what, unit, ours, baseline, fmt.Sprintf("at most %gx", atMost), ours <= baseline*atMost)
}

func report(what, unit string, ours, baseline float64, target string, holds bool) {
	verdict := "MISSED"
	if holds {
		verdict = "holds"
	}
	figure(what, unit, ours, baseline, target+": "+verdict)
}

func figure(what, unit string, ours, baseline float64, remark string) {
	fmt.Printf("%-52s %9.2f %-2s %9.2f %-2s %7.2fx  %s\n", what, ours, unit, baseline, unit, ours/baseline, remark)
}
