//go:build linux && !nogui

package main

import (
	"bufio"
	"context"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"time"

	"golang.org/x/sys/unix"

	"tokentray/app/control"
	"tokentray/app/store/settings"
	"tokentray/app/store/vault"
	"tokentray/auth/phrase"
)

type process struct {
	id   int
	stop func()
}

func (b *bench) start(cmd *exec.Cmd) process {
	check(cmd.Start())
	stop := func() {
		_ = cmd.Process.Signal(syscall.SIGTERM) // It may have ended already.
		_ = cmd.Wait()
	}
	p := process{id: cmd.Process.Pid, stop: sync.OnceFunc(stop)}
	b.cleanups = append(b.cleanups, p.stop)
	return p
}

// startDaemon starts a daemon, and returns the address that it prints.
func (b *bench) startDaemon(program string, args ...string) string {
	cmd := exec.Command(program, args...)
	out := must(cmd.StdoutPipe())
	b.start(cmd)
	return strings.TrimSpace(must(bufio.NewReader(out).ReadString('\n')))
}

// privateMegabytes is the memory that no file backs, be it resident or swapped out: what ending the process would free.
// Private_Clean and Private_Dirty would not do: they count pages of the executable for as long as no other process maps them.
func (p process) privateMegabytes() (total float64) {
	rollup := string(must(os.ReadFile(fmt.Sprintf("/proc/%d/smaps_rollup", p.id))))
	for _, field := range []string{"Anonymous", "Swap"} {
		_, kilobytes, _ := strings.Cut(rollup, "\n"+field+":")
		total += must(strconv.ParseFloat(strings.Fields(kilobytes)[0], 64)) / 1024
	}
	return total
}

func (p process) descriptors() float64 {
	return float64(len(must(os.ReadDir(fmt.Sprintf("/proc/%d/fd", p.id)))))
}

func (p process) children() (ids []process) {
	for _, file := range must(filepath.Glob(fmt.Sprintf("/proc/%d/task/*/children", p.id))) {
		list, _ := os.ReadFile(file) // The thread may have ended.
		for id := range strings.FieldsSeq(string(list)) {
			ids = append(ids, process{id: must(strconv.Atoi(id))})
		}
	}
	return ids
}

// cpuTime is the processor time of all threads, to the nanosecond.
func (p process) cpuTime() time.Duration {
	var t unix.Timespec
	check(unix.ClockGettime(int32(^p.id<<3|2), &t)) // The kernel's id for that process's CPU clock.
	return time.Duration(t.Nano())
}

// cpuLoad returns the percentage of a core that each group of processes uses over the same time.
func cpuLoad(span time.Duration, groups ...[]process) []float64 {
	used := make([]float64, len(groups))
	add := func(sign float64) {
		for i, group := range groups {
			for _, p := range group {
				used[i] += sign * 100 * p.cpuTime().Seconds() / span.Seconds()
			}
		}
	}
	add(-1)
	time.Sleep(span)
	add(1)
	return used
}

func call[In, Out any](c control.Call[In, Out], client control.Client, in In) Out {
	return must(c.Do(context.Background(), client, in))
}

func (b *bench) startTokentray(client control.Client, args ...string) process {
	return b.start(exec.Command("bin/tokentray", append(args, "--home", client.Home)...))
}

// quit ends a keeper and its window.
func quit(client control.Client, keeper process) {
	call(control.Quit, client, control.None{})
	keeper.stop()
}

func awaitKeeper(client control.Client) {
	await("the keeper answers", func() bool {
		status, _ := control.Status.Do(context.Background(), client, control.None{})
		return status.Vault.State == vault.Open
	})
}

// folderWith returns a folder with that many accounts, called a0, a1 and so on. Their tokens last an hour.
func (b *bench) folderWith(accounts int, extraKeys string) control.Client {
	client := control.Client{Home: must(os.MkdirTemp(b.folder, "home"))}
	defer b.startTokentray(client, "serve").stop()
	awaitKeeper(client)
	noLogin := settings.SettingOf(func(v *settings.Settings) *bool { return &v.StartAtLogin }, false)
	call(control.ChangeSettings, client, []settings.Setting{noLogin}) // That answers the window's offer.
	const file = "name = 'Acme'\nauthorize_url = '%[1]s/authorize'\ntoken_url = '%[1]s/token'\n%[2]s"
	provider := control.ProviderRef{Name: "acme", File: fmt.Appendf(nil, file, b.provider.URL, extraKeys)}
	for i := range accounts {
		request := control.SignInRequest{Provider: provider, ClientID: "id", Name: fmt.Sprint("a", i)}
		started := call(control.StartSignIn, client, request)
		must(http.Get(started.URL)).Body.Close() //nolint:bodyclose // It is closed.
		must(client.Await(context.Background(), started.ID, func(phrase.Text) {}))
	}
	return client
}
