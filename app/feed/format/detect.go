package format

import (
	"slices"
	"strings"
)

// format is how one kind of file is read.
type format struct {
	list func(source string) ([]entry, error)
	// add returns the slot for a missing key. It is nil where adding is never certainly right.
	add         func(d *document, key string) (entry, error)
	repeats     repeats
	ignoresCase bool
	commas      bool // Commas stand between assignments.
}

// repeats says when a key that is assigned several times can be edited. Every assignment then gets the value.
type repeats uint8

const (
	never   repeats = iota
	ifAlike         // In a script, different values may be meant for different commands.
	always
)

const otherLanguages = "lua luau ps1 psm1 psd1 php rb cr cs csx vb vbs fs java kt kts scala groovy gradle go rs c h cc cpp hpp " +
	"swift dart pl pm r jl ex exs erl hs ml nim zig gd ahk au3 tcl mrc fish csh nu nix tf tfvars hcl coffee pas sql css scss"

// formatOf goes by the extension, and by the content where that says nothing.
func formatOf(name, source string) format {
	named, known := formatNamed(extensionOf(name), source)
	switch {
	case !looksLikeJSON(source) && known:
		return named
	case !looksLikeJSON(source):
		return formatSeen(source, isEnvName(name))
	}
	if _, err := listJSON(source); err != nil && known {
		return named
	}
	return jsonFormat()
}

func baseName(name string) string { return strings.ToLower(name[strings.LastIndexAny(name, `/\`)+1:]) }

func isEnvName(name string) bool { return extensionOf(name) == "env" }

// extensionOf looks past the endings of a template or a copy, as in config.py.example.
func extensionOf(name string) string {
	parts := strings.Split(baseName(name), ".")[1:]
	for len(parts) > 1 && among(parts[len(parts)-1], "example sample dist template default local bak txt") {
		parts = parts[:len(parts)-1]
	}
	switch {
	case len(parts) == 0:
		return ""
	case len(parts) == 2 && parts[0] == "env" && !among(parts[1], "js ts mjs cjs py json yml yaml toml sh bat cmd ps1 php"):
		return "env" // Such as .env.production.
	}
	return parts[len(parts)-1]
}

func formatNamed(extension, source string) (format, bool) {
	switch {
	case among(extension, "json jsonc json5"):
		return jsonFormat(), true
	case among(extension, "js mjs cjs jsx ts mts cts tsx"):
		return format{list: listJavaScript}, true
	case among(extension, "html htm vue svelte"):
		return format{list: listHTML}, true
	case among(extension, "py pyw"):
		return format{list: listPython}, true
	case among(extension, "sh bash zsh ksh command envrc bashrc zshrc profile bash_profile zshenv"):
		return shellFormat(), true
	case among(extension, "bat cmd"):
		return batchFormat(), true
	case among(extension, "yaml yml"):
		return format{list: listYAML}, true
	case extension == "toml":
		return format{list: listTOML, add: addTOML}, true
	case extension == "xml":
		return format{list: listXML}, true
	case extension == "ini":
		return iniFormat(), true
	case extension == "properties" && !hasSections(source):
		return propertiesFormat(), true
	case among(extension, otherLanguages):
		return format{list: listOtherLanguage}, true
	}
	return format{}, false
}

func formatSeen(source string, envName bool) format {
	if program, ok := interpreter(source); ok {
		if f, known := formatNamed(program, source); known {
			return f
		}
		return format{list: listOtherLanguage}
	}
	first := firstStatement(source)
	word, _, _ := strings.Cut(first, " ")
	switch {
	case strings.HasPrefix(first, "<?php"):
		return format{list: listOtherLanguage}
	case strings.HasPrefix(first, "<"):
		return format{list: listXML}
	case hasSections(source):
		return iniFormat()
	case envName:
		return envFormat()
	case among(word, "const let var module.exports"),
		strings.HasPrefix(first, "export default"), strings.HasPrefix(first, "export const"):
		return format{list: listJavaScript}
	case strings.EqualFold(first, "@echo off"):
		return batchFormat()
	case first == "---" || strings.HasSuffix(word, ":") && madeOf(word, ":.-"):
		if _, err := listYAML(source); err == nil {
			return format{list: listYAML}
		}
	}
	f := envFormat()
	f.list = listUnknown
	return f
}

// listUnknown reads a file that nothing has been able to tell the format of as key=value lines, if it has any.
func listUnknown(source string) ([]entry, error) {
	entries, _ := listEnv(source) // It never fails.
	if len(entries) > 0 && !slices.ContainsFunc(entries, func(e entry) bool { return e.path != nil }) {
		return nil, unknownFormat()
	}
	return entries, nil
}

// interpreter returns the extension that goes with a #! line.
func interpreter(source string) (extension string, found bool) {
	line, found := strings.CutPrefix(source[:lineEnd(source, 0)], "#!")
	if !found || !strings.Contains(line, "/") {
		return "", false
	}
	words := strings.FieldsFunc(line, func(r rune) bool { return r == '/' || r == ' ' })
	runs := func(programs string) bool {
		return slices.ContainsFunc(words, func(word string) bool { return among(strings.TrimRight(word, "0123456789."), programs) })
	}
	switch {
	case runs("sh bash dash ash zsh ksh"):
		return "sh", true
	case runs("python"):
		return "py", true
	case runs("node deno bun"):
		return "js", true
	}
	return "", true
}

func firstStatement(source string) string {
	for line := range strings.Lines(source) {
		line = strings.TrimSpace(line)
		if line != "" && !startsWithAny(line, "#;/*") {
			return line
		}
	}
	return ""
}
