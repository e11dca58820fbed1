//go:build linux && !nogui

package main

import (
	"context"
	"io"
	"net/http"
	"os"
	"os/exec"
	"strings"
	"sync"
	"time"

	"github.com/coder/websocket"
	"github.com/tidwall/gjson"

	"tokentray/app/control"
)

func (b *bench) startServing(accounts int, extraKeys string) control.Client {
	client := b.folderWith(accounts, extraKeys)
	b.startTokentray(client, "serve")
	awaitKeeper(client)
	return client
}

func (b *bench) startOIDCAgent() {
	socket := b.path("oidc.sock")
	b.start(exec.Command("oidc-agent", "--console", "--socket-path", socket))
	check(os.Setenv("OIDC_SOCK", socket))
	await("oidc-agent listens", func() bool {
		_, err := os.Stat(socket)
		return err == nil
	})
	must(exec.Command("oidc-gen", "a0", "--manual", "--no-save", "--prompt=none", "--confirm-default",
		"--issuer", b.provider.URL+"/", "--client-id=id", "--client-secret=secret",
		"--scope=openid offline_access", "--redirect-uri=http://localhost:8080", "--rt=first").Output())
}

func (b *bench) token() {
	client := b.startServing(20, "")
	b.startOIDCAgent()
	timerOf := func(program string, args ...string) func() float64 {
		path := must(exec.LookPath(program))
		return func() float64 { return millisecondsOf(func() { must(exec.Command(path, args...).Output()) }) }
	}
	times := medians(501,
		timerOf("bin/tokentray-cli", "token", "a0", "--home", client.Home),
		timerOf("oidc-token", "a0"),
	)
	row("tokentray-cli token, against oidc-token", "ms", times[0], times[1], 2)

	address := call(control.AddFeed, client, control.FeedRequest{Account: "a0", Kind: control.FeedURL}).Address
	fetch := medians(2001, func() float64 {
		return millisecondsOf(func() {
			response := must(http.Get(address)) //nolint:bodyclose // It is closed.
			defer response.Body.Close()
			must(io.ReadAll(response.Body))
		})
	})
	row("A token from a feed address, against oidc-token", "ms", fetch[0], times[1], 0.1)
}

func realTimeAddress(client control.Client) string {
	address := call(control.AddFeed, client, control.FeedRequest{Account: "a0", Kind: control.FeedOverlay}).Address
	return strings.NewReplacer("http:", "ws:", "/overlay?key", "/api/v1/data/real_time?access_token").Replace(address)
}

func dial(address string) *websocket.Conn {
	conn, _, err := websocket.Dial(context.Background(), address, nil) //nolint:bodyclose // The library closes it.
	check(err)
	return conn
}

// delays returns the milliseconds that each reading took to each of 50 listeners.
func (b *bench) delays(address string, upstreamSockets int) (delays []float64) {
	const listeners, readings, warmUp = 50, 600, 1
	var mu sync.Mutex
	var listening sync.WaitGroup
	sent := map[int64]time.Time{}
	for range listeners {
		conn := dial(address)
		listening.Go(func() {
			defer conn.CloseNow() //nolint:errcheck // The measurement is over.
			for number := int64(0); number < warmUp+readings; {
				_, message, err := conn.Read(context.Background())
				check(err)
				now := time.Now()
				number = gjson.GetBytes(message, "measured_at").Int()
				if number > warmUp {
					mu.Lock()
					delays = append(delays, now.Sub(sent[number]).Seconds()*1000)
					mu.Unlock()
				}
			}
		})
	}
	await("the sockets are open", func() bool { return b.provider.sendReading(warmUp) == upstreamSockets })
	for number := warmUp + 1; number <= warmUp+readings; number++ {
		time.Sleep(10 * time.Millisecond)
		mu.Lock()
		sent[int64(number)] = time.Now()
		mu.Unlock()
		b.provider.sendReading(number)
	}
	listening.Wait()
	await("the sockets are closed", func() bool { return b.provider.sendReading(warmUp) == 0 })
	return delays
}

func (b *bench) pulse() {
	client := b.startServing(1, b.provider.heartRateKey())
	relayed := realTimeAddress(client)
	worst := medians(5,
		func() float64 { return percentile(b.delays(relayed, 1), 0.99) },
		func() float64 { return percentile(b.delays(b.provider.pulseURL(), 50), 0.99) })
	report("Heart rate to 50 overlays, 99th percentile", "ms", worst[0], worst[1], "at most 2 ms more", worst[0] <= worst[1]+2)
	b.gapsOverRotations(client, relayed)
}

// gapsOverRotations measures how long an overlay goes without a reading while the token is replaced.
func (b *bench) gapsOverRotations(client control.Client, relayed string) {
	overlay := dial(relayed)
	defer overlay.CloseNow() //nolint:errcheck // The measurement is over.
	beating, stop := context.WithCancel(context.Background())
	defer stop()
	go func() {
		for ; beating.Err() == nil; time.Sleep(time.Millisecond) {
			b.provider.sendReading(1)
		}
	}()
	go func() {
		for range 50 {
			time.Sleep(100 * time.Millisecond)
			call(control.Refresh, client, control.RefreshRequest{Account: "a0"})
		}
		stop()
	}()
	var gaps []float64
	for beating.Err() == nil {
		gaps = append(gaps, millisecondsOf(func() { _, _, _ = overlay.Read(beating) }))
	}
	longest := percentile(gaps, 1)
	report("Longest gap in heart rate over 50 rotations", "ms", longest, percentile(gaps, 0.5), "under 1000 ms", longest < 1000)
}
