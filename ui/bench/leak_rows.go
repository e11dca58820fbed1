//go:build linux && !nogui

package main

import (
	"fmt"
	"time"

	"github.com/coder/websocket"

	"tokentray/app/control"
)

// leaks compares the keeper after each kind of work with the keeper after a tenth of it,
// by when each account's list of earlier tokens is full.
func (b *bench) leaks() {
	client := b.folderWith(20, b.provider.heartRateKey())
	keeper := b.startTokentray(client, "--hidden")
	awaitKeeper(client)
	address := realTimeAddress(client)
	workloads := []struct {
		name  string
		times int
		once  func(i int)
	}{
		{"100,000 refreshes", 100000, func(i int) {
			call(control.Refresh, client, control.RefreshRequest{Account: fmt.Sprint("a", i%20)})
		}},
		{"10,000 overlay reconnects", 10000, func(int) { check(dial(address).Close(websocket.StatusNormalClosure, "")) }},
		{"100 window openings", 100, func(int) {
			call(control.Show, client, control.ShowRequest{})
			await("the window shows", b.screen.showsAccounts)
			b.screen.closeWindow()
			await("its process ends", func() bool { return len(keeper.children()) == 0 })
			time.Sleep(50 * time.Millisecond)
		}},
	}
	for _, work := range workloads {
		after := func(times int) (control.Resources, float64) {
			for i := range times {
				work.once(i)
			}
			time.Sleep(2 * time.Second)
			return call(control.Usage, client, control.None{}), keeper.descriptors()
		}
		start, startFiles := after(work.times / 10)
		end, endFiles := after(work.times)
		// Nothing should grow. The margins allow for a connection that is just closing, and for maps that have grown once.
		row(work.name+": goroutines", "", float64(end.Goroutines), float64(start.Goroutines), 1.1)
		row(work.name+": file descriptors", "", endFiles, startFiles, 1.1)
		row(work.name+": heap", "MB", float64(end.HeapBytes)/(1<<20), float64(start.HeapBytes)/(1<<20), 1.25)
	}
}
