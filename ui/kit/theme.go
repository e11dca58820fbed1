//go:build !nogui

package kit

import (
	"image/color"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
)

// Our own colour names, beside Fyne's.
const (
	ColorCard      fyne.ThemeColorName = "card"
	colorGoodTint  fyne.ThemeColorName = "goodTint"
	colorWarnTint  fyne.ThemeColorName = "warnTint"
	colorErrorTint fyne.ThemeColorName = "errorTint"
	colorWarnBadge fyne.ThemeColorName = "warnBadge"
	colorRing      fyne.ThemeColorName = "ring"
	// ColorSoft is secondary text. It is the colour that a label of low importance takes.
	ColorSoft = theme.ColorNameDisabled
)

// SizeCode is for a device code, which is read from a step away.
const SizeCode fyne.ThemeSizeName = "code"

// colors holds the light and the dark value of each name, as 0xRRGGBBAA.
var colors = map[fyne.ThemeColorName][2]uint32{
	theme.ColorNameBackground:          {0xeef0f5ff, 0x14161cff},
	ColorCard:                          {0xffffffff, 0x222530ff},
	theme.ColorNameOverlayBackground:   {0xffffffff, 0x262a34ff},
	theme.ColorNameMenuBackground:      {0xffffffff, 0x2b2f3bff},
	theme.ColorNameInputBackground:     {0xf3f5f9ff, 0x1a1c24ff},
	theme.ColorNameButton:              {0xdfe3ecff, 0x343947ff},
	theme.ColorNameDisabledButton:      {0xeef0f4ff, 0x262a34ff},
	theme.ColorNameForeground:          {0x1a1d26ff, 0xe9ebf1ff},
	ColorSoft:                          {0x5d6476ff, 0x9fa6b8ff},
	theme.ColorNamePlaceHolder:         {0x7d8496ff, 0x7d8496ff},
	theme.ColorNameSeparator:           {0xdfe2e9ff, 0x313642ff},
	theme.ColorNameInputBorder:         {0x8a91a3ff, 0x565d70ff},
	theme.ColorNamePrimary:             {0x4458d6ff, 0x5568e6ff},
	theme.ColorNameForegroundOnPrimary: {0xffffffff, 0xffffffff},
	theme.ColorNameFocus:               {0x7f90ff70, 0xa9b4ff60},
	theme.ColorNameSelection:           {0x4458d640, 0x7f90ff50},
	theme.ColorNameSuccess:             {0x17784aff, 0x55cc8fff},
	theme.ColorNameWarning:             {0x955c00ff, 0xf2b544ff},
	theme.ColorNameError:               {0xc22f2fff, 0xff8078ff},
	theme.ColorNameScrollBar:           {0x00000040, 0xffffff40},
	theme.ColorNameShadow:              {0x1a1d2630, 0x00000070},
	colorRing:                          {0x2536a8ff, 0xc3caffff},
	colorGoodTint:                      {0xdff3e8ff, 0x1b3429ff},
	colorWarnTint:                      {0xfcf0d6ff, 0x3a3019ff},
	colorWarnBadge:                     {0xc97a00ff, 0xf2b544ff},
	colorErrorTint:                     {0xfce4e2ff, 0x412325ff},
}

// Theme is our colours and sizes. Its Choice is "light", "dark", or anything else to follow the system.
type Theme struct{ Choice string }

func (t Theme) Color(name fyne.ThemeColorName, variant fyne.ThemeVariant) color.Color {
	switch t.Choice {
	case "light":
		variant = theme.VariantLight
	case "dark":
		variant = theme.VariantDark
	}
	pair, ours := colors[name]
	switch {
	case !ours:
		return theme.DefaultTheme().Color(name, variant)
	case variant == theme.VariantLight:
		return rgba(pair[0])
	}
	return rgba(pair[1])
}

func (Theme) Font(style fyne.TextStyle) fyne.Resource    { return theme.DefaultTheme().Font(style) }
func (Theme) Icon(name fyne.ThemeIconName) fyne.Resource { return theme.DefaultTheme().Icon(name) }

func (Theme) Size(name fyne.ThemeSizeName) float32 {
	switch name {
	case theme.SizeNameInputRadius, theme.SizeNameSelectionRadius:
		return 7
	case theme.SizeNameCaptionText:
		return 12.5
	case theme.SizeNameSubHeadingText:
		return 17
	case SizeCode:
		return 36
	case theme.SizeNameHeadingText:
		return 22
	case theme.SizeNameInlineIcon:
		return 18
	}
	return theme.DefaultTheme().Size(name)
}

func rgba(v uint32) color.Color {
	return color.NRGBA{R: uint8(v >> 24), G: uint8(v >> 16), B: uint8(v >> 8), A: uint8(v)}
}

// ParseColor reads #rrggbb. Anything else gives a neutral grey.
func ParseColor(hex string) color.Color {
	digits := strings.TrimPrefix(strings.TrimSpace(hex), "#")
	value, err := strconv.ParseUint(digits, 16, 24)
	if err != nil || len(digits) != 6 {
		value = 0x667085
	}
	return rgba(uint32(value)<<8 | 0xff)
}
