package obs

import (
	"context"
	"errors"
	"slices"
	"strings"

	"tokentray/auth/phrase"
)

// ErrNoBrowser is what [Session.Show] gives for a [Browser] in an OBS that was built without the browser source.
var ErrNoBrowser = errors.New("this OBS has no browser source")

// Source is what a feed looks like in OBS: a [Browser] or a [Text].
type Source interface {
	// kinds lists the kinds of input that can show it, the best first.
	kinds() []string
	// errNoKind is the error for an OBS that has none of those.
	errNoKind() error
	// owns reports whether an input shows it, now or as it once was.
	owns(in input) bool
	// initial returns the settings of a new input.
	initial(kind string, c canvas) fields
	// changes returns the settings that an input of ours needs, which may be none. With no canvas it keeps its size.
	changes(in input, c *canvas) fields
	// margin is its distance from the corner of the scene.
	margin(c canvas) int
	// reloadButton is the button among the input's properties that reloads it, if it has one.
	reloadButton() string
}

// input is a source in OBS, with those of its settings that tell whose it is.
type input struct {
	Name     string `json:"inputName"`
	Kind     string `json:"inputKind"`
	Settings struct {
		URL         string  `json:"url"`
		IsLocalFile bool    `json:"is_local_file"`
		LocalFile   string  `json:"local_file"`
		Width       float64 `json:"width"`
		Height      float64 `json:"height"`

		ReadFromFile bool   `json:"read_from_file"`
		File         string `json:"file"`
		FromFile     bool   `json:"from_file"`
		TextFile     string `json:"text_file"`
	} `json:"inputSettings"`
}

// Shown says where a source is.
type Shown struct {
	Source, Scene string
	// Preview is set if OBS is in studio mode, so that the scene may not be live.
	Preview bool
	// Created is set if OBS did not have the source.
	Created bool
}

// Show brings the source up to date, or creates it under the name,
// and has it visible in the scene that the person is working on.
func (s *Session) Show(ctx context.Context, name string, source Source) (shown Shown, err error) {
	kind, err := s.kindFor(ctx, source)
	if err != nil {
		return shown, err
	}
	shown.Scene, shown.Preview, err = s.currentScene(ctx)
	if err != nil {
		return shown, err
	}
	c, err := s.canvas(ctx)
	if err != nil {
		return shown, err
	}
	names, err := s.update(ctx, source, &c)
	if err != nil {
		return shown, err
	}
	at := position{source.margin(c), c.Height - source.margin(c)}
	shown.Source, err = s.bringInto(ctx, shown.Scene, at, names)
	if err != nil || shown.Source != "" {
		return shown, err
	}
	shown.Created = true
	shown.Source, err = s.create(ctx, shown.Scene, at, name, fields{"inputKind": kind, "inputSettings": source.initial(kind, c)})
	return shown, err
}

func (s *Session) kindFor(ctx context.Context, source Source) (string, error) {
	available, err := Ask[struct{ InputKinds []string }](ctx, s, "GetInputKindList", nil)
	if err != nil {
		return "", err
	}
	for _, kind := range source.kinds() {
		if slices.Contains(available.InputKinds, kind) {
			return kind, nil
		}
	}
	return "", source.errNoKind()
}

// Update corrects and reloads every input that shows the source. It changes no scene and no size, since OBS may be live.
func (s *Session) Update(ctx context.Context, source Source) error {
	_, err := s.update(ctx, source, nil)
	return err
}

// update returns the inputs' names. With a canvas, it sizes them too.
func (s *Session) update(ctx context.Context, source Source, c *canvas) (names []string, err error) {
	ours, err := s.find(ctx, source)
	if err != nil {
		return nil, err
	}
	for _, in := range ours {
		if changes := source.changes(in, c); len(changes) > 0 {
			err = s.do(ctx, "SetInputSettings", fields{"inputName": in.Name, "inputSettings": changes})
		}
		if button := source.reloadButton(); err == nil && button != "" {
			err = s.do(ctx, "PressInputPropertiesButton", fields{"inputName": in.Name, "propertyName": button})
		}
		if err != nil {
			return nil, err
		}
		names = append(names, in.Name)
	}
	return names, nil
}

// Remove deletes every input that shows the source, from all scenes, and returns their names.
func (s *Session) Remove(ctx context.Context, source Source) (names []string, err error) {
	ours, err := s.find(ctx, source)
	if err != nil {
		return nil, err
	}
	for _, in := range ours {
		if err := s.do(ctx, "RemoveInput", fields{"inputName": in.Name}); err != nil {
			return names, err
		}
		names = append(names, in.Name)
	}
	return names, nil
}

// find goes by what an input shows, because people rename sources.
func (s *Session) find(ctx context.Context, source Source) (ours []input, err error) {
	all, err := Ask[struct{ Inputs []input }](ctx, s, "GetInputList", nil)
	if err != nil {
		return nil, err
	}
	for _, listed := range all.Inputs {
		if !slices.Contains(source.kinds(), listed.Kind) {
			continue
		}
		in, err := Ask[input](ctx, s, "GetInputSettings", fields{"inputName": listed.Name})
		in.Name, in.Kind = listed.Name, listed.Kind
		switch {
		case refusedWith(err, statusNotFound): // It was removed meanwhile.
		case err != nil:
			return nil, err
		case source.owns(in):
			ours = append(ours, in)
		}
	}
	return ours, nil
}

// samePath allows for OBS's forward slashes on Windows, where case does not count either.
func samePath(a, b string) bool {
	if isWindowsPath := strings.Contains(a+b, `\`); isWindowsPath {
		return strings.EqualFold(strings.ReplaceAll(a, `\`, "/"), strings.ReplaceAll(b, `\`, "/"))
	}
	return a != "" && a == b
}

func errNoText() error {
	return phrase.Failure("This OBS has no text source. Install OBS's plugins, or OBS from obsproject.com.")
}
