//go:build !nogui

package window

// What the rows of the home screen say.

import (
	"cmp"
	"image/color"
	"slices"
	"strconv"
	"strings"
	"time"

	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"tokentray/app/control"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

// rowFace is all that a row shows, so that it is painted only when this changes.
type rowFace struct {
	isFeed, isFirst bool
	name, state     string
	tone            widget.Importance
	// background is here so that a change of theme repaints the row, though it came while the list was covered.
	background color.Color

	// An account has these.
	provider, color, rate, about, action string
	copyable                             bool

	// warning is a feed's.
	warning string
}

func (line homeLine) face(pulse control.Pulse, now time.Time) (face rowFace) {
	if line.feed != nil {
		face = feedFace(*line.feed)
	} else {
		face = accountFace(*line.account, pulse, now)
	}
	if face.action == "" && line.feed == nil && line.account.HeartRate && !line.inOBS {
		face.action = words.T("Add to OBS")
	}
	if line.problem != nil && face.tone != widget.DangerImportance {
		face.tone = toneOf(*line.problem)
	}
	face.background = theme.Color(kit.ColorCard)
	return face
}

func toneOf(problem control.Problem) widget.Importance {
	if problem.Stopped {
		return widget.DangerImportance
	}
	return widget.WarningImportance
}

func accountFace(a control.Account, pulse control.Pulse, now time.Time) rowFace {
	face := rowFace{
		name: a.Name, provider: a.ProviderName, color: a.Color, tone: widget.LowImportance,
		state: pulseState(pulse.State), action: mendLabel(a), copyable: a.State != control.NeedsSignIn,
	}
	if isManual := a.Refreshable && !a.AutoRefresh; a.Mend != "" || isManual {
		face.state = words.State(a)
	}
	if pulse.BPM > 0 {
		face.rate = "♥\u2009" + strconv.Itoa(pulse.BPM)
	}
	var about []string
	if face.copyable {
		about = append(about, words.Countdown(a, now, time.Second))
	}
	if !strings.Contains(a.Name, a.ProviderName) {
		about = append(about, a.ProviderName)
	}
	if isEmail := strings.Contains(a.Identity, "@"); !isEmail && !strings.Contains(a.Name, a.Identity) {
		about = append(about, a.Identity)
	}
	face.about = strings.Join(about, " · ")
	return face
}

// pulseState says in a few words why there is no heart rate. The account's page has the whole sentence.
func pulseState(state control.PulseState) string {
	switch state {
	case control.PulseNoData:
		return words.T("No heart rate")
	case control.PulseOffline:
		return words.T("Offline")
	case control.PulseRefused:
		return words.T("Permission missing")
	case control.PulseNeedsPlan:
		return words.T("Needs a paid plan")
	}
	return ""
}

func feedFace(f control.Feed) rowFace {
	face := rowFace{
		isFeed: true, name: cmp.Or(words.Say(f.Label), kindOf(f).title(f)),
		state: words.Say(f.Reason), warning: warningOf(f), tone: widget.LowImportance,
	}
	switch {
	case f.State == control.FeedStopped:
		face.tone, face.state = widget.DangerImportance, cmp.Or(face.state, words.T("Stopped"))
	case face.warning != "":
		face.tone = widget.WarningImportance
	case f.State == control.FeedWorking:
		face.tone = widget.SuccessImportance
	}
	switch {
	case f.Showing:
		face.state = strings.TrimPrefix(face.state+" · "+words.T("Showing now"), " · ")
	case face.state != "":
	case isOverlay(f):
		face.state = words.T("Not showing")
	case face.warning != "":
		face.state = words.T("Warning")
	case face.tone == widget.SuccessImportance:
		face.state = words.T("Working")
	}
	return face
}

// warningOf leaves out what is only a fact, such as that a token changes. The feed's page has all.
func warningOf(f control.Feed) string {
	if i := slices.IndexFunc(f.Warnings, control.Warning.NeedsAnswer); i >= 0 {
		return words.Say(f.Warnings[i].Text)
	}
	return ""
}
