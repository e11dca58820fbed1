package proxy

import (
	"context"
	"os/exec"
	"time"
)

func readSetting(ctx context.Context) setting {
	ctx, cancel := context.WithTimeout(ctx, 3*time.Second)
	defer cancel()
	text, _ := exec.CommandContext(ctx, "/usr/sbin/scutil", "--proxy").Output() // No text means no proxy.
	return parseScutil(string(text))
}
