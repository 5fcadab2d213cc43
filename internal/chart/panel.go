package chart

import (
	"math"

	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/ruinsim/ruinsim/internal/text"
)

// stripShare is the part of a panel's height that its strip takes.
const stripShare = 0.32

// reach returns the values that the axes of some panels must span.
func reach(panels []*Panel) (xs, ys []float64) {
	for _, p := range panels {
		for _, l := range p.Layers {
			if l.Loose {
				continue
			}
			xs = append(xs, l.X...)
			ys = append(ys, l.Y...)
			if l.Shape != Cells {
				ys = append(append(ys, l.Low...), l.High...)
			}
			for _, b := range l.Boxes {
				xs = append(xs, b.Left, b.Right)
				ys = append(ys, b.Bottom, b.Top)
			}
		}
	}
	return xs, ys
}

// A frame is a pair of axes with its place on the canvas.
type frame struct {
	*plot.Plot
	canvas draw.Canvas
	label  string
}

func (f frame) data() draw.Canvas { return f.DataCanvas(f.canvas) }

// draw draws a panel and its strip, with axes that span some panels' layers.
func (p *Panel) draw(c draw.Canvas, spanned []*Panel, theme Theme) {
	size, letters := c.Size(), vg.Length(12)
	if size.X < 220 || size.Y < 150 {
		letters = 9.5
	}
	if p.Title != "" {
		heading := theme.pen(letters+0.5, Ink, xfont.WeightBold)
		c.FillText(heading.TextStyle, vg.Point{X: c.Min.X + 20, Y: c.Max.Y}, text.Shorten(p.Title, heading.within(size.X-20)))
		c.Max.Y -= 1.6 * letters
	}
	// The labels are placed here, because gonum/plot pads a logarithmic axis for its own.
	plain := theme.pen(letters, Ink, xfont.WeightNormal)
	left, bottom := room(p.Y.Label, letters), room(p.X.Label, letters)
	frames := p.frames(draw.Crop(c, left, 0, bottom, 0), spanned, plain, theme)
	plain.XAlign = draw.XCenter
	upright := plain
	upright.Rotation = math.Pi / 2
	for _, f := range frames {
		f.Draw(f.canvas)
		data, height := f.data(), size.Y
		if len(frames) > 1 {
			height = f.canvas.Size().Y + letters
		}
		c.FillText(upright.TextStyle, vg.Point{X: c.Min.X, Y: data.Center().Y}, text.Shorten(f.label, plain.within(height)))
	}
	data := frames[0].data()
	c.FillText(plain.TextStyle, vg.Point{X: data.Center().X, Y: c.Min.Y + bottom - 3},
		text.Shorten(p.X.Label, plain.within(data.Size().X+left)))
}

// frames returns the panel's own, and below it any strip's, lined up with it.
func (p *Panel) frames(c draw.Canvas, spanned []*Panel, letters pen, theme Theme) []frame {
	xs, ys := reach(spanned)
	if p.Strip == nil {
		return []frame{p.frame(c, xs, ys, letters, theme)}
	}
	var strips []*Panel
	for _, other := range spanned {
		if other.Strip != nil {
			strips = append(strips, other.Strip)
		}
	}
	more, below := reach(strips)
	xs = append(xs, more...)
	upper, lower := *p, *p.Strip
	upper.X.Bare = true
	lower.X = p.X
	height := c.Size().Y
	frames := []frame{
		upper.frame(draw.Crop(c, 0, 0, stripShare*height+8, 0), xs, ys, letters, theme),
		lower.frame(draw.Crop(c, 0, 0, 0, (stripShare-1)*height), xs, below, letters, theme),
	}
	left := max(frames[0].data().Min.X, frames[1].data().Min.X)
	right := min(frames[0].data().Max.X, frames[1].data().Max.X)
	for i, f := range frames {
		frames[i].canvas = draw.Crop(f.canvas, left-f.data().Min.X, right-f.data().Max.X, 0, 0)
	}
	return frames
}

func (p *Panel) frame(c draw.Canvas, xs, ys []float64, letters pen, theme Theme) frame {
	axes := plot.New()
	axes.BackgroundColor = nil
	setUp := func(side *plot.Axis, own Axis, values []float64, ticks vg.Length) {
		side.Min, side.Max = own.extent(values)
		side.Padding = 0
		side.Color = Grey
		side.Tick.Color = Grey
		side.Tick.Length = 4
		side.Tick.Label.Handler = letters.Handler
		side.Tick.Label.Font = letters.Font
		side.Tick.Label.Font.Size--
		side.Tick.Marker = ticker{own, max(float64(ticks), leastTicks)}
		if own.Log {
			side.Scale = plot.LogScale{}
		}
	}
	size, em := c.Size(), letters.Font.Size
	x, y := p.X, p.Y
	x.Names = letters.shortened(x.Names, 0.9*size.X/vg.Length(max(len(x.Names), 1)))
	y.Names = letters.shortened(y.Names, 0.35*size.X)
	setUp(&axes.X, x, xs, (size.X-3*em)/(5*em))
	setUp(&axes.Y, y, ys, size.Y/(3.8*em))
	axes.Add(painter{p, theme})
	return frame{axes, c, p.Y.Label}
}

// shortened returns names that fit in a width.
func (p pen) shortened(names []string, width vg.Length) (short []string) {
	for _, name := range names {
		short = append(short, text.Shorten(name, p.within(width)))
	}
	return short
}

// room returns what an axis's label takes from its panel.
func room(label string, letters vg.Length) vg.Length {
	if label == "" {
		return 0
	}
	return 1.5 * letters
}
