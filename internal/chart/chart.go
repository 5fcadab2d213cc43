// Package chart is ruinsim's one look. A Chart is plain data, which says what to
// show; the package lays it out and draws it with gonum/plot.
package chart

import (
	"image/color"
	"slices"
)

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
	// Strip, if not nil, is a low panel beneath this one, on the same X axis.
	Strip *Panel
}

// Add adds the layers that have something to draw.
func (p *Panel) Add(layers ...Layer) {
	for _, l := range layers {
		if len(l.X)+len(l.Y)+len(l.Boxes) > 0 {
			p.Layers = append(p.Layers, l)
		}
	}
}

// An Axis spans what its layers hold. A logarithmic one leaves out what is not above 0.
type Axis struct {
	Label        string
	Log, Percent bool
	// Min and Max, if not nil, fix its ends.
	Min, Max *float64
	// Zero makes the axis reach 0; Tight leaves no margin at its ends.
	Zero, Tight bool
	// Bare leaves out the ticks, for a scale whose numbers tell a reader nothing.
	Bare bool
	// Whole keeps the ticks to whole numbers.
	Whole bool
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
	// Boxes fills rectangles, each with its text within it if that fits.
	Boxes
)

// A Box is a rectangle of a Boxes layer.
type Box struct {
	Left, Right, Bottom, Top float64
	Text                     string
}

// A Layer is one thing to draw. One without a Label is not in the legend.
type Layer struct {
	Shape           Shape
	Label           string
	X, Y, Low, High []float64
	Boxes           []Box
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

// layers returns those of every panel and strip.
func (ch *Chart) layers() (layers []Layer) {
	for _, p := range ch.Panels {
		layers = append(layers, p.Layers...)
	}
	for _, p := range ch.Panels {
		if p.Strip != nil {
			layers = append(layers, p.Strip.Layers...)
		}
	}
	return layers
}

// texts returns what is written on the chart, ticks aside.
func (ch *Chart) texts() []string {
	texts := []string{ch.Title, ch.Subtitle, ch.Footer}
	for _, p := range ch.Panels {
		texts = slices.Concat(texts, []string{p.Title, p.X.Label, p.Y.Label}, p.X.Names, p.Y.Names)
	}
	for _, l := range ch.layers() {
		texts = append(texts, l.Label)
		for _, b := range l.Boxes {
			texts = append(texts, b.Text)
		}
	}
	return texts
}
