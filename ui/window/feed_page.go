//go:build !nogui

package window

import (
	"strconv"
	"strings"

	"fyne.io/fyne/v2/container"

	"tokentray/app/control"
	"tokentray/auth/phrase"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

// pageFeed is an overlay of the person's own, which Tokentray serves from its folder.
type pageFeed struct{}

func (pageFeed) id() control.FeedKind   { return control.FeedPage }
func (pageFeed) delivery() feedDelivery { return byAddress() }

func (pageFeed) title(f control.Feed) string {
	return words.T("Overlay: {{.Look}}", words.With{"Look": control.FileName(f.Path)})
}

func (pageFeed) offers(u *ui, a control.Account) []feedOffer {
	if !a.HeartRate {
		return nil
	}
	return []feedOffer{{title: words.T("My own overlay"), text: aboutOwnOverlays(), choose: func() { openPageForm(u, a) }}}
}

func aboutOwnOverlays() string {
	return words.T("Use an overlay that was made for Pulsoid, with no changes and no token.")
}

// openPageForm asks for the file. A warning about it is shown before anything is added, and the next click overrules it.
func openPageForm(u *ui, a control.Account) *fileFeedForm {
	form := newFileFeedForm(u, words.T("HTML file"), "", browseForFile)
	options := newPageOptions(u, control.Page{Width: control.DefaultPageWidth, Height: control.DefaultPageHeight}, form.submit)
	warning, warned, adding := kit.Column(), "", false
	check := func(ifClear func()) {
		path := form.path()
		ask(u, control.CheckPage, path, func(text phrase.Text, err error) {
			switch {
			case path != form.path():
			case err != nil:
				form.showFault(err)
			case text != nil && warned != path:
				warned, warning.Objects = path, []object{kit.Notice(words.Say(text), kit.Warning)}
				u.Relayout()
			default:
				ifClear()
			}
		})
	}
	add := func() {
		page, ok := options.read()
		if !ok || adding {
			return
		}
		adding = true
		request := control.FeedRequest{Account: a.ID, Kind: control.FeedPage, Path: form.path(), Page: page}
		addFeedThen(u, request, func(err error) {
			adding = false
			options.showFault(err, form.showFault)
		}, func(f control.Feed) { openPreview(u, f) })
	}
	form.onEdited = func() {
		warned, warning.Objects = "", nil
		u.Relayout()
	}
	form.onPicked, form.onSubmit = func() { check(func() {}) }, func() { check(add) }
	u.Pages.Push(form.build(words.T("My own overlay"), words.T("Preview"), []object{warning}, kit.Section("", options.inputs()...)))
	return form
}

func (pageFeed) sections(s *feedScreen) []object {
	u := s.ui
	var options *pageOptions
	save := u.Controls.Button(words.T("Save"), nil, func() {
		page, ok := options.read()
		if !ok {
			return
		}
		ask(u, control.EditFeed, control.FeedEdit{ID: s.feed.ID, Page: &page}, func(saved control.Feed, err error) {
			if err != nil {
				options.showFault(err, u.Toasts.Fault)
				return
			}
			options.query.Entry.SetText(saved.Page.Query)
			u.Toasts.Show(words.T("Saved. To change its size in OBS, click “Update in OBS”."), kit.Good)
		})
	})
	options = newPageOptions(u, s.feed.Page, save.Press)
	// Snapshots leave the address out, and saving without it would lose it.
	save.Disable()
	fetch(u, control.GetFeed, s.feed.ID, func(whole control.Feed) {
		options.query.Entry.SetText(whole.Page.Query)
		save.Enable()
	})

	use := u.Controls.Button(words.T("Confirm"), nil, func() {
		mendFeed(s, control.FeedEdit{ID: s.feed.ID, Confirm: true}, func(err error) { askWhereTheFileIs(s).showFault(err) })
	}).Primary()
	another := u.Controls.Button(words.T("Use another file…"), nil, func() { askWhereTheFileIs(s) })
	s.follow(func() { kit.ShowIf(use, s.feed.Mend == control.MendImported) })
	return []object{
		obsSection(s), kit.Section("", feedPath(s), kit.Buttons(use, another)),
		kit.Section("", append(options.inputs(), kit.Buttons(save))...), byHandSection(s),
	}
}

// pageOptions edits how a page is shown.
type pageOptions struct {
	query, size   *kit.Field
	width, height *kit.Entry
	hide          *kit.Check
}

func newPageOptions(u *ui, page control.Page, submit func()) *pageOptions {
	o := &pageOptions{
		width: u.Controls.Entry(strconv.Itoa(page.Width), ""), height: u.Controls.Entry(strconv.Itoa(page.Height), ""),
		hide: u.Controls.Check(words.T("Hide while no heart rate is coming in"), !page.AlwaysShown, nil),
	}
	help := words.T("Only needed if it had settings after a question mark. Tokentray removes anything that looks like a token.")
	o.query = u.Controls.Field(words.T("Its previous address (optional)"), help, u.Controls.SecretEntry(""))
	o.size = u.Controls.Labelled(words.T("Width and height in pixels"), "", container.NewGridWithColumns(2, o.width, o.height))
	for _, entry := range []*kit.Entry{o.query.Entry, o.width, o.height} {
		entry.OnEnter(submit)
	}
	return o
}

func (o *pageOptions) inputs() []object {
	return []object{o.query.Box, o.size.Box, o.hide.WithNote(words.T("Untick this if it shows other things too."))}
}

// read shows a fault if the size is not two numbers. The keeper checks the rest.
func (o *pageOptions) read() (page control.Page, ok bool) {
	page = control.Page{Query: o.query.Entry.Text, AlwaysShown: !o.hide.Checked}
	page.Width, _ = strconv.Atoi(strings.TrimSpace(o.width.Text))
	page.Height, _ = strconv.Atoi(strings.TrimSpace(o.height.Text))
	o.size.ClearFault()
	if ok = page.Width > 0 && page.Height > 0; !ok {
		o.size.ShowFault(words.T("Enter two numbers, such as 1920 and 1080."))
	}
	return page, ok
}

func (o *pageOptions) showFault(err error, elsewhere func(error)) {
	switch phrase.Explain(err).Field {
	case control.FieldQuery:
		o.query.ShowFault(words.Fault(err))
	case control.FieldSize:
		o.size.ShowFault(words.Fault(err))
	default:
		elsewhere(err)
	}
}
