// Package status says what is wrong now, and tells the person. The window, the tray, the notifications, the doctor and
// the status command all show what it finds. It also knows streaming mode, and so what a screen may show.
//
// Start at [Facts.Verdict], and at [Teller] for notifications.
package status

import (
	"slices"
	"strconv"
	"time"

	"tokentray/app/control"
	"tokentray/app/store/vault"
	"tokentray/auth/phrase"
)

// Facts is what the keeper knows at one moment.
type Facts struct {
	Vault    vault.Status
	Accounts []control.Account
	Feeds    []control.Feed
	// Faults belong to no one account, as a damaged file does.
	Faults []phrase.Text
}

// finding is a problem, what the person is to be told, or both.
type finding struct {
	// Problem has no Text if the finding is not one.
	control.Problem
	notice
}

// Verdict says whether all works now, in the names that the facts have.
func (f Facts) Verdict() (verdict control.Verdict) {
	for _, found := range f.findings() {
		if found.Text != nil {
			verdict.Problems = append(verdict.Problems, found.Problem)
		}
	}
	verdict.Ready = f.Vault.State == vault.Open && len(verdict.Problems) == 0
	return verdict
}

// findings works out what is wrong now, worst first.
func (f Facts) findings() []finding {
	all := ofVault(f.Vault)
	names := make(map[string]string, len(f.Accounts))
	for _, a := range f.Accounts {
		names[a.ID] = a.Name
		all = append(all, ofAccount(a)...)
	}
	for _, feed := range f.Feeds {
		all = append(all, ofFeed(feed, names[feed.AccountID])...)
	}
	for _, fault := range f.Faults {
		all = append(all, finding{Problem: control.Problem{Text: fault, Detail: fault, Fix: control.FixCheck}})
	}
	rank := map[bool]int{true: 0, false: 1}
	slices.SortStableFunc(all, func(a, b finding) int { return rank[a.Stopped] - rank[b.Stopped] })
	return all
}

func ofVault(v vault.Status) []finding {
	if v.Advice == nil {
		return nil
	}
	found := finding{Problem: control.Problem{Text: v.Advice, Detail: v.Advice, Stopped: true, Fix: control.FixUnlock}}
	if !v.Empty {
		found.notice = notice{topic: "vault " + string(v.State), body: v.Advice, isLockout: true}
	}
	if v.State == vault.NoKeyring {
		found.wait = keyringPatience
	}
	return []finding{found}
}

func ofAccount(a control.Account) (all []finding) {
	if a.News != nil {
		all = append(all, finding{notice: notice{topic: a.ID + " news", title: a.Name, body: a.News, newsOf: a.ID, once: true}})
	}
	if a.Problem == nil && a.AutoRefresh && a.Expired(time.Now()) {
		a.Problem = phrase.Of("The token has expired, and has not been refreshed yet.")
	}
	var found finding
	if a.Problem != nil && a.Concern != control.Passing {
		detail := a.Problem
		if a.Concern == control.Outage {
			detail = phrase.Of("The token has expired.").And(detail)
		}
		found.Problem = control.Problem{
			AccountID: a.ID, Subject: named(a.Name), Text: about(a.Name, detail), Detail: detail, Fix: control.FixAccount,
			Stopped: a.Concern >= control.Outage,
		}
	}
	if a.Mend == "" {
		found.Fix = ""
	}
	if a.Concern >= control.Unsaved {
		topic := a.ID + " " + strconv.Itoa(int(a.Concern))
		found.notice = notice{topic: topic, title: a.Name, body: found.Detail, mend: a.ID}
	}
	if a.Concern == control.Outage { // One outage is one piece of news, however many accounts it hits.
		found.topic, found.wait = "outage "+a.ProviderName, grace
	}
	if found.Text != nil || found.topic != "" {
		all = append(all, found)
	}
	return all
}

func ofFeed(f control.Feed, account string) []finding {
	isStopped := f.State == control.FeedStopped
	isPulse := f.Cause == control.ByPulse || f.Cause == control.ByPermission
	found := finding{Problem: control.Problem{
		AccountID: f.AccountID, FeedID: f.ID, Subject: f.Label, Detail: f.Problem, Stopped: isStopped, Fix: control.FixFeed,
	}}
	found.notice = notice{topic: f.ID, title: account, wait: grace}
	lacksPermission := slices.IndexFunc(f.Warnings, func(w control.Warning) bool { return len(w.Scopes) > 0 })
	switch {
	case isStopped && f.Cause == control.ByAccount: // The account says it for all of its feeds.
		return nil
	case isStopped && f.Cause == control.ByPort:
		found.Text, found.Fix = stoppedSentence(f).And(f.Problem), control.FixSettings
		found.topic, found.title, found.body = "port", "", found.Text
	case isPulse:
		// People take their monitors off, so this is said once, and not again before a heart rate has come.
		found.topic, found.once, found.Fix = f.AccountID+" pulse", true, ""
		if isStopped || f.IsLacking {
			found.Text = about(account, f.Problem)
		}
		if isStopped && (f.Showing || f.Kind == control.FeedBPMFile) {
			found.body = f.Problem
		}
		if f.Cause == control.ByPermission {
			found.Fix = control.FixReconnect
		}
	case f.Mend == control.MendImported:
		found.Text = phrase.Of("The imported feed {{.Feed}} needs your confirmation. Open its account, and then the feed.", which(f))
		found.body = found.Text
	case isStopped:
		found.Text = stoppedSentence(f).And(f.Problem)
		found.body = found.Text
	}

	switch {
	case found.Text != nil:
	case f.Mend == control.MendOBS:
		found.Text, found.Fix = about(account, f.Problem), control.FixFeed
	case lacksPermission >= 0:
		found.Detail, found.Fix = f.Warnings[lacksPermission].Text, control.FixFeed
		found.Text = about(f.Label.String(), found.Detail)
	}
	if found.body == nil && !isPulse {
		found.notice = notice{}
	}
	return []finding{found}
}

func stoppedSentence(f control.Feed) phrase.Text {
	switch f.Kind {
	case control.FeedOverlay:
		return phrase.Of("The overlay has stopped.")
	case control.FeedURL:
		return phrase.Of("The token address has stopped.")
	default:
		return phrase.Of("The feed {{.Feed}} has stopped.", which(f))
	}
}

// which names a feed inside a sentence. Only a label that is a file's or a program's name needs no translation.
func which(f control.Feed) phrase.With {
	if f.Path == "" && f.Program == "" {
		return phrase.With{"Feed": f.ID}
	}
	return phrase.With{"Feed": f.Label.String()}
}

// named returns a name as it is, in any language.
func named(name string) phrase.Text {
	return phrase.Of("{{.Name}}", phrase.With{"Name": name})
}

func about(name string, detail phrase.Text) phrase.Text {
	return phrase.Of("{{.Name}}:", phrase.With{"Name": name}).And(detail)
}
