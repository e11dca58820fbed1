//go:build !nogui

package window

import (
	"path/filepath"

	"tokentray/app/control"
	"tokentray/ui/words"
)

// heartRateFileFeed is a file that holds the heart rate, for a text source in OBS.
type heartRateFileFeed struct{}

func (heartRateFileFeed) id() control.FeedKind   { return control.FeedBPMFile }
func (heartRateFileFeed) delivery() feedDelivery { return byFile() }

func (heartRateFileFeed) title(f control.Feed) string {
	return words.T("Heart rate in {{.File}}", words.With{"File": control.FileName(f.Path)})
}

func (k heartRateFileFeed) offers(u *ui, a control.Account) []feedOffer {
	if !a.HeartRate {
		return nil
	}
	title := words.T("Heart rate file")
	return []feedOffer{{
		title: title,
		text:  words.T("Just the number, for an OBS text source."),
		choose: func() {
			form := formForNewFile(u, filepath.Join("~", "heart-rate.txt"))
			form.onSubmit = func() { addFeed(u, form.request(a, k.id()), form.showFault) }
			u.Pages.Push(form.build(title, words.T("Add feed"), nil))
		},
	}}
}

func (heartRateFileFeed) sections(s *feedScreen) []object {
	about := words.T("The file is empty while no heart rate is coming in. To add it to OBS manually, add a Text source, tick “Read from file”, and choose this file.")
	return fileFeedSections(s, about, obsButtons(s, s.copyButton))
}
