// Package settings keeps the person's preferences, most of them in a plain JSON file. None is secret.
//
// Start at [Settings] for what there is, and at [Store] for how it changes.
package settings

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"tokentray/assets"
	"tokentray/auth/phrase"
)

// Settings are the person's preferences. A field here is a setting: the file, exports and the command line follow.
// Each is a bool, an int or a string, and its JSON is part of the stored format.
type Settings struct {
	StartAtLogin bool `json:"start_at_login"`
	// ClearSeconds is how long a token stays on the clipboard; 0 leaves it there.
	ClearSeconds  int       `json:"clear_seconds"`
	Notifications bool      `json:"notifications"`
	Theme         string    `json:"theme"`
	FeedPort      int       `json:"feed_port"`
	Streaming     Streaming `json:"streaming"`
	Language      string    `json:"language"`
}

// ClearAfter is ClearSeconds as a length of time.
func (s Settings) ClearAfter() time.Duration { return time.Duration(s.ClearSeconds) * time.Second }

func (s Settings) check() error {
	switch {
	case s.ClearSeconds < 0 || s.ClearSeconds > 24*60*60:
		return phrase.Failure("The clipboard time must be between 0 (never clear) and 86400 seconds.")
	case !slices.Contains([]string{"system", "light", "dark"}, s.Theme):
		return phrase.Failure("The theme must be system, light or dark.")
	case !isLanguage(s.Language):
		return phrase.Failure("The language must be system, en, es, de or ja.")
	case !slices.Contains([]Streaming{StreamingAuto, StreamingOn, StreamingOff}, s.Streaming):
		return phrase.Failure("Streaming mode must be auto, on or off.")
	}
	return nil
}

// isLanguage accepts the language of the source, and each that has a translation.
func isLanguage(setting string) bool {
	_, err := fs.Stat(assets.Files, "translations/"+setting+".json")
	return err == nil || setting == "system" || setting == "en"
}

// Streaming says when streaming mode is on. A snapshot says whether it is.
type Streaming string

// The choices for streaming mode. Auto is on while streaming software runs.
const (
	StreamingAuto Streaming = "auto"
	StreamingOn   Streaming = "on"
	StreamingOff  Streaming = "off"
)

// UnmarshalJSON also reads the switch of earlier releases, whose false was the default and so no choice.
func (s *Streaming) UnmarshalJSON(data []byte) error {
	switch string(data) {
	case "true":
		*s = StreamingOn
	case "false":
		*s = StreamingAuto
	default:
		return json.Unmarshal(data, (*string)(s))
	}
	return nil
}

// Setting is one field of [Settings], as the command line writes it.
type Setting struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// SettingOf returns the setting that field points to, with that value.
func SettingOf[T bool | int | ~string](field func(*Settings) *T, value T) Setting {
	var s Settings
	*field(&s) = value
	for declared, held := range reflect.ValueOf(&s).Elem().Fields() {
		if held.Addr().Equal(reflect.ValueOf(field(&s))) {
			return settingIn(declared, held)
		}
	}
	panic("that is no field of Settings")
}

// List returns every setting, always in the same order.
func (s Settings) List() (all []Setting) {
	for declared, held := range reflect.ValueOf(s).Fields() {
		all = append(all, settingIn(declared, held))
	}
	return all
}

// With returns the settings with those changes.
func (s Settings) With(changes ...Setting) (Settings, error) {
	for _, change := range changes {
		if !s.set(change) {
			return s, phrase.Failure("“{{.Setting}}” is not a valid setting. Check its name and value.",
				phrase.With{"Setting": phrase.Printable(change.Name + "=" + change.Value)})
		}
	}
	return s, nil
}

func settingIn(declared reflect.StructField, held reflect.Value) Setting {
	setting := Setting{Name: strings.ReplaceAll(declared.Tag.Get("json"), "_", "-")}
	switch {
	case held.Kind() != reflect.Bool:
		setting.Value = fmt.Sprint(held)
	case held.Bool():
		setting.Value = "on"
	default:
		setting.Value = "off"
	}
	return setting
}

func (s *Settings) set(to Setting) (ok bool) {
	for declared, held := range reflect.ValueOf(s).Elem().Fields() {
		if settingIn(declared, held).Name != to.Name {
			continue
		}
		switch held.Kind() {
		case reflect.Bool:
			held.SetBool(to.Value == "on")
			return to.Value == "on" || to.Value == "off"
		case reflect.Int:
			number, err := strconv.Atoi(to.Value)
			held.SetInt(int64(number))
			return err == nil
		}
		held.SetString(to.Value)
		return to.Value != ""
	}
	return false
}
