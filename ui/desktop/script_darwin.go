package desktop

// The clipboard is reached through osascript, so that it needs no cgo.

import (
	"os/exec"
	"strings"
)

// runScript gives the script its input on standard input, where neither "ps" nor the script's parser sees it.
func runScript(script, input string) error {
	const prelude = `ObjC.import("AppKit");
const input = $.NSString.alloc.initWithDataEncoding($.NSFileHandle.fileHandleWithStandardInput.readDataToEndOfFile, $.NSUTF8StringEncoding);
const board = $.NSPasteboard.generalPasteboard;
`
	cmd := exec.Command("/usr/bin/osascript", "-l", "JavaScript", "-e", prelude+script)
	cmd.Stdin = strings.NewReader(input)
	return cmd.Run()
}

// Copy puts text on the clipboard. A secret carries the type that clipboard managers skip.
func (d *Desktop) Copy(text string, secret bool) error {
	script := `board.clearContents; if (!board.setStringForType(input, $.NSPasteboardTypeString)) throw new Error("refused");`
	if secret {
		script += `board.setStringForType($(""), $("org.nspasteboard.ConcealedType"));`
	}
	return runScript(script, text)
}

// ClearIfHolds empties the clipboard if the text is still on it. If that fails, nothing more can be done.
func (d *Desktop) ClearIfHolds(text string) {
	_ = runScript(`if (board.stringForType($.NSPasteboardTypeString).js === input.js) board.clearContents;`, text)
}
