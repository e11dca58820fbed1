package obstest

import (
	"maps"
	"slices"
	"strings"
)

const (
	done        = 100
	notReady    = 207
	noStudio    = 506
	notFound    = 600
	nameTaken   = 601
	wrongType   = 602
	unknownKind = 605
	notCreated  = 700
)

// handler answers one type of request.
type handler struct {
	// fields are the request's, and all are needed.
	fields string
	run    func(s *State, data Object) (reply Object, status int)
}

func handlers() map[string]handler {
	return map[string]handler{
		"GetInputKindList":           {"", (*State).kindList},
		"GetVideoSettings":           {"", (*State).videoSettings},
		"GetStudioModeEnabled":       {"", (*State).studioMode},
		"GetCurrentProgramScene":     {"", (*State).programScene},
		"GetCurrentPreviewScene":     {"", (*State).previewScene},
		"GetInputList":               {"", (*State).inputList},
		"GetInputSettings":           {"inputName", onInput(getSettings)},
		"SetInputSettings":           {"inputName inputSettings", onInput(setSettings)},
		"PressInputPropertiesButton": {"inputName propertyName", onInput(press)},
		"RemoveInput":                {"inputName", onInput(remove)},
		"CreateInput":                {"sceneName inputName inputKind inputSettings", (*State).createInput},
		"CreateSceneItem":            {"sceneName sourceName", (*State).createItem},
		"GetSceneItemId":             {"sceneName sourceName", (*State).itemID},
		"GetSceneItemList":           {"sceneName", func(s *State, d Object) (Object, int) { return s.itemList(s.Scenes, d) }},
		"GetGroupSceneItemList":      {"sceneName", func(s *State, d Object) (Object, int) { return s.itemList(s.Groups, d) }},
		"SetSceneItemTransform":      {"sceneName sceneItemId sceneItemTransform", (*State).changeItem},
		"SetSceneItemEnabled":        {"sceneName sceneItemId sceneItemEnabled", (*State).changeItem},
	}
}

func (o *OBS) answer(request Object) Object {
	o.mu.Lock()
	defer o.mu.Unlock()
	name, _ := request["requestType"].(string)
	data, _ := request["requestData"].(Object)
	h, known := handlers()[name]
	var reply Object
	status := notReady
	switch {
	case !known || request["requestId"] == nil || !hasExactly(data, strings.Fields(h.fields)):
		o.t.Errorf("OBS cannot take the request %v", request)
		status = 400
	case o.state.NotReady > 0:
		o.state.NotReady--
	default:
		reply, status = h.run(&o.state, data)
	}
	o.checkSettings()
	response := Object{
		"requestType": name, "requestId": request["requestId"], "requestStatus": Object{"result": status == done, "code": status},
	}
	if reply != nil {
		response["responseData"] = reply
	}
	return response
}

// hasExactly reports whether the data has these fields, each of its proper type, and no others.
func hasExactly(data Object, fields []string) bool {
	for _, field := range fields {
		var fits bool
		switch value := data[field].(type) {
		case float64:
			fits = field == "sceneItemId"
		case bool:
			fits = field == "sceneItemEnabled"
		case Object:
			fits = field == "inputSettings" || field == "sceneItemTransform"
		case string:
			fits = value != "" && (strings.HasSuffix(field, "Name") || field == "inputKind")
		}
		if !fits {
			return false
		}
	}
	return len(data) == len(fields)
}

// checkSettings is stricter than OBS, which silently keeps a setting that its source does not know.
func (o *OBS) checkSettings() {
	known := map[string]string{
		"browser_source":     "url is_local_file local_file width height css",
		"text_ft2_source_v2": "text from_file text_file font color1 color2 outline",
		"text_gdiplus_v3":    "text read_from_file file font color outline outline_color outline_size",
	}
	for _, in := range o.state.Inputs {
		for name := range in.Settings {
			if !slices.Contains(strings.Fields(known[in.Kind]), name) {
				o.t.Errorf("a %s has no setting called %s", in.Kind, name)
			}
		}
	}
}

func (s *State) kindList(Object) (Object, int) { return Object{"inputKinds": s.Kinds}, done }

func (s *State) videoSettings(Object) (Object, int) {
	return Object{"baseWidth": s.Width, "baseHeight": s.Height, "outputWidth": 852, "outputHeight": 480}, done
}

func (s *State) studioMode(Object) (Object, int) {
	return Object{"studioModeEnabled": s.Preview != ""}, done
}

func (s *State) programScene(Object) (Object, int) {
	return s.scene("currentProgramSceneName", s.Program), done
}

func (s *State) previewScene(Object) (Object, int) {
	if s.Preview == "" {
		return nil, noStudio
	}
	return s.scene("currentPreviewSceneName", s.Preview), done
}

func (s *State) scene(oldField, name string) Object {
	if s.Old {
		return Object{oldField: name}
	}
	return Object{"sceneName": name}
}

