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
	}
	if s.about.door.IsOverlay() {
		s.about.Loader = h.Port.Loader(f.id)
	}

	v, worst := s.about.Feed, s.worstProblem()
	v.Account, v.Output, v.Problem, v.Mend = s.account.Name, s.reported.output, worst.text, worst.fix
	s.addState(&v)
	if exposure != nil {
		v.Warnings = []control.Warning{{Text: exposure}}
	}
	v.Warnings = append(v.Warnings, h.lackOfPermission(s.account, s.about.needs)...)
	return v
}

// worstProblem returns the first that a check finds. What stops a feed comes before what only follows from that.
func (s situation) worstProblem() problem {
	for _, check := range []func() problem{
		s.accountUnreadable,
		s.kindUnknown,
		s.unconfirmed,
		s.portClosed,
		s.driveHung,
		s.deliveryFailed,
		s.pageNeverAsks,
		s.signedOut,
		s.obsBehind,
		s.pageFailed,
		s.noHeartRate,
		s.tokenExpired,
	} {
		if found := check(); found.text != nil {
			return found
		}
	}
	return problem{}
}

// problemIf has no text, and so is no problem, unless the condition holds.
func problemIf(holds bool, text phrase.Text, fix control.FeedMend) problem {
	if !holds {
		return problem{}
	}
	return problem{text: text, fix: fix}
}

func (s situation) accountUnreadable() problem {
	return problemIf(s.accountErr != nil, phrase.Of("Could not read this feed's account. Restore the account, or remove the feed."), "")
}

func (s situation) kindUnknown() problem { return problem{text: s.about.Problem} }

func (s situation) unconfirmed() problem {
	return problemIf(s.record.Unconfirmed, s.about.consent, control.MendImported)
}

func (s situation) portClosed() problem {
	closed, _ := s.hub.Port.Problems()
	return problemIf(hasAddress(s.record), closed, "")
}

func (s situation) driveHung() problem {
	return problemIf(s.rounds.runningFor() > hungAfter, errNoAnswer().Message, "")
}

func (s situation) deliveryFailed() problem { return s.reported }

func (s situation) pageNeverAsks() problem {
	asked, _ := s.hub.Port.PageState(s.id)
	return problemIf(!asked, s.reported.errorUntilFirstRequest, "")
}

func (s situation) signedOut() problem {
	return problemIf(s.account.State == control.NeedsSignIn, s.account.Problem, "")
}

func (s situation) obsBehind() problem {
	isBehind := inOBS(s.record) && s.record.OBS.Given != s.about.Location()
	return problemIf(isBehind, s.hub.OBS.Problem(), control.MendOBS)
}

func (s situation) pageFailed() problem {
	_, text := s.hub.Port.PageState(s.id)
	return problem{text: text}
}

func (s situation) noHeartRate() problem {
	return problemIf(s.about.heartRate, s.hub.relay.Latest(s.record.Account).State.Problem(), "")
}

func (s situation) tokenExpired() problem {
	isStale := s.about.storesToken && s.account.Expired(time.Now())
	return problemIf(isStale, phrase.Of("The token in the file has expired. Refresh it."), "")
}
