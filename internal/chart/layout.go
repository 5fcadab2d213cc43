package chart

import (
	"image/color"
	"math"
	"slices"

	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/ruinsim/ruinsim/internal/text"
)

// A pen writes text in one style.
type pen struct{ draw.TextStyle }

func (t Theme) pen(size vg.Length, ink color.Color, weight xfont.Weight) pen {
	return pen{draw.TextStyle{Color: ink, Font: builtIn(size, weight), Handler: t.handler(), YAlign: draw.YTop}}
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
func (ch *Chart) draw(c draw.Canvas, theme Theme) {
	if theme.Grayscale {
		c.Canvas = hueless{c.Canvas}
	}
	c.FillPolygon(color.White, rectangle(c.Min.X-9, c.Min.Y-9, c.Max.X+9, c.Max.Y+9))
	c = draw.Crop(c, 20, -24, 8, -16)
	theme.pen(18, Ink, xfont.WeightBold).paragraph(&c, ch.Title)
	theme.pen(12.5, Grey, xfont.WeightNormal).paragraph(&c, ch.Subtitle)
	small := theme.pen(10, Grey, xfont.WeightNormal)
	c.FillText(small.TextStyle, vg.Point{X: c.Min.X, Y: c.Min.Y + 12}, text.Shorten(ch.Footer, small.within(c.Max.X-c.Min.X)))
	c.Min.Y += 20
	c.Max.Y -= 7
	ch.drawLegend(&c, theme)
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
				if p.Strip != nil {
					labelled.Strip = new(*p.Strip)
					labelled.Strip.Y.Label = blank(p.Strip.Y.Label)
				}
			}
			if i+columns < n {
				labelled.X.Label = blank(p.X.Label)
			}
		}
		labelled.draw(tiles.At(c, i%columns, i/columns), spanned, theme)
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
func (ch *Chart) keys(theme Theme) (keys [][]Layer) {
	for _, l := range ch.layers() {
		if l.Shape == Cells {
			keys = append(keys, l.classKeys(theme)...)
		}
		switch i := slices.IndexFunc(keys, func(k []Layer) bool { return k[0].Label == l.Label }); {
		case l.Label == "":
		case i < 0:
			keys = append(keys, []Layer{l})
		case !slices.ContainsFunc(keys[i], func(k Layer) bool { return k.Shape == l.Shape }):
			keys[i] = append(keys[i], l)
		}
	}
	return keys
}

// classKeys returns an entry for each class of a Cells layer, with digits enough to tell them apart.
func (l Layer) classKeys(theme Theme) (keys [][]Layer) {
	tops, digits := l.classes(), 3
	alike := func(a, b float64) bool { return text.Number(a, digits) == text.Number(b, digits) }
	for digits < 9 && len(slices.CompactFunc(slices.Clone(tops), alike)) < len(tops) {
		digits++
	}
	for i, top := range tops {
		keys = append(keys, []Layer{{Shape: Cells, Label: "≤ " + text.Number(top, digits),
			Style: Style{Color: theme.shade(i)}}})
	}
	return keys
}

// drawLegend puts the legend in rows at the top of a canvas, and takes their room from it.
func (ch *Chart) drawLegend(c *draw.Canvas, theme Theme) {
	const sample, gap, height = 28, 16, 17
	keys, p, x := ch.keys(theme), theme.pen(11.5, Ink, xfont.WeightNormal), c.Min.X
	// Labels are shortened only if they would take more than about three rows.
	room, total := c.Max.X-c.Min.X-sample-5, vg.Length(0)
	for _, layers := range keys {
		total += sample + 5 + p.Width(layers[0].Label) + gap
	}
	if total > 2.5*room {
		room = (c.Max.X-c.Min.X)/vg.Length(min((len(keys)+2)/3+1, 4)) - sample - 5 - gap
	}
	for i, layers := range keys {
		label := text.Shorten(layers[0].Label, p.within(room))
		if x+sample+5+p.Width(label) > c.Max.X {
			x = c.Min.X
			c.Max.Y -= height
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
