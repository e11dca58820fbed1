package feed

import (
	"context"
	"path/filepath"
	"strconv"

	"tokentray/app/control"
	"tokentray/app/feed/file"
	"tokentray/app/feed/obs"
)

// rateFile keeps the heart rate in a file, which is empty while there is none.
type rateFile struct {
	fileOptions
}

func (r *rateFile) edit(changes *control.FeedEdit) { applyChange(&r.Path, &changes.Path) }

func (r *rateFile) describe() description {
	return description{Feed: control.Feed{Path: r.Path}, heartRate: true, consent: fileConsent()}
}

func (r *rateFile) source(_ control.Feed, formerPaths []string) obs.Source {
	return obs.Text{Path: r.Path, FormerPaths: formerPaths}
}

func (r *rateFile) request(account string, replace bool) file.Request {
	return file.Request{Owner: account, Path: r.Path, Reading: true, Replace: replace}
}

func (r *rateFile) prepare(_ context.Context, f *feed, allow allowed) error {
	r.Path = filepath.Clean(r.Path)
	_, err := f.hub.files.Preview(f.id, r.request(f.account, allow.replace), file.Values{})
	return fileFault(err)
}

func (r *rateFile) take(f *feed, replace bool) error {
	return f.hub.files.Take(f.id, r.request(f.account, replace), file.Values{})
}

func (r *rateFile) run(ctx context.Context, f *feed) {
	listener := f.hub.relay.Listen(f.account)
	defer listener.Close()
	deliver := r.deliverer(f, r.request(f.account, false))
	var dismissSentry func()
	write := func(text string) {
		if post := f.hub.around.PostSentry; text != "" && dismissSentry == nil && post != nil {
			dismissSentry = post(r.Path)
		}
		f.rounds.do(func() { f.report(deliver(file.Values{First: text})) })
		if text == "" && dismissSentry != nil {
			dismissSentry()
			dismissSentry = nil
		}
	}
	for ctx.Err() == nil {
		if bpm := f.hub.relay.Latest(f.account).BPM; bpm > 0 {
			write(strconv.Itoa(bpm))
		} else {
			write("")
		}
		select {
		case <-ctx.Done():
		case <-listener.C:
		case <-nextCheck():
		}
	}
	write("") // A file that stays must not show a frozen pulse.
}
