// Package chart is ruinsim's one look. A Chart is plain data, which says what to
// show; the package lays it out and draws it with gonum/plot.
package chart

import "image/color"

// A Chart is one picture: a heading, a legend, panels and a footer. The legend
// has each layer's label once, and lies outside the panels.
type Chart struct {
	// Name is the file's, without an extension.
	Name                    string
	Title, Subtitle, Footer string
	Panels                  []*Panel
	// Shared gives all the panels the same axes.
	Shared bool
}

// A Panel is a pair of axes with layers, drawn in order.
type Panel struct {
	Title  string
	X, Y   Axis
	Layers []Layer
}

// Add adds the layers that have something to draw.
func (p *Panel) Add(layers ...Layer) {
	for _, l := range layers {
		if len(l.X)+len(l.Y) > 0 {
			p.Layers = append(p.Layers, l)
		}
	}
}

// An Axis spans what its layers hold. A logarithmic one leaves out what is not above 0.
type Axis struct {
	Label        string
	Log, Percent bool
	// Zero makes the axis reach 0; Tight leaves no margin at its ends.
	Zero, Tight bool
	// Bare leaves out the ticks, for a scale whose numbers tell a reader nothing.
	Bare bool
	// Years marks an axis of calendar years, whose ticks have no separators.
	Years bool
	// Names, if given, label the whole numbers from 0.
	Names []string
}

// A Shape is how a layer is drawn.
type Shape int

// The shapes.
const (
	// Line joins the points (X, Y).
	Line Shape = iota
	// Band fills from Low to High over X.
	Band
	// Points marks (X, Y), with bars from Low to High if they are given.
	Points
	// Level is a horizontal line at Y[0], and Upright a vertical one at X[0].
	Level
	Upright
	// Cells shades the grid of X by Y with Low, in which Y varies fastest and NaN is blank.
	Cells
)

// A Layer is one thing to draw. One without a Label is not in the legend.
type Layer struct {
	Shape           Shape
	Label           string
	X, Y, Low, High []float64
	Style
	// Loose layers are cut off rather than let widen the axes.
	Loose bool
}

// A Style is a colour, with a dash and a marker that tell layers apart without it.
type Style struct {
	Color  color.NRGBA
	Width  float64
	Dash   Dash
	Marker Marker
}

// A Dash is a pattern of line.
type Dash int

// The dashes.
const (
	Solid Dash = iota
	Dashed
	Dotted
	DashDotted
)

// A Marker is the shape of a point.
type Marker int

// The markers. The first six are those of a Series.
const (
	Circle Marker = iota
	Square
	Triangle
	Diamond
	Wedge
	Ring
	Cross
	Star
)

func rgb(hex uint32) color.NRGBA {
	return color.NRGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 255}
}

// The colours. Those with a hue are Okabe and Ito's, which colour-blind readers can tell apart.
var (
	Ink       = rgb(0x1a1a1a)
	Grey      = rgb(0x666666)
	Navy      = rgb(0x08306b)
	Blue      = rgb(0x0072b2)
	Vermilion = rgb(0xd55e00)
	Green     = rgb(0x009e73)
	Orange    = rgb(0xe69f00)
	Purple    = rgb(0xcc79a7)
	// Blues darken evenly, so nested bands survive grey print.
	Blues = [...]color.NRGBA{rgb(0xdeebf7), rgb(0xb3d2ea), rgb(0x7db4da)}
)

// Series returns the style of the i-th of some peers. No two of the first 24 have
// both the same colour and the same dash or marker.
func Series(i int) Style {
	colors := [...]color.NRGBA{Blue, Vermilion, Green, Ink, Orange, Purple}
	return Style{colors[i%6], 1.8, Dash((i%6 + i/6) % 4), Marker((i + i/6) % 6)}
}

// Faint returns the style with a colour that lets what is behind it show.
func (s Style) Faint() Style {
	s.Color.A = 50
	return s
}
