// Package running tells from the system's list of processes whether streaming software is open. It starts no program.
//
// If the list cannot be read, nothing counts as running.
package running

import (
	"slices"
	"strings"
)

// programs are the names of executables, in lower case and without ".exe".
type programs []string

var (
	// Nix starts a program under a wrapper's name. In a Flatpak or a snap it keeps its own.
	obs        = programs{"obs", "obs64", "obs32", ".obs-wrapped"}
	streamlabs = programs{"streamlabs desktop", "streamlabs obs"}

	streaming = slices.Concat(obs, streamlabs, programs{
		"twitch studio", "twitchstudio", "xsplit.core", "prismlivestudio", "vmix64", "vmix",
	})
)

// shortestCut is how much of a process's name Linux keeps. macOS keeps one more letter.
const shortestCut = 15

func (p programs) include(process string) bool {
	process = strings.ToLower(process)
	return slices.ContainsFunc(p, func(name string) bool {
		isCut := len(process) >= shortestCut && strings.HasPrefix(name+".exe", process)
		return isCut || strings.TrimSuffix(process, ".exe") == name
	})
}

// afresh has a list read every name, also those that it remembers.
const afresh = true

// OBS reports whether OBS is open, or Streamlabs, whose engine has the same name.
func OBS() bool { return new(list).has(obs, afresh) }

// Streamlabs reports whether Streamlabs Desktop is open.
func Streamlabs() bool { return new(list).has(streamlabs, afresh) }

// StreamingSoftware watches for any program that streams or records the screen. It is for one goroutine at a time.
type StreamingSoftware struct{ list list }

// Look reports whether some is open, by reading every process's name.
func (s *StreamingSoftware) Look() bool { return s.list.has(streaming, afresh) }

// Glance is a cheaper Look, for polling. It may take a few calls to notice an old process that becomes such a program.
func (s *StreamingSoftware) Glance() bool { return s.list.has(streaming, !afresh) }
