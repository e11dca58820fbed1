//go:build linux && !nogui

package main

import (
	"fmt"
	"os"
	"os/exec"
	"time"

	"tokentray/app/control"
)

// settle is how long a process gets to finish starting before it is measured.
const settle = 5 * time.Second

func (b *bench) baseline(kind string) process { return b.start(exec.Command(b.path("fyneapp"), kind)) }

// addTenFeeds adds every kind, and most of those that watch a file.
func (b *bench) addTenFeeds(client control.Client) {
	requests := []control.FeedRequest{
		{Kind: control.FeedURL},
		{Kind: control.FeedOverlay},
		{Kind: control.FeedBPMFile, Path: b.path("bpm.txt")},
		{Kind: control.FeedCommand, Command: control.Command{Args: []string{"true"}}},
	}
	for i := range 3 {
		settings := b.path(fmt.Sprintf("config%d.js", i))
		check(os.WriteFile(settings, []byte("const token = '';\n"), 0o600))
		requests = append(requests,
			control.FeedRequest{Kind: control.FeedFile, Path: settings, TokenFile: control.TokenFile{Key: "token"}},
			control.FeedRequest{Kind: control.FeedFile, Path: b.path(fmt.Sprintf("token%d.txt", i))})
	}
	for i, request := range requests {
		request.Account = fmt.Sprint("a", i)
		call(control.AddFeed, client, request)
	}
}

// otherProcesses makes the list that the keeper searches for streaming software as long as a desktop's.
const otherProcesses = 300

func (b *bench) idle() {
	for range otherProcesses {
		b.start(exec.Command("sleep", "600"))
	}
	client := b.folderWith(20, b.provider.heartRateKey())
	keeper := b.startTokentray(client)
	await("the window shows", b.screen.showsAccounts)
	b.addTenFeeds(client)
	b.screen.closeWindow()
	baseline := b.baseline("tray")
	time.Sleep(settle)
	var ours, theirs []float64
	for range 3 { // Each minute holds one change of every label in the menu.
		used := cpuLoad(time.Minute, []process{keeper}, []process{baseline})
		ours, theirs = append(ours, used[0]), append(theirs, used[1])
	}
	memory := keeper.privateMegabytes()
	for _, sentry := range keeper.children() {
		memory += sentry.privateMegabytes()
	}
	report("Idle tray, 20 accounts, 10 feeds: private memory", "MB", memory, baseline.privateMegabytes(), "at most 16 MB", memory <= 16)
	load := percentile(ours, 0.5)
	report("Idle tray, 20 accounts, 10 feeds: CPU", "%", load, percentile(theirs, 0.5), fmt.Sprintf("%.3f%%, under 0.05%%", load), load < 0.05)
}

func (b *bench) launch() {
	client := b.folderWith(20, "")
	times := medians(15, func() float64 {
		var keeper process
		defer b.screen.awaitNoWindow()
		defer func() { quit(client, keeper) }()
		return millisecondsOf(func() {
			keeper = b.startTokentray(client)
			await("the window shows", b.screen.showsAccounts)
		})
	}, func() float64 {
		var baseline process
		defer b.screen.awaitNoWindow()
		defer func() { baseline.stop() }()
		return millisecondsOf(func() {
			baseline = b.baseline("empty")
			await("the window shows", b.screen.painted)
		})
	})
	figure("Launch to a usable window, 20 accounts", "ms", times[0], times[1], "no target")
}

// window measures for a whole minute, which holds one change of every countdown.
func (b *bench) window() {
	client := b.folderWith(20, "")
	used := medians(3, func() float64 {
		keeper := b.startTokentray(client)
		defer quit(client, keeper)
		time.Sleep(settle)
		return cpuLoad(time.Minute, append(keeper.children(), keeper))[0]
	}, func() float64 {
		baseline := b.baseline("label")
		defer baseline.stop()
		time.Sleep(settle)
		return cpuLoad(15*time.Second, []process{baseline})[0]
	})
	row("Open window, 20 healthy accounts: CPU, both processes", "%", used[0], used[1], 1.1)
}

// footprint is what a number of accounts costs, in milliseconds and megabytes.
type footprint struct {
	client                      control.Client
	start, memory, scroll, menu float64
}

func (b *bench) footprintOf(accounts int) (f footprint) {
	client := b.folderWith(accounts, "")
	f.client = client
	f.start = medians(7, func() float64 {
		var keeper process
		defer func() { keeper.stop() }()
		return millisecondsOf(func() {
			keeper = b.startTokentray(client, "--hidden")
			awaitKeeper(client)
		})
	})[0]
	keeper := b.startTokentray(client, "--hidden")
	defer b.screen.awaitNoWindow()
	defer func() { quit(client, keeper) }()
	time.Sleep(settle)
	f.memory = keeper.privateMegabytes()
	menu := b.screen.bus.Object(fmt.Sprintf("org.kde.StatusNotifierItem-%d-1", keeper.id), "/StatusNotifierItem/menu")
	f.menu = medians(51, func() float64 {
		return millisecondsOf(func() { check(menu.Call("com.canonical.dbusmenu.GetLayout", 0, 0, -1, []string{}).Err) })
	})[0]
	call(control.Show, client, control.ShowRequest{})
	await("the window shows", b.screen.showsAccounts)
	b.screen.pointAtList()
	time.Sleep(settle)
	f.scroll = medians(101, func() float64 { return millisecondsOf(b.screen.scroll) })[0]
	return f
}

// refreshTimer starts a keeper, and returns a function that times one refresh in it.
func (b *bench) refreshTimer(client control.Client) func() float64 {
	b.startTokentray(client, "--hidden")
	awaitKeeper(client)
	return func() float64 {
		time.Sleep(10 * time.Millisecond)
		return millisecondsOf(func() { call(control.Refresh, client, control.RefreshRequest{Account: "a7"}) })
	}
}

func (b *bench) scale() {
	few, many := b.footprintOf(100), b.footprintOf(1000)
	row("1,000 accounts against 100: start-up", "ms", many.start, few.start, 10)
	row("1,000 accounts against 100: private memory", "MB", many.memory, few.memory, 10)
	refresh := medians(501, b.refreshTimer(many.client), b.refreshTimer(few.client))
	// These two should not grow with the number of accounts. The extra quarter allows for noise.
	row("1,000 accounts against 100: one refresh", "ms", refresh[0], refresh[1], 1.25)
	row("1,000 accounts against 100: one step of scrolling", "ms", many.scroll, few.scroll, 1.25)
	report("1,000 accounts against 100: reading the tray menu", "ms", many.menu, few.menu, "under 100 ms", many.menu < 100)
}
