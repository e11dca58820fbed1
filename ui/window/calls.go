//go:build !nogui

package window

import "tokentray/app/control"

// ask calls the keeper without blocking the window, and hands the result to then on Fyne's goroutine.
func ask[In, Out any](u *ui, call control.Call[In, Out], in In, then func(Out, error)) {
	var out Out
	u.Tasks.Run(func() (err error) {
		out, err = call.Do(u.Tasks.Context(), u.client, in)
		return err
	}, func(err error) { then(out, err) })
}

// fetch is ask for when an error needs only a toast. use gets a result that succeeded.
func fetch[In, Out any](u *ui, call control.Call[In, Out], in In, use func(Out)) {
	ask(u, call, in, func(out Out, err error) {
		if err != nil {
			u.Toasts.Fault(err)
			return
		}
		use(out)
	})
}

// send is ask for when all that follows is a toast: the error, or the text of success unless it is empty.
func send[In, Out any](u *ui, call control.Call[In, Out], in In, success string) {
	ask(u, call, in, func(_ Out, err error) { u.Toasts.Report(success, err) })
}

// fetchInDialog is fetch for a question's answer. done shows the error in the dialog, or closes it before use runs.
func fetchInDialog[In, Out any](u *ui, done func(error), call control.Call[In, Out], in In, use func(Out)) {
	ask(u, call, in, func(out Out, err error) {
		done(err)
		if err == nil {
			use(out)
		}
	})
}

// sendInDialog is send for a question's answer.
func sendInDialog[In, Out any](u *ui, done func(error), call control.Call[In, Out], in In, success string) {
	fetchInDialog(u, done, call, in, func(Out) { u.Toasts.Report(success, nil) })
}
