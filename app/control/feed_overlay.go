package control

// The looks of an overlay.
const (
	LookHeart  = "heart"
	LookGraph  = "graph"
	LookNumber = "number"
)

// Style is how an overlay looks. Colours are written #rrggbb.
type Style struct {
	Look      string `json:"look"`
	Color     string `json:"color"`
	TextColor string `json:"text_color"`
	Zones     []Zone `json:"zones"`
	// Label is a name beside the pulse.
	Label string `json:"label,omitempty"`
}

// Size is the look's own, in pixels on a canvas of 1920 by 1080.
func (s Style) Size() (width, height int) {
	if s.Look == LookNumber {
		return 400, 200
	}
	return 600, 240
}

// DefaultStyle is the style of an overlay that was given none.
func DefaultStyle() Style { return Style{Look: LookHeart, Color: "#ff4d6d", TextColor: "#ffffff"} }

// Zone colours the overlay from a heart rate upwards.
type Zone struct {
	From  int    `json:"from"`
	Color string `json:"color"`
}
