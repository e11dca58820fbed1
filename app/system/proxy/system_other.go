//go:build !windows && !darwin

package proxy

import "context"

// readSetting finds none: here the environment is the system's setting.
func readSetting(context.Context) setting { return setting{} }
