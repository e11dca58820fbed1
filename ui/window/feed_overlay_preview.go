//go:build !nogui

package window

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"image/png"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"tokentray/app/control"
	"tokentray/ui/kit"
)

// lookPreview is a picture of a look, in the chosen colours.
type lookPreview struct {
	object
	// original has the default colours.
	original image.Image
	picture  *canvas.Image
}

func newLookPreview(look string) lookPreview {
	original, _ := png.Decode(bytes.NewReader(resource("icons/look-" + look + ".png").Content())) // It is built in.
	picture := &canvas.Image{Image: original, FillMode: canvas.ImageFillContain}
	picture.SetMinSize(fyne.NewSize(80, 56))
	scene := &canvas.Rectangle{FillColor: kit.ParseColor("#39415a"), CornerRadius: 7}
	return lookPreview{container.NewStack(scene, kit.Inset(6, 6, picture)), original, picture}
}

// paint takes each pixel for a mix of the default heart, white text and the dark outline, and swaps the first two.
func (p lookPreview) paint(heartColor, textColor string) {
	const dark = 24
	oldHeart, heart, text := channels(control.DefaultStyle().Color), channels(heartColor), channels(textColor)
	painted := image.NewNRGBA(p.original.Bounds())
	draw.Draw(painted, painted.Rect, p.original, image.Point{}, draw.Src)
	for i := 0; i < len(painted.Pix); i += 4 {
		pixel := painted.Pix[i : i+3]
		red, green := float64(pixel[0]), float64(pixel[1])
		ofHeart := max(0, (red-green)/(oldHeart[0]-oldHeart[1])) // Only the heart has more red than green.
		ofText := max(0, (red-dark)/(255-dark)-ofHeart)
		if ofHeart > 0.2 { // This white is the shine on the heart.
			ofText = 0
		}
		for c, value := range pixel {
			shift := ofHeart*(heart[c]-oldHeart[c]) + ofText*(text[c]-255)
			pixel[c] = uint8(min(max(float64(value)+shift, 0), 255))
		}
	}
	p.picture.Image = painted
	p.picture.Refresh()
}

func channels(hex string) [3]float64 {
	c := color.NRGBAModel.Convert(kit.ParseColor(hex)).(color.NRGBA)
	return [3]float64{float64(c.R), float64(c.G), float64(c.B)}
}
