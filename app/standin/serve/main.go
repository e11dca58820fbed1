// Command serve runs the stand-ins for trying the real program by hand, and for its pictures.
//
// It writes the files env (to be sourced by a shell) and ca.pem into the given folder, and takes
// commands on standard input: "name TEXT", "lifetime SECONDS", "padding BYTES", "secret TEXT", "revoke",
// "down HOST", "hold" (the device flow keeps waiting) and "up".
package main

import (
	"bufio"
	"fmt"
	"log"
	"math"
	"net/http"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"tokentray/app/standin"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: serve FOLDER")
	}
	world := standin.New()
	proxy, certificate := world.Proxy()
	ca := filepath.Join(os.Args[1], "ca.pem")
	env := fmt.Sprintf("export HTTPS_PROXY='%s' SSL_CERT_FILE='%s' CLIENT_ID='%s' CLIENT_SECRET='%s'\n", proxy, ca, standin.ClientID, standin.ClientSecret)
	if os.WriteFile(ca, certificate, 0o600) != nil || os.WriteFile(filepath.Join(os.Args[1], "env"), []byte(env), 0o600) != nil {
		log.Fatal("the folder cannot be written")
	}
	go func() {
		for now := range time.Tick(time.Second) {
			world.Beat(84 + int(9*math.Sin(float64(now.Unix())/5)))
		}
	}()
	for lines := bufio.NewScanner(os.Stdin); lines.Scan(); {
		command, value, _ := strings.Cut(lines.Text(), " ")
		if command == "revoke" {
			world.RevokeAll()
		}
		world.Change(func(b *standin.Behaviour) { apply(b, command, value) })
	}
}

func apply(b *standin.Behaviour, command, value string) {
	switch command {
	case "name":
		b.Name = value
	case "lifetime":
		b.Lifetime, _ = strconv.Atoi(value) // 0 is the provider's own.
	case "padding":
		b.Padding, _ = strconv.Atoi(value)
	case "secret":
		b.Secret = value
	case "hold":
		b.DevicePending = true
	case "up":
		b.Intercept, b.DevicePending = nil, false
	case "down":
		b.Intercept = func(w http.ResponseWriter, r *http.Request) bool {
			if !strings.Contains(r.Host, value) {
				return false
			}
			w.WriteHeader(http.StatusServiceUnavailable)
			return true
		}
	}
}
