package feed

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"tokentray/app/control"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

const maxZones, maxLabel = 8, 40

// checkStyle fills in the defaults, and lets nothing through but known looks, numbers, #rrggbb colours and a line of text.
func checkStyle(s control.Style) (control.Style, error) {
	standard := control.DefaultStyle()
	s.Look = cmp.Or(strings.ToLower(auth.Clean(s.Look)), standard.Look)
	if !slices.Contains([]string{control.LookHeart, control.LookGraph, control.LookNumber}, s.Look) {
		return s, phrase.Failure("There is no look called “{{.Look}}”. Use heart, graph or number.", phrase.With{"Look": phrase.Printable(s.Look)})
	}
	if s.Label = phrase.Printable(s.Label); utf8.RuneCountInString(s.Label) > maxLabel {
		return s, phrase.Failure("The label is longer than {{.Count}} characters. Shorten it.", phrase.With{"Count": strconv.Itoa(maxLabel)})
	}
	if len(s.Zones) > maxZones {
		return s, phrase.Failure("An overlay can have up to {{.Count}} zones. Remove some.", phrase.With{"Count": strconv.Itoa(maxZones)})
	}
	s.Color, s.TextColor = cmp.Or(s.Color, standard.Color), cmp.Or(s.TextColor, standard.TextColor)
	s.Zones = slices.SortedFunc(slices.Values(s.Zones), func(a, b control.Zone) int { return a.From - b.From })
	colors := []*string{&s.Color, &s.TextColor}
	for i, zone := range s.Zones {
		if zone.From < 1 || zone.From > 300 {
			return s, phrase.Failure("A zone cannot start at {{.Rate}}. Use a heart rate from 1 to 300.", phrase.With{"Rate": strconv.Itoa(zone.From)})
		}
		colors = append(colors, &s.Zones[i].Color)
	}
	for _, color := range colors {
		digits := strings.TrimPrefix(strings.ToLower(auth.Clean(*color)), "#")
		if len(digits) == 3 {
			digits = string([]byte{digits[0], digits[0], digits[1], digits[1], digits[2], digits[2]})
		}
		if len(digits) != 6 || strings.Trim(digits, "0123456789abcdef") != "" {
			return s, phrase.Failure("“{{.Colour}}” is not a colour. Write it like #ff4d6d.", phrase.With{"Colour": phrase.Printable(*color)})
		}
		*color = "#" + digits
	}
	return s, nil
}
