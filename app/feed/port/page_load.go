package port

// This file follows what a person's own page does, to say why it does not work.

import (
	"slices"
	"strings"
	"time"

	"tokentray/app/control"
	"tokentray/app/feed/page"
	"tokentray/auth/phrase"
)

// load is what a person's own page has done since it was last loaded.
type load struct {
	// started is zero until it is loaded.
	started time.Time
	asked   bool
	// code has the paths of the scripts and settings that it got.
	code []string
	// refusal is about the first thing that it did not get, and silence is set once it has had time to ask.
	refusal, silence phrase.Text
}

func (l load) problem() phrase.Text {
	if l.asked || l.refusal != nil {
		return l.refusal
	}
	return l.silence
}

// PageState says whether a person's own page has asked for heart rate since it loaded, and why it cannot work, if it cannot.
func (p *Port) PageState(id string) (asked bool, problem phrase.Text) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if s := p.feeds[id]; s != nil {
		return s.load.asked, s.load.problem()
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
	p.noteLoad(v, func(l *load) {
		if len(l.code) < most && !slices.Contains(l.code, path) {
			l.code = append(l.code, path)
		}
	})
}

func (p *Port) startLoad(v visit) {
	started := time.Now()
	p.noteLoad(v, func(l *load) { *l = load{started: started, code: []string{"/" + control.FileName(v.Path)}} })
	time.AfterFunc(p.config.Relay.StaleAfter()/6, func() { p.explainSilence(v, started) })
}

// explainSilence does nothing if the page has asked by now, or has been loaded again.
func (p *Port) explainSilence(v visit, started time.Time) {
	loaded := p.loadOf(v)
	if loaded.asked || !loaded.started.Equal(started) {
		return
	}
	var source, unfilled string
	if folder, err := page.FolderOf(v.Path, p.config.Private); err == nil {
		source, unfilled = folder.Examine(loaded.code)
	}
	p.noteLoad(v, func(l *load) {
		switch {
		case !l.started.Equal(started):
		case source != "":
			l.refusal, l.silence = nil, unbuilt(source)
		case unfilled != "":
			l.silence = phrase.Of("The overlay has not asked for a heart rate, and its file “{{.File}}” has no token. Set the token there to any word in quotes, and reload the overlay. If you used it with settings in its address, paste that address here instead.", fileNamed(unfilled))
			if l.refusal != nil { // A missing picture must not hide this.
				l.refusal, l.silence = nil, l.refusal.And(l.silence)
			}
		default:
			l.silence = phrase.Of("The overlay has not asked for a heart rate since it loaded. If you used it with settings in its address, paste that address here. If it asks for a token, type anything. An overlay that is broken, or needs its own server or app, cannot work here.")
		}
	})
}

func (p *Port) loadOf(v visit) load {
	p.mu.Lock()
	defer p.mu.Unlock()
	return v.served.load
}

func unbuilt(path string) phrase.Text {
	return phrase.Of("The overlay loads “{{.File}}”, which is source code that a browser cannot run. Build it first, as its guide says, and then choose the HTML file in its dist or build folder.", fileNamed(path))
}

func fileNamed(path string) phrase.With {
	return phrase.With{"File": phrase.Printable(strings.TrimPrefix(path, "/"))}
}
