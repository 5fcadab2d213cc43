package chart

import (
	"image/color"
	"math"
	"slices"

	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/ruinsim/ruinsim/internal/text"
)

// A pen writes text in one style.
type pen struct{ draw.TextStyle }

func newPen(size vg.Length, ink color.Color, weight xfont.Weight) pen {
	face := font.Font{Typeface: "Liberation", Variant: "Sans", Weight: weight, Size: size}
	return pen{draw.TextStyle{Color: ink, Font: face, Handler: plot.DefaultTextHandler, YAlign: draw.YTop}}
}

func (p pen) within(width vg.Length) func(string) bool {
	return func(s string) bool { return p.Width(s) <= width }
}

// paragraph writes at most two lines at the top of a canvas, and takes their room from it.
func (p pen) paragraph(c *draw.Canvas, s string) {
	width := c.Max.X - c.Min.X
	for _, line := range text.Wrap(text.Shorten(s, p.within(1.7*width)), p.within(width)) {
		if line != "" {
			c.FillText(p.TextStyle, vg.Point{X: c.Min.X, Y: c.Max.Y}, line)
			c.Max.Y -= 1.3 * p.Font.Size
		}
	}
}

// draw lays the chart out on a canvas of at least 800 by 500 points.
func (ch *Chart) draw(c draw.Canvas) {
	c.FillPolygon(color.White, rectangle(c.Min.X-9, c.Min.Y-9, c.Max.X+9, c.Max.Y+9))
	c = draw.Crop(c, 20, -24, 8, -16)
	newPen(18, Ink, xfont.WeightBold).paragraph(&c, ch.Title)
	newPen(12.5, Grey, xfont.WeightNormal).paragraph(&c, ch.Subtitle)
	small := newPen(10, Grey, xfont.WeightNormal)
	c.FillText(small.TextStyle, vg.Point{X: c.Min.X, Y: c.Min.Y + 12}, text.Shorten(ch.Footer, small.within(c.Max.X-c.Min.X)))
	c.Min.Y, c.Max.Y = c.Min.Y+20, c.Max.Y-7
	ch.drawLegend(&c)
	c.Max.Y -= 8

	n := len(ch.Panels)
	columns := n
	if n > 3 {
		columns = int(math.Ceil(math.Sqrt(float64(n))))
	}
	tiles := draw.Tiles{Cols: columns, Rows: (n + columns - 1) / columns, PadX: 14, PadY: 8}
	for i, p := range ch.Panels {
		spanned, labelled := []*Panel{p}, *p
		if ch.Shared {
			spanned = ch.Panels
			if i%columns > 0 || tiles.Rows > 2 && i != columns*(tiles.Rows/2) {
				labelled.Y.Label = blank(p.Y.Label)
			}
			if i+columns < n {
				labelled.X.Label = blank(p.X.Label)
			}
		}
		labelled.draw(tiles.At(c, i%columns, i/columns), spanned)
	}
}

// blank keeps a label's room, so that panels line up.
func blank(label string) string {
	if label == "" {
		return ""
	}
	return " "
}

// keys returns the legend's entries. Layers with one label share an entry.
func (ch *Chart) keys() (keys [][]Layer) {
	for _, p := range ch.Panels {
		for _, l := range p.Layers {
			if l.Shape == Cells {
				tops := l.classes()
				digits := 3
				for digits < 9 && len(slices.CompactFunc(slices.Clone(tops), func(a, b float64) bool { return text.Number(a, digits) == text.Number(b, digits) })) < len(tops) {
					digits++
				}
				for i, top := range tops {
					keys = append(keys, []Layer{{Shape: Cells, Label: "≤ " + text.Number(top, digits), Style: Style{Color: shades[i]}}})
				}
			}
			switch i := slices.IndexFunc(keys, func(k []Layer) bool { return k[0].Label == l.Label }); {
			case l.Label == "":
			case i < 0:
				keys = append(keys, []Layer{l})
			case !slices.ContainsFunc(keys[i], func(k Layer) bool { return k.Shape == l.Shape }):
				keys[i] = append(keys[i], l)
			}
		}
	}
	return keys
}