func (s *State) inputList(Object) (Object, int) {
	inputs := []Object{}
	for _, in := range s.Inputs {
		inputs = append(inputs, Object{"inputName": in.Name, "inputKind": in.Kind})
	}
	return Object{"inputs": inputs}, done
}

func (s *State) input(name string) *Input {
	if i := slices.IndexFunc(s.Inputs, func(in *Input) bool { return in.Name == name }); i >= 0 {
		return s.Inputs[i]
	}
	return nil
}

// Rename renames an input, as a person would.
func (s *State) Rename(old, name string) {
	s.input(old).Name = name
	for _, items := range s.Scenes {
		for _, it := range items {
			if it.Source == old {
				it.Source = name
			}
		}
	}
}

func onInput(run func(*State, *Input, Object) (Object, int)) func(*State, Object) (Object, int) {
	return func(s *State, data Object) (Object, int) {
		in := s.input(data["inputName"].(string))
		if in == nil {
			return nil, notFound
		}
		return run(s, in, data)
	}
}

func getSettings(_ *State, in *Input, _ Object) (Object, int) {
	return Object{"inputKind": in.Kind, "inputSettings": maps.Clone(in.Settings)}, done
}

// setSettings loads a page only if its address has changed.
func setSettings(_ *State, in *Input, data Object) (Object, int) {
	before := in.Settings["url"]
	maps.Copy(in.Settings, data["inputSettings"].(Object))
	if in.Settings["url"] != before {
		in.Loads++
	}
	return nil, done
}

func press(_ *State, in *Input, data Object) (Object, int) {
	if in.Kind != "browser_source" || data["propertyName"] != "refreshnocache" {
		return nil, notFound
	}
	in.Loads++
	return nil, done
}

func remove(s *State, in *Input, _ Object) (Object, int) {
	in.Removed = true
	for _, places := range []map[string][]*Item{s.Scenes, s.Groups} {
		for name, items := range places {
			places[name] = slices.DeleteFunc(items, func(it *Item) bool { return it.Source == in.Name })
		}
	}
	return nil, done
}

func (s *State) createInput(data Object) (Object, int) {
	name, kind := data["inputName"].(string), data["inputKind"].(string)
	_, isScene := s.Scenes[name]
	switch {
	case isScene || s.input(name) != nil:
		return nil, nameTaken
	case !slices.Contains(s.Kinds, kind):
		return nil, unknownKind
	}
	s.Inputs = append(s.Inputs, &Input{Name: name, Kind: kind, Settings: data["inputSettings"].(Object), Loads: 1})
	return s.createItem(Object{"sceneName": data["sceneName"], "sourceName": name})
}

func (s *State) createItem(data Object) (Object, int) {
	scene, in := data["sceneName"].(string), s.input(data["sourceName"].(string))
	items, isScene := s.Scenes[scene]
	switch {
	case !isScene || in == nil:
		return nil, notFound
	case in.Removed:
		return nil, notCreated
	}
	id := 1
	for _, it := range items {
		id = max(id, it.ID+1)
	}
	s.Scenes[scene] = append(items, &Item{ID: id, Source: in.Name})
	return Object{"sceneItemId": id}, done
}

// item searches a scene or a group, and not what is nested in it.
func (s *State) item(data Object, wanted func(*Item) bool) *Item {
	name := data["sceneName"].(string)
	items := slices.Concat(s.Scenes[name], s.Groups[name])
	if i := slices.IndexFunc(items, wanted); i >= 0 {
		return items[i]
	}
	return nil
}

func (s *State) itemID(data Object) (Object, int) {
	it := s.item(data, func(it *Item) bool { return it.Source == data["sourceName"] })
	if it == nil {
		return nil, notFound
	}
	return Object{"sceneItemId": it.ID}, done
}

func (s *State) changeItem(data Object) (Object, int) {
	it := s.item(data, func(it *Item) bool { return float64(it.ID) == data["sceneItemId"] })
	if it == nil {
		return nil, notFound
	}
	if enabled, given := data["sceneItemEnabled"].(bool); given {
		it.Hidden = !enabled
	} else {
		it.Transform = data["sceneItemTransform"].(Object)
	}
	return nil, done
}

func (s *State) itemList(places map[string][]*Item, data Object) (Object, int) {
	items, found := places[data["sceneName"].(string)]
	if !found {
		return nil, wrongType
	}
	list := []Object{}
	for _, it := range items {
		listed := Object{
			"sceneItemId": it.ID, "sourceName": it.Source, "sceneItemEnabled": !it.Hidden,
			"sourceType": "OBS_SOURCE_TYPE_INPUT", "isGroup": nil,
		}
		if s.input(it.Source) == nil {
			_, isGroup := s.Groups[it.Source]
			listed["sourceType"], listed["isGroup"] = "OBS_SOURCE_TYPE_SCENE", isGroup
		}
		list = append(list, listed)
	}
	return Object{"sceneItems": list}, done
}
