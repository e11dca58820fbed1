package app

import (
	"context"
	"net/http"

	"tokentray/app/control"
	"tokentray/app/feed"
	"tokentray/app/feed/file"
	"tokentray/app/feed/obs"
	"tokentray/auth/phrase"
)

func (s *Server) feedSurroundings() feed.Surroundings {
	return feed.Surroundings{
		Folder: s.options.Home, FindOBS: obs.OnThisComputer, Translate: s.options.Translate,
		Disk: file.System{}, Clock: file.System{},
	}
}

func (s *Server) routeFeeds(mux *http.ServeMux) {
	s.routeOBS(mux)
	handleOpen(s, mux, control.AddFeed, func(ctx context.Context, u *unlocked, request control.FeedRequest) (control.Feed, error) {
		return u.feeds.Add(ctx, request)
	})
	handleOpen(s, mux, control.Feeds, func(ctx context.Context, u *unlocked, _ none) ([]control.Feed, error) {
		u.feeds.CheckPages(ctx)
		u.feeds.AskGit(ctx)
		return u.feeds.List(), nil
	})
	handleOpen(s, mux, control.GetFeed, func(ctx context.Context, u *unlocked, id string) (control.Feed, error) {
		u.feeds.CheckPages(ctx)
		u.feeds.AskGit(ctx)
		return u.feeds.Get(id)
	})
	handleOpen(s, mux, control.EditFeed, func(ctx context.Context, u *unlocked, edit control.FeedEdit) (control.Feed, error) {
		return u.feeds.Edit(ctx, edit)
	})
	handleOpen(s, mux, control.RemoveFeed, func(_ context.Context, u *unlocked, request control.RemoveFeedRequest) ([]control.Restored, error) {
		return u.feeds.Remove(request)
	})

	control.FileKeys.Handle(mux, func(_ context.Context, path string) ([]control.FileKey, error) { return feed.Keys(path) })
	handleOpen(s, mux, control.SuggestKey, func(_ context.Context, u *unlocked, request control.FeedRequest) (string, error) {
		return u.feeds.SuggestKey(request)
	})
	handleOpen(s, mux, control.PreviewFeed, func(_ context.Context, u *unlocked, request control.FeedRequest) (control.FeedPreview, error) {
		return u.feeds.Preview(request)
	})
	handleOpen(s, mux, control.CheckPage, func(_ context.Context, u *unlocked, path string) (phrase.Text, error) {
		return u.feeds.CheckPage(path)
	})
	handleOpen(s, mux, control.ListReplaced, func(_ context.Context, u *unlocked, _ none) ([]control.Replaced, error) {
		return u.feeds.Replaced()
	})
	handleOpen(s, mux, control.Restore, func(_ context.Context, u *unlocked, request control.RestoreRequest) ([]byte, error) {
		return u.feeds.Restore(request)
	})
}

func (s *Server) routeOBS(mux *http.ServeMux) {
	handleOpen(s, mux, control.CheckOBS, func(ctx context.Context, u *unlocked, login control.OBSLogin) (none, error) {
		return none{}, u.feeds.OBS.Check(ctx, login)
	})
	handleOpen(s, mux, control.AddToOBS, func(ctx context.Context, u *unlocked, request control.OBSRequest) (control.OBSPlacement, error) {
		return u.feeds.AddToOBS(ctx, request)
	})
	handleOpen(s, mux, control.RemoveFromOBS, func(ctx context.Context, u *unlocked, id string) ([]string, error) {
		return u.feeds.RemoveFromOBS(ctx, id)
	})
	handleOpen(s, mux, control.PreviewOverlay, func(_ context.Context, u *unlocked, id string) (string, error) {
		f, err := u.feeds.Get(id)
		if err != nil {
			return "", err
		}
		return u.feeds.Port.Preview(f.ID)
	})
}