// drawLegend puts the legend in rows at the top of a canvas, and takes their room from it.
func (ch *Chart) drawLegend(c *draw.Canvas) {
	const sample, gap, height = 28, 16, 17
	keys, p, x := ch.keys(), newPen(11.5, Ink, xfont.WeightNormal), c.Min.X
	room := (c.Max.X-c.Min.X)/vg.Length(min((len(keys)+2)/3+1, 4)) - sample - 5 - gap
	for i, layers := range keys {
		label := text.Shorten(layers[0].Label, p.within(room))
		if x+sample+5+p.Width(label) > c.Max.X {
			x, c.Max.Y = c.Min.X, c.Max.Y-height
		}
		for _, l := range layers {
			l.key(c, vg.Rectangle{Min: vg.Point{X: x, Y: c.Max.Y - 12}, Max: vg.Point{X: x + sample, Y: c.Max.Y - 1}})
		}
		c.FillText(p.TextStyle, vg.Point{X: x + sample + 5, Y: c.Max.Y}, label)
		if x += sample + 5 + p.Width(label) + gap; i == len(keys)-1 {
			c.Max.Y -= height
		}
	}
}

// draw draws a panel, with axes that span some panels' layers.
func (p *Panel) draw(c draw.Canvas, spanned []*Panel) {
	var xs, ys []float64
	for _, other := range spanned {
		for _, l := range other.Layers {
			if l.Loose {
				continue
			}
			if xs, ys = append(xs, l.X...), append(ys, l.Y...); l.Shape != Cells {
				ys = append(append(ys, l.Low...), l.High...)
			}
		}
	}
	size, letters := c.Size(), vg.Length(12)
	if size.X < 220 || size.Y < 150 {
		letters = 9.5
	}
	if p.Title != "" {
		heading := newPen(letters+0.5, Ink, xfont.WeightBold)
		c.FillText(heading.TextStyle, vg.Point{X: c.Min.X + 20, Y: c.Max.Y}, text.Shorten(p.Title, heading.within(size.X-20)))
		c.Max.Y -= 1.6 * letters
	}
	axes, plain := plot.New(), newPen(letters, Ink, xfont.WeightNormal)
	axes.BackgroundColor = nil
	for _, side := range []struct {
		*plot.Axis
		own           Axis
		values        []float64
		length, pitch vg.Length
	}{{&axes.X, p.X, xs, size.X, 7 * letters}, {&axes.Y, p.Y, ys, size.Y, 4.2 * letters}} {
		side.Min, side.Max = side.own.extent(side.values)
		side.Tick.Label.Font, side.Tick.Length, side.Padding = plain.Font, 4, 0
		side.Tick.Label.Font.Size--
		side.Tick.Marker = ticker{side.own, max(float64(side.length/side.pitch), 2.5)}
		if side.Color, side.Tick.Color = Grey, Grey; side.own.Log {
			side.Scale = plot.LogScale{}
		}
	}
	axes.Add(painter{p})
	// The labels are placed here, because gonum/plot pads a logarithmic axis for its own.
	left, bottom := room(p.Y.Label, letters), room(p.X.Label, letters)
	inner := draw.Crop(c, left, 0, bottom, 0)
	axes.Draw(inner)
	data := axes.DataCanvas(inner)
	middle := data.Center()
	plain.XAlign = draw.XCenter
	c.FillText(plain.TextStyle, vg.Point{X: middle.X, Y: c.Min.Y + bottom - 3}, text.Shorten(p.X.Label, plain.within(data.Size().X+left)))
	plain.Rotation = math.Pi / 2
	c.FillText(plain.TextStyle, vg.Point{X: c.Min.X, Y: middle.Y}, text.Shorten(p.Y.Label, plain.within(size.Y)))
}

// room returns what an axis's label takes from its panel.
func room(label string, letters vg.Length) vg.Length {
	if label == "" {
		return 0
	}
	return 1.5 * letters
}
