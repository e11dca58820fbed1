package feed

import (
	"cmp"
	"context"
	"path/filepath"
	"strconv"

	"tokentray/app/control"
	"tokentray/app/feed/obs"
	"tokentray/app/feed/page"
	"tokentray/app/feed/port"
	"tokentray/app/feed/tokenvalue"
	"tokentray/auth/phrase"
)

// ownPage serves an overlay that somebody else wrote, from the person's folder.
type ownPage struct {
	passive
	keyed
	Path string       `json:"path"`
	Page control.Page `json:"page"`
	// FormerSizes tell a source that has a size of ours from one that the person sized in OBS.
	FormerSizes []obs.Size `json:"former_sizes,omitempty"`
}

func (o *ownPage) size() obs.Size { return obs.Size{Width: o.Page.Width, Height: o.Page.Height} }

func (o *ownPage) edit(changes *control.FeedEdit) {
	const mostFormer = 8
	was := o.size()
	o.keyed.edit(changes)
	applyChange(&o.Path, &changes.Path)
	applyChange(&o.Page, &changes.Page)
	if o.size() != was {
		o.FormerSizes = append([]obs.Size{was}, o.FormerSizes[:min(len(o.FormerSizes), mostFormer-1)]...)
	}
}

func (o *ownPage) check() (err error) {
	const largest = 8192
	o.Page.Width = cmp.Or(o.Page.Width, control.DefaultPageWidth)
	o.Page.Height = cmp.Or(o.Page.Height, control.DefaultPageHeight)
	if min(o.Page.Width, o.Page.Height) < 1 || max(o.Page.Width, o.Page.Height) > largest {
		return phrase.Failure("The width and the height must be from 1 to {{.Size}} pixels.", phrase.With{"Size": strconv.Itoa(largest)}).At(control.FieldSize)
	}
	o.Page.Query, err = page.Parameters(o.Page.Query)
	return cmp.Or(err, checkPath(o.Path), o.keyed.check())
}

func (o *ownPage) describe() description {
	return description{
		Feed: control.Feed{Path: o.Path, Page: o.Page},
		door: port.Door{Route: port.Page, FeedKey: o.FeedKey}, size: o.size(), heartRate: true,
		consent: phrase.Of("This overlay was imported, and shows nothing until you confirm it. Check that this is the right file, or choose another."),
	}
}

func (o *ownPage) source(v control.Feed, formerKeys []string) obs.Source {
	return obs.Browser{
		Address: v.Address, FormerKeys: formerKeys, Loader: v.Loader,
		Size: o.size(), OtherSizes: o.FormerSizes, Exact: true,
	}
}

func (o *ownPage) prepare(_ context.Context, f *feed, _ allowed) error {
	o.Path = filepath.Clean(o.Path)
	found := f.hub.checkPage(o.Path)
	if found.fix != "" {
		return phrase.Saying(found.text)
	}
	f.report(found)
	return nil
}

// run checks that the page's file can be read: at the start, each time that the page loads, and when someone lists the
// feeds. It has no timer, so that a drive can sleep while Tokentray is idle.
func (o *ownPage) run(ctx context.Context, f *feed) {
	for ctx.Err() == nil {
		f.rounds.do(func() { f.report(f.hub.checkPage(o.Path)) })
		select {
		case <-ctx.Done():
		case <-f.rounds.wanted:
		}
	}
}

// private is what a page must never be given.
func (h *Hub) private() page.Private {
	return page.Private{Folder: h.around.Folder, HoldsToken: h.files.HoldsSecret, Secrets: h.secrets}
}

// secrets returns every token, feed key and password that Tokentray holds.
func (h *Hub) secrets() (secrets []string) {
	for _, secret := range h.accounts.Secrets() {
		secrets = append(secrets, secret)
		if _, bare := tokenvalue.Split(secret); bare != secret { // A pasted token can come with a prefix.
			secrets = append(secrets, bare)
		}
	}
	saved := h.stored()
	for _, r := range saved.Feeds {
		secrets = append(secrets, r.kind.describe().door.FeedKey)
	}
	return append(secrets, saved.OBS.Password)
}

// withoutTokens puts a stand-in for each secret in the address that the person pasted, before that is stored.
func (h *Hub) withoutTokens(page control.Page) control.Page {
	page.Query = h.private().WithoutSecrets(page.Query)
	return page
}

func (h *Hub) checkPage(path string) problem {
	var document page.Document
	folder, err := page.FolderOf(path, h.private())
	if err == nil {
		document, err = folder.OpenPage()
	}
	if err != nil {
		return problem{text: phrase.Explain(err).Message, fix: control.MendConfirm}
	}
	defer document.Close()
	var found problem
	if document.FramesWidget {
		found.errorUntilFirstRequest = phrase.Of("This overlay only shows Pulsoid's own widget, which gets the heart rate directly from Pulsoid. Add the file to OBS without Tokentray, or choose another overlay.")
	}
	return found
}

// CheckPage refuses an HTML file that cannot be a feed's page, or says what the person should know of it first.
func (h *Hub) CheckPage(path string) (phrase.Text, error) {
	found := h.checkPage(path)
	if found.fix != "" {
		return nil, phrase.Saying(found.text)
	}
	return found.errorUntilFirstRequest, nil
}

// CheckPages has each page's folder looked at afresh, and waits a moment for that.
func (h *Hub) CheckPages(ctx context.Context) {
	ctx, cancel := context.WithTimeout(ctx, stuckAfter)
	defer cancel()
	h.awaitRounds(ctx, func(r record) bool { return r.Kind == control.FeedPage })
}
