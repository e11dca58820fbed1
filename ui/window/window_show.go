//go:build !nogui

package window

import (
	"sync"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"github.com/go-gl/glfw/v3.3/glfw"
)

// show shows the window with its content in the first frame, and reports whether the system made it.
// fill runs on another goroutine while OpenGL starts, and has the content to itself. ready follows, before the window
// is on screen. From then on, minimised is told of each change.
//
// Fyne has no hook for these. But its Show first touches the content to measure it, between making the window and
// showing it. It measures again for the first frame, when GLFW can say which window is being drawn.
func show(w fyne.Window, fill, ready func(), minimised func(bool)) (made bool) {
	stack := &watchedLayout{onMeasure: func() {}}
	w.SetContent(container.New(stack, w.Content()))
	var filling sync.WaitGroup
	stack.onMeasure = func() {
		if !made {
			made = true
			filling.Wait()
			ready()
		}
		if native := glfw.GetCurrentContext(); native != nil {
			native.SetIconifyCallback(func(_ *glfw.Window, is bool) { minimised(is) })
			stack.onMeasure = func() {}
		}
	}
	filling.Go(fill)
	w.Show()
	return made
}

// watchedLayout is a stack that tells when it is measured.
type watchedLayout struct {
	onMeasure func()
}

func (l *watchedLayout) MinSize(objects []object) fyne.Size {
	l.onMeasure()
	return objects[0].MinSize()
}

func (*watchedLayout) Layout(objects []object, size fyne.Size) { objects[0].Resize(size) }
