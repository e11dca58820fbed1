package cli

// What is printed for a person follows streaming mode. JSON never does.

import "tokentray/app/control"

// isStreaming is also true if the keeper cannot say, since hiding a name does no harm.
func (p *program) isStreaming() bool {
	status, err := call(p, control.Status, control.None{})
	return err != nil || status.Streaming
}

// nameOf returns a name that commands find the account by.
func nameOf(a control.Account, streaming bool) string {
	if streaming {
		return a.ScreenName
	}
	return a.Name
}

// shownPath leaves out the folders, which often have the person's name.
func shownPath(path string, streaming bool) string {
	if streaming {
		return "…/" + control.FileName(path)
	}
	return path
}

// passCodeUnseen opens a sign-in's page and puts its code on the clipboard, and reports whether both worked.
// A viewer who entered the code first would connect their own account.
func (p *program) passCodeUnseen(started control.SignIn) bool {
	if do(p, control.CopyText, started.Code) != nil || p.Desktop.OpenBrowser(started.URL) != nil {
		return false
	}
	say("Sign in in the browser. Streaming mode hides the code, so it is on the clipboard. To see it, connect with --no-browser.")
	return true
}

// feedsForScreen gives what the window has in streaming mode: no folder, command or output.
func (p *program) feedsForScreen(feeds []control.Feed) []control.Feed {
	if status, err := call(p, control.Status, control.None{}); err != nil || status.Streaming {
		return status.Feeds
	}
	return feeds
}
