//go:build !nogui

package window

import (
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"

	"tokentray/auth/phrase"
	"tokentray/ui/internal/words"
)

// tone is the colour of a notice.
type tone = fyne.ThemeColorName

const (
	good    = colorGoodTint
	warning = colorWarnTint
	bad     = colorErrorTint
)

func notice(text string, t tone, actions ...object) object {
	label := paragraph(text)
	label.SizeName = theme.SizeNameCaptionText
	middle := spaced(0, layout.NewSpacer(), label, layout.NewSpacer()) // A button can be taller than the text.
	return container.NewStack(newPanel(t), inset(4, 6, beside(middle, actions...)))
}

// toast answers an action at the foot of the window. A fault stays until it is closed, or its page is left.
func (u *ui) toast(text string, t tone, actions ...object) {
	f := &u.frame
	f.toastCount, f.toastTone = f.toastCount+1, t
	count := f.toastCount
	hide := func() {
		if count == f.toastCount {
			f.toast.Hide()
			u.relayout()
		}
	}
	f.toast.Objects = []object{inset(8, 14, notice(text, t, append(actions, u.button("", theme.CancelIcon(), hide).quiet())...))}
	f.toast.Show()
	u.relayout()
	if t != bad {
		time.AfterFunc(4*time.Second+time.Duration(len(text))*80*time.Millisecond, func() { u.later(hide) })
	}
}

func (u *ui) report(success string, err error) {
	if err != nil {
		u.toast(words.Fault(err), bad)
	} else if success != "" {
		u.toast(success, good)
	}
}

func sayEach(texts []phrase.Text) (said []string) {
	for _, text := range texts {
		said = append(said, words.Say(text))
	}
	return said
}

func (u *ui) showBanners() {
	texts := sayEach(u.snapshot.Problems)
	if len(texts) > 2 {
		texts = append(texts[:1], words.T("There are more such faults. Settings, “Check this computer” lists them all."))
	}
	if !u.snapshot.HasTray {
		texts = append(texts, words.T("There is no tray icon here. Tokentray keeps running when you close this window; start it again to get the window back."))
	}
	u.setBanners(slices.DeleteFunc(texts, func(text string) bool { return slices.Contains(u.frame.closedBanners, text) }), func(text string) object {
		return u.button("", theme.CancelIcon(), func() {
			u.frame.closedBanners = append(u.frame.closedBanners, text)
			u.showBanners()
		}).quiet()
	})
}

func (u *ui) keeperGone() {
	start := func() { u.work(u.StartKeeper, func(err error) { u.report("", err) }) }
	u.setBanners([]string{words.T("Tokentray has stopped, so nothing is being refreshed.")}, func(string) object {
		return inset(4, 4, u.button(words.T("Start again"), nil, start).primary())
	})
}

func (u *ui) setBanners(texts []string, action func(text string) object) {
	f := &u.frame
	if slices.Equal(texts, f.bannerTexts) {
		return
	}
	f.bannerTexts, f.banners.Objects = texts, nil
	for _, text := range texts {
		f.banners.Add(container.New(layout.NewCustomPaddedLayout(8, 0, 14, 14), notice(text, warning, action(text))))
	}
	showIf(f.banners, len(texts) > 0)
	u.relayout()
}
