package port

// This file follows what a person's own page does, to say why it does not work.

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"tokentray/app/control"
	"tokentray/app/feed/page"
	"tokentray/auth/phrase"
)

// load is what a person's own page has done since it was last loaded.
type load struct {
	// started is zero until it is loaded, and overdue is set once it has had time to ask.
	started                          time.Time
	asked, overdue, hasSeveralTokens bool
	// code has the paths of the scripts and settings that it got. Among them, source is not built and unfilled has no token.
	code             []string
	source, unfilled string
	// refusal is about the first thing that it did not get.
	refusal phrase.Text
}

func (l load) problem() phrase.Text {
	otherWaysIn := phrase.Of("If you used it with settings in its address, paste that address here. If it has a form for a token, open Interact in OBS, click the blank overlay, and type anything.")
	switch {
	case l.hasSeveralTokens:
		return phrase.Of("The overlay uses several tokens, as one for several people does, but it gets this account's heart rate for all of them. Leave one token in it, and add an overlay to each person's account.")
	case l.asked:
		return l.refusal
	case l.source != "":
		return phrase.Of("The overlay loads “{{.File}}”, which is source code that a browser cannot run. Build it first, as its guide says, and then choose the HTML file in its dist or build folder.", fileNamed(l.source))
	case l.unfilled != "":
		return l.refusal.And(phrase.Of("The overlay has not asked for a heart rate, and its file “{{.File}}” seems to have no token. Set the token there to any word in quotes, and reload the overlay.", fileNamed(l.unfilled)), otherWaysIn)
	case l.overdue && l.refusal == nil:
		return phrase.Of("The overlay has not asked for a heart rate since it loaded.").
			And(otherWaysIn, phrase.Of("An overlay that is broken, or needs its own server or app, cannot work here."))
	}
	return l.refusal
}

// PageState says whether a person's own page has asked for one person's heart rate since it loaded, and what is
// wrong with it, if anything is.
func (p *Port) PageState(id string) (asked bool, problem phrase.Text) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if s := p.feeds[id]; s != nil {
		return s.load.asked && !s.load.hasSeveralTokens, s.load.problem()
	}
	return false, nil
}

func (p *Port) noteLoad(v visit, change func(*load)) {
	p.mu.Lock()
	before := v.served.load
	change(&v.served.load)
	news := before.asked != v.served.load.asked || !before.problem().Equal(v.served.load.problem())
	p.mu.Unlock()
	if news {
		p.config.Changed()
	}
}

func (p *Port) noteRefusal(v visit, refusal phrase.Text) {
	p.noteLoad(v, func(l *load) {
		if l.refusal == nil {
			l.refusal = refusal
		}
	})
}

func (p *Port) noteCode(v visit, path string) {
	const most = 32
	var isNew bool
	p.noteLoad(v, func(l *load) {
		if isNew = len(l.code) < most && !slices.Contains(l.code, path); isNew {
			l.code = append(l.code, path)
		}
	})
	if isNew {
		p.examineCode(v)
	}
}

func (p *Port) startLoad(v visit) {
	p.noteLoad(v, func(l *load) { *l = load{} })
	p.followLoad(v)
}

// followLoad gives a page a moment to ask, once for each load. The page may have been open before Tokentray started.
func (p *Port) followLoad(v visit) {
	p.noteLoad(v, func(l *load) {
		if started := time.Now(); l.started.IsZero() {
			l.started, l.code = started, append(l.code, "/"+control.FileName(v.Path))
			time.AfterFunc(p.config.Relay.StaleAfter()/6, func() {
				p.noteLoad(v, func(l *load) { l.overdue = l.overdue || l.started.Equal(started) })
				p.examineCode(v)
			})
		}
	})
}

// examineCode looks for the reason, if the page has had time to ask and has not.
func (p *Port) examineCode(v visit) {
	p.mu.Lock()
	seen := v.served.load
	p.mu.Unlock()
	if seen.asked || !seen.overdue {
		return
	}
	folder, err := page.FolderOf(v.Path, p.config.Private)
	if err != nil {
		return
	}
	source, unfilled := folder.Examine(seen.code)
	p.noteLoad(v, func(l *load) {
		if l.started.Equal(seen.started) && len(l.code) == len(seen.code) {
			l.source, l.unfilled = cmp.Or(l.source, source), unfilled
		}
	})
}

func fileNamed(path string) phrase.With {
	return phrase.With{"File": phrase.Printable(strings.TrimPrefix(path, "/"))}
}
