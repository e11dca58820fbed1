package feed

import (
	"time"

	"tokentray/app/control"
	"tokentray/auth/phrase"
)

// List returns the feeds, with their addresses. It does no I/O.
func (h *Hub) List() []control.Feed {
	views := []control.Feed{}
	for _, f := range h.selectFeeds(everyFeed) {
		views = append(views, f.view())
	}
	return views
}

// Summaries is [Hub.List] for a snapshot, which holds no secret.
func (h *Hub) Summaries() []control.Feed {
	views := h.List()
	for i, v := range views {
		views[i] = v.Summary()
	}
	return views
}

// situation is all that is known of a feed at one moment.
type situation struct {
	*feed
	record record
	about  description
	// reported is the problem that the feed's own run last reported.
	reported   problem
	reportedAt time.Time
	account    control.Account
	accountErr error
	// portClosed is set only for a feed that needs the port.
	portClosed phrase.Text
	// pageFault is why the person's own overlay does not work, and pageAsked says that it has asked for a heart rate.
	pageFault phrase.Text
	pageAsked bool
}

// view does no I/O.
func (f *feed) view() control.Feed {
	h := f.hub
	h.mu.Lock()
	s, exposure := situation{feed: f, record: f.record, reported: f.problem, reportedAt: f.failingSince}, f.exposure
	h.mu.Unlock()
	s.account, s.accountErr = h.accounts.Account(f.account)
	s.about = s.record.describe()
	if hasAddress(s.record) {
		s.about.Address = h.Port.Address(s.about.door)
		s.portClosed, _ = h.Port.Problems()
	}
	if s.about.door.IsOverlay() {
		s.about.Loader = h.Port.Loader(f.id)
	}
	s.pageAsked, s.pageFault = h.Port.PageState(f.id)

	v, worst := s.about.Feed, s.worstProblem()
	v.Account, v.Output, v.Problem, v.Mend = s.account.Name, s.reported.output, worst.text, worst.fix
	s.addState(&v)
	if exposure != nil {
		v.Warnings = []control.Warning{{Text: exposure}}
	}
	v.Warnings = append(v.Warnings, h.lackOfPermission(s.account, s.about.needs)...)
	return v
}

// worstProblem puts what stops a feed before what only follows from that.
func (s situation) worstProblem() problem {
	isBehindInOBS, obsProblem := inOBS(s.record) && s.record.OBS.Given != s.about.Location(), s.hub.OBS.Problem()
	switch {
	case s.accountErr != nil:
		return problem{text: phrase.Of("Could not read this feed's account. Restore the account, or remove the feed.")}
	case s.about.Problem != nil: // Its kind is unknown.
		return problem{text: s.about.Problem}
	case s.record.Unconfirmed:
		return problem{text: s.about.consent, fix: control.MendImported}
	case s.portClosed != nil:
		return problem{text: s.portClosed}
	case s.rounds.runningFor() > hungAfter:
		return problem{text: errNoAnswer().Message}
	case s.reported.text != nil:
		return s.reported
	case s.reported.errorUntilFirstRequest != nil && !s.pageAsked:
		return problem{text: s.reported.errorUntilFirstRequest}
	case s.account.State == control.NeedsSignIn && s.account.Problem != nil:
		return problem{text: s.account.Problem}
	case isBehindInOBS && obsProblem != nil:
		return problem{text: obsProblem, fix: control.MendOBS}
	case s.pageFault != nil:
		return problem{text: s.pageFault}
	case s.about.heartRate:
		return problem{text: s.hub.relay.Latest(s.record.Account).State.Problem()}
	case s.about.storesToken && s.account.Expired(time.Now()):
		return problem{text: phrase.Of("The token in the file has expired. Refresh it.")}
	}
	return problem{}
}
