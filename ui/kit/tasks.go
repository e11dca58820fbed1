//go:build !nogui

package kit

import (
	"context"
	"time"
)

// Tasks keeps slow work off Fyne's goroutine. Any goroutine may use it.
type Tasks struct {
	ctx  context.Context
	stop context.CancelFunc
	do   func(func())
}

// NewTasks takes the function that runs another on Fyne's goroutine: [fyne.Do], outside tests.
func NewTasks(do func(func())) *Tasks {
	ctx, stop := context.WithCancel(context.Background())
	return &Tasks{ctx, stop, do}
}

// Context ends at [Tasks.Stop].
func (t *Tasks) Context() context.Context { return t.ctx }

// Stop must be called before Fyne ends, so that no task touches a widget after that.
func (t *Tasks) Stop() { t.stop() }

// Post runs f on Fyne's goroutine, unless the window is closing.
func (t *Tasks) Post(f func()) {
	if t.ctx.Err() == nil {
		t.do(f)
	}
}

// After posts f once the time has passed.
func (t *Tasks) After(delay time.Duration, f func()) {
	time.AfterFunc(delay, func() { t.Post(f) })
}

// Every posts f at each interval, until the window closes.
func (t *Tasks) Every(interval time.Duration, f func()) {
	go func() {
		ticks := time.Tick(interval)
		for {
			select {
			case <-t.ctx.Done():
				return
			case <-ticks:
				t.Post(f)
			}
		}
	}()
}

// Run does what may be slow on a goroutine, and goes on with its result on Fyne's.
func (t *Tasks) Run(slow func() error, then func(error)) {
	go func() {
		err := slow()
		t.Post(func() { then(err) })
	}()
}
