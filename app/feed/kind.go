package feed

import (
	"cmp"
	"context"

	"tokentray/app/control"
	"tokentray/app/feed/obs"
	"tokentray/app/feed/port"
	"tokentray/auth/phrase"
)

// kind is one kind of feed. Its exported fields are its options, and their JSON is part of the stored format.
// Once a feed runs with a kind, that value never changes: an edit works on a copy.
type kind interface {
	// edit applies the changes that the kind has options for, and clears them in changes.
	edit(changes *control.FeedEdit)
	// check tidies the options and refuses bad ones, be they typed or imported. It does no I/O.
	check() error
	// describe does no I/O.
	describe() description
	// prepare checks the feed's file or program when the person adds or confirms it, and clears its old error.
	// A file's first write comes afterwards: see [fileKind].
	prepare(ctx context.Context, f *feed, allow allowed) error
	// run delivers until ctx ends, on a goroutine of its own.
	run(ctx context.Context, f *feed)
	// tidyUp follows the removal of a feed, once run has returned.
	tidyUp(f *feed)
}

// allowed is what the person has said yes to: see [control.FeedRequest].
type allowed struct{ replace, force bool }

// description is all that the hub knows of a kind.
type description struct {
	// Feed has the fields set that show the kind's options.
	control.Feed
	// door is set for a feed with an address, and size for an overlay.
	door port.Door
	size obs.Size
	// heartRate is set if the feed gives heart rate.
	heartRate bool
	// storesToken is set if the feed leaves the token where it can go stale. Its run must use [feed.keepUp].
	storesToken bool
	// needs is the permissions that its program needs.
	needs []string
	// consent is set if the feed acts on this computer, or gives out a token.
	// An imported one then waits for the person, and says this.
	consent phrase.Text
}

// knownBy is the feed key of a feed with an address, and the path of one with a file.
func (d description) knownBy() string { return cmp.Or(d.door.FeedKey, d.Path) }

// newKind is the list of kinds. It returns the one that the request names, with the request's options.
func newKind(request control.FeedRequest) kind {
	switch request.Kind {
	case control.FeedFile:
		return &tokenFile{fileOptions: fileOptions{Path: request.Path}, TokenFile: request.TokenFile}
	case control.FeedBPMFile:
		return &rateFile{fileOptions{Path: request.Path}}
	case control.FeedURL:
		return &tokenAddress{keyed: newKeyed(), CORS: request.CORS}
	case control.FeedOverlay:
		return &overlay{keyed: newKeyed(), Style: request.Style}
	case control.FeedPage:
		return &ownPage{keyed: newKeyed(), Path: request.Path, Page: request.Page}
	case control.FeedCommand:
		return &command{request.Command}
	}
	return &unknownKind{name: request.Kind}
}

// passive is embedded by the kinds that have nothing to do at some of these steps.
type passive struct{}

func (passive) prepare(context.Context, *feed, allowed) error { return nil }
func (passive) run(context.Context, *feed)                    {}
func (passive) tidyUp(*feed)                                  {}

// applyChange moves a change into an option, if there is one.
func applyChange[T any](option *T, change **T) {
	if *change != nil {
		*option, *change = **change, nil
	}
}

// refuseLeftovers explains a change that the feed's kind did not take.
func refuseLeftovers(changes control.FeedEdit) error {
	switch {
	case changes.NewKey:
		return phrase.Failure("This feed has no feed key. Only token addresses and overlays have one.")
	case changes.CORS != nil:
		return phrase.Failure("Web page access can only be changed for a token address.")
	case changes.Style != nil:
		return phrase.Failure("Only Tokentray's own overlay has a look and a label.")
	case changes.Page != nil:
		return phrase.Failure("The address, size and hiding options are only for your own overlay.")
	case changes.Path != nil:
		return phrase.Failure("This feed has no file. Add a new feed instead.")
	case changes.Key != nil, changes.Prefix != nil, changes.ClientIDKey != nil:
		return phrase.Failure("Only a feed that writes the token to a file has a prefix or a key.")
	}
	return nil
}
