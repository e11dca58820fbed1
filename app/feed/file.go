package feed

import (
	"errors"
	"strings"
	"unicode"

	"tokentray/app/control"
	"tokentray/app/feed/file"
	"tokentray/app/store/disk"
	"tokentray/auth/phrase"
)

// fileKind is a kind that writes a file. Its prepare only checks, so that an edit can be saved before the file changes.
type fileKind interface {
	// take makes the place the feed's, and writes it once.
	take(f *feed, replace bool) error
}

// fileOptions are the options that all kinds with a file have.
type fileOptions struct {
	Path string `json:"path,omitempty"`
	firstRelease
}

func (o *fileOptions) check() error { return checkPath(o.Path) }

// checkPath allows another system's path, which an imported feed may have until it is confirmed.
func checkPath(path string) error {
	const longestPath = 4096
	if path == "" || len(path) > longestPath || strings.ContainsFunc(path, unicode.IsControl) {
		return fileFault(file.ErrNotAbsolute)
	}
	return nil
}

// takeFile does nothing for a kind that writes no file.
func (f *feed) takeFile(k kind, replace bool) error {
	writer, writesFile := k.(fileKind)
	if !writesFile {
		return nil
	}
	if err := writer.take(f, replace); err != nil {
		return fileFault(err)
	}
	f.report(problem{})
	f.noteUse()
	return nil
}

// deliverer returns the function that writes each later value.
// It reserves the file or key at once, so that no other feed takes it while this one has nothing to write.
func (o *fileOptions) deliverer(f *feed, request file.Request) func(file.Values) problem {
	writer := f.hub.files.Writer(f.id, request, o.Created)
	return func(values file.Values) problem {
		isNew, err := writer.Write(values)
		if isNew {
			f.noteUse()
		}
		if errors.Is(err, file.ErrSecondKey) {
			return fileProblem(err, request.SecondKey)
		}
		found := fileProblem(err, request.Key)
		found.isForeign = errors.Is(err, file.ErrForeign)
		found.mayBeSaving = errors.Is(err, file.ErrMissing) || errors.Is(err, file.ErrNoKey)
		return found
	}
}

// tidyUp leaves the file to [Hub.Remove], which knows whether to restore it.
func (o *fileOptions) tidyUp(*feed) {}

func fileConsent() phrase.Text {
	return phrase.Of("This feed was imported, and does nothing until you confirm it. Check its file first, or choose another.")
}

// fileFault returns the words of [fileProblem] as the error of a call.
func fileFault(err error) error {
	if _, explained := errors.AsType[*phrase.Error](err); err == nil || explained {
		return err
	}
	fault := phrase.Saying(fileProblem(err, "").text)
	if errors.Is(err, file.ErrOtherText) {
		return fault.At(control.FieldReplace)
	}
	return fault
}

// fileProblem puts an error of package file into the words of feeds.
func fileProblem(err error, key string) problem {
	is := func(target error) bool { return errors.Is(err, target) }
	passing := func(text phrase.Text) problem { return problem{text: text} }
	stopped := func(text phrase.Text) problem { return problem{text: text, fix: control.MendConfirm} }
	explained, isExplained := errors.AsType[*phrase.Error](err)
	named := phrase.With{"Key": phrase.Printable(key)}
	beingWritten := phrase.Of("Another program is writing to the file. Wait until it has finished.")
	switch {
	case err == nil:
		return problem{}
	case is(file.ErrNotAbsolute):
		return passing(phrase.Of("The file's path is incomplete. Enter its full path, with the folder."))
	case is(file.ErrOtherText):
		return passing(phrase.Of("That file contains other text, which would be lost. Choose the key to set in it, or choose another file."))
	case is(file.ErrTaken):
		return passing(phrase.Of("Another feed already writes there. Choose another file, or remove that feed."))
	case is(file.ErrMissing):
		return stopped(phrase.Of("The file was moved or deleted. Put it back, or choose another file for this feed."))
	case is(file.ErrElsewhere):
		return stopped(phrase.Of("The path is now a link to another file, so nothing was written. Put the file back, or fix the feed to use the other one."))
	case is(file.ErrCutShort):
		return stopped(phrase.Of("A change to this feed was interrupted, so nothing was written. Fix the feed to finish the change."))
	case is(file.ErrNoKey):
		return stopped(phrase.Of("The key “{{.Key}}” is no longer in the file, so nothing was written. Put the key back, or fix the feed to have it added.", named))
	case is(file.ErrForeign) && key != "":
		return stopped(phrase.Of("Something else changed the value of “{{.Key}}”, so Tokentray did not overwrite it. Delete that value, or fix the feed to overwrite it. Tokentray keeps a copy of the value.", named))
	case is(file.ErrForeign):
		return problem{fix: control.MendReplace, text: phrase.Of("The file contains something that Tokentray did not write, so it was not changed. Move that text elsewhere and empty the file, or overwrite it. Tokentray keeps a copy.")}
	case is(file.ErrBeingWritten):
		return passing(beingWritten)
	case is(file.ErrHalfWritten):
		return stopped(beingWritten)
	case is(file.ErrWrittenBack):
		return passing(phrase.Of("Another program keeps saving an old token in the file. Restart that program, so that it reads the current one."))
	case is(file.ErrDamaged):
		return passing(phrase.Of("This feed has stopped, because an earlier version of Tokentray may have damaged its file. It continues once the file is fixed.").And(phrase.Explain(err).Message))
	case isExplained:
		return passing(explained.Message)
	}
	text := phrase.Of("Could not write to the file.").And(disk.Advice(err))
	if is(file.ErrUnsure) {
		text = text.And(phrase.Of("If the file has changed, Tokentray has a copy of its old text. Run “tokentray feed restore” to list it."))
	}
	return passing(text)
}
