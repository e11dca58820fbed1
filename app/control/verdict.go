package control

import (
	"slices"
	"time"

	"tokentray/auth/phrase"
)

// Patience is how long a failure that may pass by itself must last before it counts.
const Patience = time.Minute

// Verdict says whether all works now. Package status works it out, and everything else only shows it.
type Verdict struct {
	// Ready is set when the accounts are open and there is no problem.
	Ready bool `json:"ready"`
	// Problems come worst first.
	Problems []Problem `json:"problems,omitempty"`
}

// Problem is one thing that is wrong now.
type Problem struct {
	// AccountID is empty for a fault of no one account, such as a damaged file. FeedID is set for a feed's own.
	AccountID string `json:"account_id,omitempty"`
	FeedID    string `json:"feed_id,omitempty"`
	// Text can stand alone, since it names its subject. Detail is for a place that names the subject itself.
	Text   phrase.Text `json:"text"`
	Detail phrase.Text `json:"detail"`
	// Subject is the account's name or the feed's label, if there is one.
	Subject phrase.Text `json:"subject,omitempty"`
	// Stopped is set when something has stopped working. Otherwise it may pass, or is a warning.
	Stopped bool `json:"stopped,omitempty"`
	Fix     Fix  `json:"fix,omitempty"`
}

// Fix says which button stands beside a problem. It is empty if no button helps, as when a monitor is not worn.
type Fix string

// The buttons.
const (
	// FixAccount does what the account's [Mend] says.
	FixAccount Fix = "account"
	// FixReconnect is for a heart rate that the token may not read. The account has no Mend then.
	FixReconnect Fix = "reconnect"
	// FixFeed opens the feed, which has its [FeedMend] or its warnings.
	FixFeed Fix = "feed"
	// FixUnlock opens the page of the locked accounts.
	FixUnlock Fix = "unlock"
	// FixSettings opens Settings, where the feed port is.
	FixSettings Fix = "settings"
	// FixCheck opens "Check this computer".
	FixCheck Fix = "check"
)

// Faults returns the texts of the problems that belong to no one account.
func (v Verdict) Faults() (texts []phrase.Text) {
	for _, problem := range v.Problems {
		if problem.AccountID == "" {
			texts = append(texts, problem.Text)
		}
	}
	return texts
}

// Concern is the kind of an account's Problem.
type Concern int

// The kinds. Those from Outage on mean that the account has stopped, or will.
const (
	// Warned is any problem that has no other kind, and Passing one that is young and has done no harm.
	Warned Concern = iota
	Passing
	Unsaved
	// Outage means that refreshes have failed for a while, and no token is left.
	Outage
	// TokenRefused lasts through a refresh, which takes the Problem away until the new token is checked.
	TokenRefused
	RefreshRefused
	ClientRefused
	Held
	Ended
)

// Cause says where a feed's Problem comes from.
type Cause int

// The causes.
const (
	ByItself Cause = iota
	ByAccount
	ByPort
	// ByPulse is a heart rate that does not come, and ByPermission one that the token may not read.
	ByPulse
	ByPermission
)

// FeedState says whether a feed does its job. Scripts depend on these names.
type FeedState string

// The states of a feed.
const (
	FeedWorking FeedState = "working"
	// FeedWaiting means that nothing is broken, or that it may pass by itself.
	FeedWaiting FeedState = "waiting"
	// FeedStopped means that it has failed for a minute, or cannot go on until the person acts.
	FeedStopped FeedState = "stopped"
)

// OnAir reports whether something shows an overlay now, which would go blank if Tokentray quit.
func (s Snapshot) OnAir() bool {
	return slices.ContainsFunc(s.Feeds, func(f Feed) bool { return f.Showing })
}
