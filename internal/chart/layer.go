package chart

import (
	"image/color"
	"math"
	"slices"
	"strings"

	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/text"
)

func (s Style) line() draw.LineStyle {
	width := vg.Length(max(s.Width, 0.5))
	var dashes []vg.Length
	for _, length := range [...][]vg.Length{nil, {4, 2.2}, {1, 1.6}, {5, 1.6, 1, 1.6}}[s.Dash] {
		dashes = append(dashes, length*max(width, 1.4))
	}
	return draw.LineStyle{Color: s.Color, Width: width, Dashes: dashes}
}

// mark draws a marker.
func (s Style) mark(c *draw.Canvas, at vg.Point) {
	size := vg.Length(2 + s.Width)
	corners := func(n int, turn float64, radii ...vg.Length) (points []vg.Point) {
		for i := range n {
			sin, cos := math.Sincos(2 * math.Pi * (float64(i) + turn) / float64(n))
			points = append(points, at.Add(vg.Point{X: vg.Length(sin), Y: vg.Length(cos)}.Scale(size*radii[i%len(radii)])))
		}
		return points
	}
	switch s.Marker {
	case Circle:
		c.FillPolygon(s.Color, corners(16, 0, 0.9))
	case Square:
		c.FillPolygon(s.Color, corners(4, 0.5, 1.15))
	case Triangle:
		c.FillPolygon(s.Color, corners(3, 0, 1.3))
	case Diamond:
		c.FillPolygon(s.Color, corners(4, 0, 1.25))
	case Wedge:
		c.FillPolygon(s.Color, corners(3, 0.5, 1.3))
	case Ring:
		c.FillPolygon(s.Color, corners(16, 0, 1))
		c.FillPolygon(color.White, corners(16, 0, 0.55))
	case Cross:
		tips := corners(4, 0.5, 1.5)
		c.StrokeLines(draw.LineStyle{Color: s.Color, Width: 2}, []vg.Point{tips[0], tips[2]}, []vg.Point{tips[1], tips[3]})
	case Star:
		c.FillPolygon(color.White, corners(10, 0, 3, 1.4))
		c.FillPolygon(s.Color, corners(10, 0, 2.3, 0.95))
	}
}

// key draws the layer's sample for the legend, in a box.
func (l Layer) key(c *draw.Canvas, box vg.Rectangle) {
	middle := box.Min.Add(box.Max).Scale(0.5)
	switch l.Shape {
	case Band, Cells, Boxes:
		c.FillPolygon(l.Color, rectangle(box.Min.X, box.Min.Y, box.Max.X, box.Max.Y))
	case Points:
		l.mark(c, middle)
	case Line, Level, Upright:
		c.StrokeLine2(l.line(), box.Min.X, middle.Y, box.Max.X, middle.Y)
	}
}

func rectangle(x0, y0, x1, y1 vg.Length) []vg.Point {
	return []vg.Point{{X: x0, Y: y0}, {X: x1, Y: y0}, {X: x1, Y: y1}, {X: x0, Y: y1}}
}

// A painter draws a panel's grid and layers within its axes.
type painter struct {
	*Panel
	theme Theme
}

func (p painter) Plot(c draw.Canvas, axes *plot.Plot) {
	toX, toY := axes.Transforms(&c)
	// What lies far outside is brought near, where cutting it off is accurate.
	at := func(x, y float64) vg.Point {
		if !p.Y.shows(y) {
			y = axes.Y.Min
		}
		if !p.X.shows(x) {
			x = axes.X.Min
		}
		return vg.Point{X: min(max(toX(x), -1e6), 1e6), Y: min(max(toY(y), -1e6), 1e6)}
	}
	grid := draw.LineStyle{Color: color.Gray{Y: 228}, Width: 0.6}
	if p.Y.Names == nil {
		for _, tick := range axes.Y.Tick.Marker.Ticks(axes.Y.Min, axes.Y.Max) {
			c.StrokeLine2(grid, c.Min.X, toY(tick.Value), c.Max.X, toY(tick.Value))
		}
	} else {
		for _, tick := range axes.X.Tick.Marker.Ticks(axes.X.Min, axes.X.Max) {
			c.StrokeLine2(grid, toX(tick.Value), c.Min.Y, toX(tick.Value), c.Max.Y)
		}
	}
	for _, l := range p.Layers {
		switch l.Shape {
		case Line:
			pieces := [][]vg.Point{nil}
			for i, x := range l.X {
				if last := len(pieces) - 1; p.X.shows(x) && p.Y.shows(l.Y[i]) {
					pieces[last] = append(pieces[last], at(x, l.Y[i]))
				} else {
					pieces = append(pieces, nil)
				}
			}
			c.StrokeLines(l.line(), c.ClipLinesXY(pieces...)...)
		case Band:
			var upper, lower []vg.Point
			for i, x := range l.X {
				upper, lower = append(upper, at(x, l.High[i])), append(lower, at(x, l.Low[i]))
			}
			slices.Reverse(lower)
			c.FillPolygon(l.Color, c.ClipPolygonXY(append(upper, lower...)))
		case Points:
			p.points(&c, l, at)
		case Level:
			c.StrokeLines(l.line(), c.ClipLinesY([]vg.Point{at(axes.X.Min, l.Y[0]), at(axes.X.Max, l.Y[0])})...)
		case Upright:
			c.StrokeLines(l.line(), c.ClipLinesX([]vg.Point{at(l.X[0], axes.Y.Min), at(l.X[0], axes.Y.Max)})...)
		case Cells:
			p.cells(&c, l, toX, toY)
		case Boxes:
			p.boxes(&c, l, at)
		}
	}
}

