//go:build unix

package feed

import (
	"encoding/json"
	"os"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"tokentray/app/control"
)

func (w *world) addScript(script string, args ...string) (id string) {
	w.Helper()
	command := control.Command{Args: append([]string{"sh", "-c", script, "sh"}, args...), Folder: w.folder}
	return w.add(control.FeedRequest{Kind: control.FeedCommand, Command: command}).ID
}

func (w *world) awaitDelivery(id string) {
	w.Helper()
	w.eventually("the run is on record", func() bool {
		_, err := w.Read("delivered/" + id)
		return err == nil
	})
}

func TestACommandRunsOnceWithEachTokenAndItsArgumentsStayText(t *testing.T) {
	w := newWorld(t)
	id := w.addScript(`echo "$TOKENTRAY_TOKEN $1" >> log`, "$TOKENTRAY_TOKEN;*")
	w.awaitDelivery(id)
	w.hub.TokenChanged("a")
	w.stopAndStart()
	w.rotate("T2")
	w.awaitContent("log", "T1 $TOKENTRAY_TOKEN;*\nT2 $TOKENTRAY_TOKEN;*\n")
	w.remove(id)
	if names, _ := w.List("delivered"); len(names) != 0 {
		t.Errorf("%q stay", names)
	}
}

func TestACommandRunsOnceTheFilesHoldItsToken(t *testing.T) {
	w := newWorld(t)
	w.write(".env", "T=old\n")
	w.addFile(".env", "T")
	w.awaitDelivery(w.addScript(`cat .env >> log`))
	w.write(".env", "T=T1\n") // A file that has just been saved is written a moment later.
	w.setToken("T2")
	w.hub.TokenChanged("a")
	w.awaitContent("log", "T=T1\nT=T2\n")
}

func TestRunsNeverOverlapAndTheLatestTokenWins(t *testing.T) {
	w := newWorld(t)
	w.addScript(`echo "start $TOKENTRAY_TOKEN" >> log; until [ -e go ]; do sleep 0.02; done; echo end >> log`)
	w.awaitContent("log", "start T1\n")
	w.rotate("T2")
	w.rotate("T3")
	w.write("go", "")
	w.awaitContent("log", "start T1\nend\nstart T3\nend\n")
}

func TestAHungCommandIsEndedWithItsChildren(t *testing.T) {
	w := newWorld(t)
	w.hub.commandTimes = commandTimes{hung: 2 * time.Second}
	id := w.addScript(`[ $TOKENTRAY_TOKEN = T1 ] || exit 0; trap "" TERM; echo $$ > pid; sleep 600`)
	w.awaitProblem(id, "had not finished after 2 seconds", control.MendConfirm)
	if pid, err := strconv.Atoi(strings.TrimSpace(w.content("pid"))); err != nil || syscall.Kill(pid, 0) == nil {
		t.Errorf("the process %d is still there: %v", pid, err)
	}
	w.rotate("T2")
	w.eventually("the problem has gone", func() bool { return w.feed(id).Problem == nil })
}

func TestAFailureIsTriedAgainAndNeverShowsTheToken(t *testing.T) {
	w := newWorld(t)
	w.hub.commandTimes.retries = []time.Duration{0, 0}
	w.setToken("abcdefghij/klmnopqrst=uvwxyz")
	id := w.addScript(`T=$TOKENTRAY_TOKEN; yes | head -c 99999; echo "refusé: $T, ${T%=*}"
		echo $T | base64; echo run >> log; exit 7`)
	w.awaitContent("log", "run\nrun\nrun\n")
	w.awaitProblem(id, "exit code 7", control.MendConfirm)
	if output := w.feed(id).Output; output != "y\ny\ny\nyrefusé: ••••••••, ••••••••/••••••••\n••••••••=" {
		t.Errorf("the output is %q", output)
	}
	summary, _ := json.Marshal(w.hub.Summaries())
	if strings.Contains(string(summary), "refus") || strings.Contains(string(summary), w.folder) {
		t.Errorf("a snapshot would hold %s", summary)
	}
}

func TestAnImportedCommandWaitsForThePerson(t *testing.T) {
	w := newWorld(t)
	id := w.addScript(`echo $TOKENTRAY_TOKEN >> log`, "two words", "\u202e\n")
	w.awaitDelivery(id)
	w.must(os.Remove(w.path("log")))

	there := anotherWorld(t)
	_, err := there.hub.Import(w.hub.Export(), map[string]string{"a": "a"})
	w.must(err)
	there.rotate("T2")
	there.must(there.edit(control.FeedEdit{ID: id}))
	there.stopAndStart()
	there.awaitProblem(id, "runs nothing until you confirm", control.MendImported)
	const whole = `sh -c "echo $TOKENTRAY_TOKEN >> log" sh "two words" "\u202e\n"`
	if got := there.feed(id).Command.String(); got != whole {
		t.Errorf("it shows %s", got)
	}
	there.setToken("T3")
	there.must(there.edit(control.FeedEdit{ID: id, Confirm: true}))
	w.awaitContent("log", "T3\n")
}

func TestABadCommandIsRefused(t *testing.T) {
	w := newWorld(t)
	for want, command := range map[string]control.Command{
		"was given. Choose the program": {},
		"Could not find":                {Args: []string{"echo a | cat"}},
		"full path":                     {Args: []string{"./script"}},
		"too long":                      {Args: []string{"sh", "a\x00"}},
		"folder":                        {Args: []string{"sh"}, Folder: w.path("gone")},
	} {
		_, err := w.hub.Add(w.Context(), control.FeedRequest{Account: "a", Kind: control.FeedCommand, Command: command})
		w.wantError(err, want)
	}
}
