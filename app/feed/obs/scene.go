package obs

import (
	"cmp"
	"context"
	"fmt"
	"slices"
)

// canvas is the size of OBS's scenes.
type canvas struct {
	Width  int `json:"baseWidth"`
	Height int `json:"baseHeight"`
}

func (s *Session) canvas(ctx context.Context) (canvas, error) {
	c, err := Ask[canvas](ctx, s, "GetVideoSettings", nil)
	return canvas{cmp.Or(c.Width, 1920), cmp.Or(c.Height, 1080)}, unlessRefused(err)
}

// scaled converts a length on a canvas of 1920 by 1080, so that it takes the same share of this one.
func (c canvas) scaled(length int) int { return max(1, length*min(c.Width, c.Height)/1080) }

func (c canvas) fit(size Size) Size { return Size{c.scaled(size.Width), c.scaled(size.Height)} }

// currentScene returns the preview in studio mode, so that nothing appears on stream unasked.
func (s *Session) currentScene(ctx context.Context) (name string, isPreview bool, err error) {
	mode, err := Ask[struct{ StudioModeEnabled bool }](ctx, s, "GetStudioModeEnabled", nil)
	if err != nil {
		return "", false, err
	}
	question := "GetCurrentProgramScene"
	if mode.StudioModeEnabled {
		question = "GetCurrentPreviewScene"
	}
	// Older servers have only the long names, and newer ones are to lose them.
	scene, err := Ask[struct{ SceneName, CurrentProgramSceneName, CurrentPreviewSceneName string }](ctx, s, question, nil)
	return cmp.Or(scene.SceneName, scene.CurrentProgramSceneName, scene.CurrentPreviewSceneName), mode.StudioModeEnabled, err
}

// item is a source's place in a scene or a group.
type item struct {
	scene string
	ID    int `json:"sceneItemId"`
}

// create adds an input of a kind and with settings, and returns the name that it got.
func (s *Session) create(ctx context.Context, scene string, at position, name string, request fields) (string, error) {
	const mostNamesakes = 100
	request["sceneName"] = scene
	for n, free := 2, name; ; n, free = n+1, fmt.Sprintf("%s %d", name, n) {
		request["inputName"] = free
		added, err := Ask[item](ctx, s, "CreateInput", request)
		if err == nil {
			return free, s.place(ctx, item{scene, added.ID}, at)
		}
		if !refusedWith(err, statusNameTaken) || n > mostNamesakes {
			return "", err
		}
	}
}

type position struct{ x, y int }

func (c canvas) margin() int { return c.scaled(32) }

// place puts an item's bottom left corner, from which a text grows up and to the right.
func (s *Session) place(ctx context.Context, it item, at position) error {
	const alignBottomLeft = 8 | 1
	corner := fields{"alignment": alignBottomLeft, "positionX": at.x, "positionY": at.y}
	return unlessRefused(s.do(ctx, "SetSceneItemTransform",
		fields{"sceneName": it.scene, "sceneItemId": it.ID, "sceneItemTransform": corner}))
}

// bringInto makes one of the inputs visible in the scene, and returns its name, if any.
// It moves none that is there already.
func (s *Session) bringInto(ctx context.Context, scene string, at position, inputs []string) (string, error) {
	if len(inputs) == 0 {
		return "", nil
	}
	places := []string{scene}
	if err := s.addNested(ctx, "GetSceneItemList", scene, &places); err != nil {
		return "", err
	}
	for _, place := range places {
		for _, name := range inputs {
			it, err := Ask[item](ctx, s, "GetSceneItemId", fields{"sceneName": place, "sourceName": name})
			if err == nil {
				visible := fields{"sceneName": place, "sceneItemId": it.ID, "sceneItemEnabled": true}
				return name, unlessRefused(s.do(ctx, "SetSceneItemEnabled", visible))
			}
			if !refusedWith(err, statusNotFound) {
				return "", err
			}
		}
	}
	for _, name := range inputs {
		added, err := Ask[item](ctx, s, "CreateSceneItem", fields{"sceneName": scene, "sourceName": name})
		if err == nil {
			return name, s.place(ctx, item{scene, added.ID}, at)
		}
		// OBS goes on listing a removed input while something still refers to it, but puts it in no scene.
		if !refusedWith(err, statusNotCreated) {
			return "", err
		}
	}
	return "", nil
}

// addNested adds to places the groups and scenes that are visible within one, at any depth.
func (s *Session) addNested(ctx context.Context, question, within string, places *[]string) error {
	type listed struct {
		SourceName, SourceType    string
		IsGroup, SceneItemEnabled bool
	}
	list, err := Ask[struct{ SceneItems []listed }](ctx, s, question, fields{"sceneName": within})
	if err != nil {
		return unlessRefused(err)
	}
	for _, it := range list.SceneItems {
		if it.SourceType != "OBS_SOURCE_TYPE_SCENE" || !it.SceneItemEnabled || slices.Contains(*places, it.SourceName) {
			continue
		}
		*places = append(*places, it.SourceName)
		question := "GetSceneItemList"
		if it.IsGroup {
			question = "GetGroupSceneItemList"
		}
		if err := s.addNested(ctx, question, it.SourceName, places); err != nil {
			return err
		}
	}
	return nil
}