func (p painter) points(c *draw.Canvas, l Layer, at func(x, y float64) vg.Point) {
	bar := draw.LineStyle{Color: l.Color, Width: 1}
	for i, x := range l.X {
		if across := at(x, l.Y[i]).X; !p.X.shows(x) || across < c.Min.X-1 || across > c.Max.X+1 {
			continue
		}
		if l.Low != nil {
			low, high := at(x, l.Low[i]), at(x, l.High[i])
			c.StrokeLines(bar, c.ClipLinesY([]vg.Point{low, high},
				[]vg.Point{{X: high.X - 3, Y: high.Y}, {X: high.X + 3, Y: high.Y}})...)
			if p.Y.shows(l.Low[i]) {
				c.StrokeLines(bar, c.ClipLinesY([]vg.Point{{X: low.X - 3, Y: low.Y}, {X: low.X + 3, Y: low.Y}})...)
			}
		}
		if point := at(x, l.Y[i]); p.Y.shows(l.Y[i]) && point.Y >= c.Min.Y-1 && point.Y <= c.Max.Y+1 {
			l.mark(c, point)
		}
	}
}

func (p painter) boxes(c *draw.Canvas, l Layer, at func(x, y float64) vg.Point) {
	letters := p.theme.pen(11, Ink, xfont.WeightNormal)
	letters.XAlign = draw.XCenter
	const leading = 13
	for _, b := range l.Boxes {
		from, to := at(min(b.Left, b.Right), min(b.Bottom, b.Top)), at(max(b.Left, b.Right), max(b.Bottom, b.Top))
		from = vg.Point{X: max(from.X, c.Min.X), Y: max(from.Y, c.Min.Y)}
		to = vg.Point{X: min(to.X, c.Max.X), Y: min(to.Y, c.Max.Y)}
		if from.X >= to.X || from.Y >= to.Y {
			continue
		}
		corners := rectangle(from.X, from.Y, to.X, to.Y)
		c.FillPolygon(l.Color, corners)
		if l.Width > 0 {
			c.StrokeLines(draw.LineStyle{Color: Grey, Width: vg.Length(l.Width)}, append(corners, from))
		}
		// Of a text of several lines, as many are written as fit whole.
		var lines []string
		for part := range strings.SplitSeq(b.Text, "\n") {
			more := text.Wrap(part, letters.within(to.X-from.X-4))
			if vg.Length(len(lines)+len(more))*leading > to.Y-from.Y-3 || len(more) > len(strings.Fields(part)) {
				break
			}
			lines = append(lines, more...)
		}
		top := vg.Point{X: (from.X + to.X) / 2, Y: (from.Y+to.Y+vg.Length(len(lines))*leading)/2 - 0.5}
		for _, line := range lines {
			c.FillText(letters.TextStyle, top, line)
			top.Y -= leading
		}
	}
}

// classes returns the upper ends of the classes of a Cells layer. They hold
// equally many cells, so that a few extreme values do not flatten the rest.
func (l Layer) classes() (tops []float64) {
	values := slices.DeleteFunc(slices.Clone(l.Low), func(x float64) bool { return !num.Finite(x) })
	slices.Sort(values)
	for i := 1; i <= classCount && len(values) > 0; i++ {
		tops = append(tops, values[max(i*len(values)/classCount-1, 0)])
	}
	return slices.Compact(tops)
}

func (p painter) cells(c *draw.Canvas, l Layer, toX, toY func(float64) vg.Length) {
	edges := func(a Axis, centres []float64, to func(float64) vg.Length, i int) (lo, hi vg.Length) {
		beside := func(j int) vg.Length {
			if j < 0 || j >= len(centres) || !a.shows(centres[j]) {
				j = i
			}
			return (to(centres[i]) + to(centres[j])) / 2
		}
		return beside(i-1) - 0.2, beside(i+1) + 0.2 // the overlap hides the seams
	}
	tops := l.classes()
	for k, value := range l.Low {
		if i, j := k/len(l.Y), k%len(l.Y); num.Finite(value) && p.X.shows(l.X[i]) && p.Y.shows(l.Y[j]) {
			class, _ := slices.BinarySearch(tops, value)
			x0, x1 := edges(p.X, l.X, toX, i)
			y0, y1 := edges(p.Y, l.Y, toY, j)
			c.FillPolygon(p.theme.shade(class), c.ClipPolygonXY(rectangle(x0, y0, x1, y1)))
		}
	}
}
