//go:build !windows

package proxy

import "errors"

// runScript fails: only Windows runs proxy scripts for a program without cgo.
func runScript(script, string) (servers, error) { return servers{}, errors.ErrUnsupported }
