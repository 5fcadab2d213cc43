package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
)

func rgb(hex uint32) color.NRGBA {
	return color.NRGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 255}
}

// The colours. Those with a hue are Okabe and Ito's, which colour-blind readers can tell apart.
var (
	White     = rgb(0xffffff)
	Silver    = rgb(0xa0a0a0)
	Pale      = rgb(0xf0f0f0)
	Ink       = rgb(0x1a1a1a)
	Grey      = rgb(0x666666)
	Blue      = rgb(0x0072b2)
	Vermilion = rgb(0xd55e00)
	Green     = rgb(0x009e73)
	Orange    = rgb(0xe69f00)
	Purple    = rgb(0xcc79a7)
	// Wine is a darker purple, which shows on the tints.
	Wine = rgb(0x882255)
)

// A Theme is a house style. The zero value is ruinsim's own.
type Theme struct {
	// Color, if not nil, is that of bands and of the first series.
	Color *color.NRGBA
	// Palette, if not nil, has the colours of the series.
	Palette []color.NRGBA
	// Grayscale draws without hue.
	Grayscale bool
	// Font, if not nil, is used for every letter that it has.
	Font *Font
}

// Main returns the colour that bands are tints of.
func (t Theme) Main() color.NRGBA {
	switch {
	case t.Grayscale:
		return rgb(0x404040)
	case t.Color != nil:
		return *t.Color
	case t.Palette != nil:
		return t.Palette[0]
	}
	return Blue
}

// strong returns the main colour, darkened if its tints would not show on white.
func (t Theme) strong() color.NRGBA {
	c := t.Main()
	if light := lightness(c); light > 0.55 {
		return mix(Ink, c, 0.5/light)
	}
	return c
}

// Dark returns the colour of a line that is drawn over the tints.
func (t Theme) Dark() color.NRGBA { return mix(rgb(0), t.strong(), 0.55) }

// Tint returns the colour of the i-th of n nested bands, from the outside. They
// darken evenly, so that they survive grey print.
func (t Theme) Tint(i, n int) color.NRGBA {
	if n == 1 {
		return mix(White, t.strong(), 0.33)
	}
	return mix(White, t.strong(), 0.14+0.38*float64(i)/float64(n-1))
}

// Accent returns a colour that has a meaning of its own, or ink if there is no hue to tell it by.
func (t Theme) Accent(c color.NRGBA) color.NRGBA {
	if t.Grayscale {
		return Ink
	}
	return c
}

func (t Theme) colors() []color.NRGBA {
	switch {
	case t.Grayscale:
		return []color.NRGBA{Ink, rgb(0x808080), rgb(0x4d4d4d), rgb(0x999999), rgb(0x333333), Grey}
	case t.Palette != nil:
		return t.Palette
	case t.Color == nil:
		return []color.NRGBA{Blue, Vermilion, Green, Ink, Orange, Purple}
	}
	// The house colour takes the place of the one that is most like it.
	colors, nearest := Theme{}.colors(), 0
	for i, c := range colors {
		if distance(c, *t.Color) < distance(colors[nearest], *t.Color) {
			nearest = i
		}
	}
	colors[nearest] = colors[0]
	colors[0] = *t.Color
	return colors
}

// Series returns the style of the i-th of some peers. No two of the first 24 have
// both the same dash and the same marker, or, of six colours, the same colour and dash.
func (t Theme) Series(i int) Style {
	colors := t.colors()
	return Style{colors[i%len(colors)], 1.8, Dash((i%6 + i/6) % 4), Marker((i + i/6) % 6)}
}

// Fill returns the colour of the i-th of some areas that carry text.
func (t Theme) Fill(i int) color.NRGBA {
	if t.Grayscale {
		return mix(White, Ink, [...]float64{0.14, 0.38, 0.26, 0.06, 0.46, 0.2}[i%6])
	}
	return mix(White, t.Series(i).Color, 0.35)
}

// Series is that of the zero Theme.
func Series(i int) Style { return Theme{}.Series(i) }

// Faint returns the style with a colour that lets what is behind it show.
func (s Style) Faint() Style {
	s.Color.A = 50
	return s
}

// classCount is the number of shades of a Cells layer.
const classCount = 7

// shade returns the colour of a class of cells. They darken evenly: from yellow
// to violet, after the viridis scale, or through the house colour.
func (t Theme) shade(class int) color.NRGBA {
	if t.Color == nil && t.Palette == nil && !t.Grayscale {
		return rgb([classCount]uint32{0xfde725, 0x90d743, 0x35b779, 0x21918c, 0x31688e, 0x443983, 0x440154}[class])
	}
	if class == classCount-1 {
		return t.Dark()
	}
	return mix(White, t.strong(), 0.1+0.9*float64(class)/(classCount-2))
}

// mix returns the colour that lies a share of the way from one to another.
func mix(from, to color.NRGBA, share float64) color.NRGBA {
	part := func(a, b uint8) uint8 { return uint8(math.Round(float64(a) + share*(float64(b)-float64(a)))) }
	return color.NRGBA{part(from.R, to.R), part(from.G, to.G), part(from.B, to.B), 255}
}

// lightness runs from 0 for black to 1 for white.
func lightness(c color.NRGBA) float64 {
	return (0.299*float64(c.R) + 0.587*float64(c.G) + 0.114*float64(c.B)) / 255
}

func distance(a, b color.NRGBA) float64 {
	return math.Hypot(math.Hypot(float64(a.R)-float64(b.R), float64(a.G)-float64(b.G)), float64(a.B)-float64(b.B))
}

// hueless turns each colour into the grey that is as light.
type hueless struct{ vg.Canvas }

func (c hueless) SetColor(of color.Color) {
	if of != nil {
		plain, _ := color.NRGBAModel.Convert(of).(color.NRGBA)
		grey := uint8(math.Round(255 * lightness(plain)))
		of = color.NRGBA{grey, grey, grey, plain.A}
	}
	c.Canvas.SetColor(of)
}
