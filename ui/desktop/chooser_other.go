//go:build !linux && !windows

package desktop

import "context"

// Choose returns [ErrNoDialog]: this system's dialog is not used.
func (d *Desktop) Choose(context.Context, Choice) (path string, err error) { return "", ErrNoDialog }
