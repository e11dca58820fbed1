//go:build !nogui

package window

import (
	"path/filepath"

	"fyne.io/fyne/v2/widget"

	"tokentray/app/control"
	"tokentray/auth/phrase"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

// mendButtons show while a file feed has stopped, or waits to be confirmed.
func mendButtons(s *feedScreen) object {
	u := s.ui
	use := u.Controls.Button("", nil, func() {
		edit := control.FeedEdit{ID: s.feed.ID, Confirm: true, Replace: s.feed.Mend == control.MendReplace}
		mendFeed(s, edit, func(err error) { askWhereTheFileIs(s).showFault(err) })
	}).Primary()
	another := u.Controls.Button(words.T("Use another file…"), nil, func() { askWhereTheFileIs(s) })
	buttons := kit.Buttons(use, another)
	s.follow(func() {
		use.SetText(feedMendLabel(s.feed.Mend))
		s.copyButton.Importance = widget.HighImportance
		if s.feed.Mend != "" || !s.feed.GivesToken {
			s.copyButton.Importance = widget.MediumImportance
		}
		s.copyButton.Refresh()
		kit.ShowIf(buttons, s.feed.Mend.NeedsConfirm())
	})
	return buttons
}

func feedMendLabel(mend control.FeedMend) string {
	switch mend {
	case control.MendImported:
		return words.T("Confirm")
	case control.MendReplace:
		return words.T("Overwrite")
	}
	return words.T("Fix feed")
}

// askWhereTheFileIs opens the form that mends a feed with another path.
func askWhereTheFileIs(s *feedScreen) *fileFeedForm {
	u, suggestion := s.ui, shortPath(s.feed.Path)
	// An imported path may be another system's.
	if u.streaming() || !filepath.IsAbs(s.feed.Path) {
		suggestion = filepath.Join("~", control.FileName(s.feed.Path))
	}
	newForm := formForNewFile
	if s.feed.Key != "" || s.feed.Kind == control.FeedPage {
		newForm = formForExistingFile
	}
	form := newForm(u, suggestion)
	form.onSubmit = func() {
		edit := control.FeedEdit{ID: s.feed.ID, Confirm: true, Path: new(form.path()), Replace: form.replace.Checked}
		mendFeed(s, edit, form.showFault)
	}
	u.Pages.Push(form.build(kindOf(s.feed).title(s.feed), words.T("Use this file"), nil))
	return form
}

// mendFeed opens the feed's page afresh, since its path may have changed.
func mendFeed(s *feedScreen, edit control.FeedEdit, failed func(error)) {
	u := s.ui
	ask(u, control.EditFeed, edit, func(mended control.Feed, err error) {
		switch {
		case !u.Pages.IsOpen(s.page): // The person has gone on.
			u.Toasts.Report("", err)
		case phrase.Explain(err).Field == control.FieldForce:
			edit.Force = true
			askToForce(u, err, func() { mendFeed(s, edit, failed) })
		case err != nil:
			failed(err)
		default:
			u.Pages.Leave(s.page)
			u.Pages.Push(feedPage(u, mended))
			u.Toasts.Show(words.T("The feed is running."), kit.Good)
		}
	})
}
