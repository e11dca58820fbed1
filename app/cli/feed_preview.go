package cli

import (
	"fmt"
	"slices"
	"strings"

	"tokentray/app/control"
	"tokentray/app/system/shellquote"
	"tokentray/auth/phrase"
)

// previewFeed says what may go wrong with a token file before anything is written, and for a dry run what would be.
// A yes sets the request's Force.
func (p *program) previewFeed(request *control.FeedRequest, dryRun bool) (goOn bool, err error) {
	preview, err := call(p, control.PreviewFeed, *request)
	if phrase.Explain(err).Field == control.FieldReplace && request.Key == "" {
		if key, _ := call(p, control.SuggestKey, *request); key != "" { // The refusal is enough without it.
			return false, errorf("%v The suggested one is --key %s; see also --replace.", err, shellquote.Word(key))
		}
	}
	if err != nil {
		return false, withFeedAdvice(err)
	}
	if preview.WrongUser != nil {
		say("Warning: %s", preview.WrongUser)
	}
	for _, warning := range preview.Warnings {
		label := "Warning"
		if warning.IsFact {
			label = "Note"
		}
		say("%s: %s", label, withCure(warning, request.Account))
	}
	if dryRun {
		return false, printPreview(preview)
	}
	if !request.Force && slices.ContainsFunc(preview.Warnings, control.Warning.NeedsAnswer) {
		if request.Force = p.confirm("Add the feed anyway?"); !request.Force {
			return false, errorf("Nothing was changed. To add the feed anyway, add --force.")
		}
	}
	return true, nil
}

func withCure(w control.Warning, account string) string {
	name := shellquote.Word(account)
	switch {
	case w.Scopes != nil:
		return fmt.Sprintf("%s Run: tokentray reconnect %s --add-scope %s", w.Text, name, shellquote.Word(strings.Join(w.Scopes, ",")))
	case w.Flow != "":
		return fmt.Sprintf("%s Run: tokentray reconnect %s --flow %s", w.Text, name, w.Flow)
	case w.ClientIDKey != "":
		return fmt.Sprintf("%s Add --client-id-key %s to this command, or afterwards to “tokentray feed edit ID --confirm”.", w.Text, shellquote.Word(w.ClientIDKey))
	}
	return w.Text.String()
}

func printPreview(preview control.FeedPreview) error {
	switch {
	case preview.Key == "":
		say("Nothing was written. The file would contain only this:")
	case preview.Adds:
		say("Nothing was written. The key would be added on line %d:", preview.Line)
	default:
		say("Nothing was written. Line %d would be:", preview.Line)
	}
	if _, err := fmt.Println(preview.Text); err != nil || preview.ClientID == nil {
		return err
	}
	say("And the client ID's line would be:")
	_, err := fmt.Println(preview.ClientID.Text)
	return err
}
