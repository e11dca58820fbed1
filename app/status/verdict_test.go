package status

import (
	"strings"
	"testing"
	"time"

	"tokentray/app/control"
	"tokentray/auth/phrase"
)

func TestTheWorstProblemComesFirstAndWhatMayPassIsNone(t *testing.T) {
	t.Parallel()
	facts := withFeeds(control.Feed{AccountID: "a", State: control.FeedWaiting, Problem: phrase.Given("Being saved.")})
	facts.Accounts[0].Concern, facts.Accounts[0].Problem = control.Passing, phrase.Given("Offline.")
	if verdict := facts.ForScripts().Verdict(); !verdict.Ready {
		t.Errorf("got %+v", verdict)
	}

	followsAccount := control.Feed{AccountID: "0", State: control.FeedStopped, Cause: control.ByAccount}
	facts.Faults, facts.Feeds = []phrase.Text{phrase.Given("Damaged.")}, []control.Feed{followsAccount, stoppedFile("/bot/.env")}
	facts.Accounts[0] = control.Account{ID: "a", Name: "Late", AutoRefresh: true, ExpiresAt: time.Now()}
	facts.Accounts = append(facts.Accounts, signedOut(1).Accounts...)
	verdict, lines := facts.ForScripts().Verdict(), ""
	for _, problem := range verdict.Problems {
		lines += problem.Text.String() + " [" + string(problem.Fix) + "]\n"
	}
	const want = `Acme: Reconnect. [account]
The feed bot/.env has stopped. Gone. [feed]
Late: The token has expired, and has not been refreshed yet. []
Damaged. [check]
`
	if verdict.Ready || lines != want {
		t.Errorf("ready is %v, with\n%s", verdict.Ready, lines)
	}
}

func TestLabelsTellFilesApartAndHideThePersonOnStream(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ paths, open, streaming string }{
		{"/home/kim/mybot/.env", "mybot/.env", ".env"},
		{`C:\Users\kim\mybot\.env,C:\Users\kim\chat\.env`, "mybot/.env,chat/.env", "mybot/.env,chat/.env"},
		{"/x/a/config/.env,/x/b/config/.env", "a/config/.env,b/config/.env", "a/config/.env,b/config/.env"},
		{`C:\Users\kim\.env,D:\bot\.env`, "kim/.env,bot/.env", ".env,bot/.env"},
		{"/srv/Lunas bot/.env,/srv/park/.env", "Lunas bot/.env,park/.env", ".env,.env (2)"},
		{"/bot/.env,/bot/.env", "bot/.env,bot/.env (2)", ".env,.env (2)"},
		{"/token", "token", "token"},
	} {
		facts := withFeeds()
		facts.Accounts[0].Identity = "Luna Park"
		for path := range strings.SplitSeq(c.paths, ",") {
			facts.Feeds = append(facts.Feeds, control.Feed{Path: path})
		}
		for streaming, want := range map[bool]string{false: c.open, true: c.streaming} {
			var labels []string
			for _, f := range facts.ForScreen(streaming).Feeds {
				labels = append(labels, f.Label.String())
			}
			if got := strings.Join(labels, ","); got != want {
				t.Errorf("%s, streaming %v: got %s", c.paths, streaming, got)
			}
		}
	}
}

func TestAScreenShowsNoErrorCodes(t *testing.T) {
	t.Parallel()
	values := phrase.With{"Provider": "Acme", "Reason": "EOF", "Said": "invalid_grant"}
	for want, problem := range map[string]phrase.Text{
		"Could not reach Acme. Check the internet connection.": phrase.Of(phrase.Unreachable, values),
		"The reply from Acme could not be read.":               phrase.Of(phrase.Unreadable, values),
		"No. Reconnect.":                                       phrase.Given("No.").And(phrase.Of(phrase.Quoted, values), phrase.Given("Reconnect.")),
		"As an earlier release stored it.":                     phrase.Given("As an earlier release stored it. (invalid_grant: No.)"),
	} {
		shown := Facts{Accounts: []control.Account{{Problem: problem}}}.ForScreen(false)
		if got := shown.Accounts[0].Problem.String(); got != want || shown.Verdict().Problems[0].Detail.String() != want {
			t.Errorf("got %q", got)
		}
	}
}
