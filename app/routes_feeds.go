package app

import (
	"context"
	"net/http"

	"tokentray/app/control"
)

func (u *unlocked) routeFeeds(mux *http.ServeMux) {
	control.AddFeed.Handle(mux, u.feeds.Add)
	control.Feeds.Handle(mux, func(ctx context.Context, _ none) ([]control.Feed, error) {
		u.feeds.CheckPages(ctx)
		u.feeds.AskGit(ctx)
		return u.feeds.List(), nil
	})
	control.GetFeed.Handle(mux, func(ctx context.Context, id string) (control.Feed, error) {
		u.feeds.CheckPages(ctx)
		u.feeds.AskGit(ctx)
		return u.feeds.Get(id)
	})
	control.EditFeed.Handle(mux, u.feeds.Edit)
	answer(mux, control.RemoveFeed, u.feeds.Remove)
	answer(mux, control.SuggestKey, u.feeds.SuggestKey)
	answer(mux, control.PreviewFeed, u.feeds.Preview)
	answer(mux, control.CheckPage, u.feeds.CheckPage)
	answer(mux, control.ListReplaced, func(none) ([]control.Replaced, error) { return u.feeds.Replaced() })
	answer(mux, control.Restore, u.feeds.Restore)
	answer(mux, control.ReadBotFile, func(request control.BotFileRequest) (control.BotFile, error) {
		return u.feeds.ReadBotFile(request, u.keeper.Catalog.Listed(), u.keeper.Accounts())
	})

	obeyContext(mux, control.CheckOBS, u.feeds.OBS.Check)
	control.AddToOBS.Handle(mux, u.feeds.AddToOBS)
	control.RemoveFromOBS.Handle(mux, u.feeds.RemoveFromOBS)
	answer(mux, control.PreviewOverlay, func(id string) (string, error) {
		f, err := u.feeds.Get(id)
		if err != nil {
			return "", err
		}
		return u.feeds.Port.Preview(f.ID)
	})
}
