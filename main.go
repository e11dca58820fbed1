// Tokentray connects online accounts with a click, and keeps their tokens alive.
package main

import (
	_ "embed"
	"os"

	"tokentray/app/cli"
	"tokentray/ui"
)

//go:embed FyneApp.toml
var manifest string

func main() {
	os.Exit(cli.Main(ui.Host(manifest), os.Args[1:]))
}
