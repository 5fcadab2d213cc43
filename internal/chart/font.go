package chart

import (
	"slices"
	"unicode"

	xfont "golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	plottext "gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// builtIn returns ruinsim's own font, which has Latin, Greek and Cyrillic letters.
func builtIn(size vg.Length, weight xfont.Weight) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Weight: weight, Size: size}
}

// has reports whether a font has an outline for a letter.
func has(face *sfnt.Font, buffer *sfnt.Buffer, r rune) bool {
	index, err := face.GlyphIndex(buffer, r)
	if err != nil || index == 0 {
		return false
	}
	_, err = face.LoadGlyph(buffer, index, fixed.Int26_6(face.UnitsPerEm()), nil)
	return err == nil
}

// Lacks returns the letters of a chart that the theme cannot draw.
func (t Theme) Lacks(ch *Chart) (letters []rune) {
	var buffer sfnt.Buffer
	own := font.DefaultCache.Lookup(builtIn(10, xfont.WeightNormal), 10).Face
	for _, s := range ch.texts() {
		for _, r := range s {
			if r <= unicode.MaxASCII || !unicode.IsGraphic(r) || unicode.IsSpace(r) || slices.Contains(letters, r) {
				continue
			}
			if !has(own, &buffer, r) && (t.Font == nil || !has(t.Font.face, &buffer, r)) {
				letters = append(letters, r)
			}
		}
	}
	return letters
}

// outline adds a letter's shape to a path, and returns its width.
func outline(path *vg.Path, face *sfnt.Font, buffer *sfnt.Buffer, r rune, at vg.Point, size vg.Length) vg.Length {
	em := fixed.Int26_6(face.UnitsPerEm())
	scale := size / vg.Length(em)
	index, _ := face.GlyphIndex(buffer, r) // 0 is the box for a missing letter
	advance, _ := face.GlyphAdvance(buffer, index, em, xfont.HintingNone)
	if path == nil {
		return scale * vg.Length(advance)
	}
	segments, _ := face.LoadGlyph(buffer, index, em, nil)
	var last vg.Point
	for _, segment := range segments {
		var p [3]vg.Point
		for i, arg := range segment.Args {
			p[i] = vg.Point{X: at.X + scale*vg.Length(arg.X), Y: at.Y - scale*vg.Length(arg.Y)}
		}
		switch segment.Op {
		case sfnt.SegmentOpMoveTo:
			path.Move(p[0])
		case sfnt.SegmentOpLineTo:
			path.Line(p[0])
		case sfnt.SegmentOpQuadTo: // PDF has cubic curves only
			path.CubeTo(last.Add(p[0].Sub(last).Scale(2.0/3)), p[1].Add(p[0].Sub(p[1]).Scale(2.0/3)), p[1])
		case sfnt.SegmentOpCubeTo:
			path.CubeTo(p[0], p[1], p[2])
		}
		last = (*path)[len(*path)-1].Pos
	}
	return scale * vg.Length(advance)
}

// outlined draws text as shapes, because the PDF canvas knows only Western letters.
type outlined struct{ vg.Canvas }

func (c outlined) FillString(face font.Face, at vg.Point, s string) {
	var buffer sfnt.Buffer
	var path vg.Path
	for _, r := range s {
		at.X += outline(&path, face.Face, &buffer, r, at, face.Font.Size)
	}
	if len(path) > 0 {
		c.Fill(path)
	}
}

// A setter sets a line of text in a user's font, and what that lacks in the built-in
// one. It draws shapes, so that the reader of an SVG or PDF file needs no font.
type setter struct {
	plottext.Handler
	own *sfnt.Font
}

func (t Theme) handler() plottext.Handler {
	if t.Font == nil {
		return plot.DefaultTextHandler
	}
	return setter{plot.DefaultTextHandler, t.Font.face}
}

// set adds a line to a path, which may be nil, and returns its width.
func (s setter) set(path *vg.Path, line string, of font.Font, at vg.Point) (width vg.Length) {
	var buffer sfnt.Buffer
	for _, r := range line {
		face := s.own
		if !has(face, &buffer, r) {
			face = s.Cache().Lookup(builtIn(of.Size, xfont.WeightNormal), of.Size).Face
		}
		width += outline(path, face, &buffer, r, vg.Point{X: at.X + width, Y: at.Y}, of.Size)
	}
	return width
}

func (s setter) Box(line string, of font.Font) (width, height, depth vg.Length) {
	extents := s.Extents(of)
	return s.set(nil, line, of, vg.Point{}), extents.Ascent, extents.Descent
}

func (s setter) Draw(c vg.Canvas, line string, style plottext.Style, at vg.Point) {
	var path vg.Path
	baseline := style.Height(line)*vg.Length(style.YAlign) - s.Extents(style.Font).Ascent + style.Font.Size
	s.set(&path, line, style.Font, vg.Point{X: vg.Length(style.XAlign) * style.Width(line), Y: baseline})
	if len(path) == 0 {
		return
	}
	c.Push()
	defer c.Pop()
	c.SetColor(style.Color)
	c.Translate(at)
	if style.Rotation != 0 {
		c.Rotate(style.Rotation)
	}
	c.Fill(path)
	if style.Font.Weight >= xfont.WeightBold { // one file has one weight
		c.SetLineDash(nil, 0)
		c.SetLineWidth(style.Font.Size / 32)
		c.Stroke(path)
	}
}
