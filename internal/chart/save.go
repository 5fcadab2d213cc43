package chart

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"regexp"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/ruinsim/ruinsim/internal/folder"
)

// A Look is the size of charts, in pixels, and the formats wanted beside PNG.
// Without a size a chart is 8 by 5 inches; DPI is 200 by default.
type Look struct {
	Width, Height, DPI int
	SVG, PDF           bool
	Theme              Theme
}

func (l Look) complete() Look {
	l.DPI = cmp.Or(l.DPI, 200)
	l.Width, l.Height = cmp.Or(l.Width, 8*l.DPI), cmp.Or(l.Height, 5*l.DPI)
	return l
}

// Validate says what is wrong with the look, if anything.
func (l Look) Validate() error {
	switch l = l.complete(); {
	case l.DPI < 50 || l.DPI > 1200:
		return fmt.Errorf("a resolution of %d dpi is out of range; give from 50 to 1200", l.DPI)
	case min(l.Width, l.Height) < 250 || max(l.Width, l.Height) > 10000:
		return fmt.Errorf("a chart of %d by %d pixels is out of range; give from 250 to 10000 each way", l.Width, l.Height)
	}
	return nil
}

// zoom returns the pixels to a point. A chart is laid out alike at every size.
func (l Look) zoom() float64 { return min(float64(l.Width)/800, float64(l.Height)/500) }

// Save writes the chart in each format, and returns the PNG.
func (ch *Chart) Save(out *folder.Folder, look Look) ([]byte, error) {
	look = look.complete()
	width, height := vg.Length(look.Width)*vg.Inch/vg.Length(look.DPI), vg.Length(look.Height)*vg.Inch/vg.Length(look.DPI)
	picture, err := ch.png(look)
	save := func(extension string, content []byte) {
		if err == nil {
			err = out.Write(ch.Name+extension, func(w io.Writer) error {
				_, err := w.Write(content)
				return err
			})
		}
	}
	vector := func(c vg.Canvas, file io.WriterTo) []byte {
		scale := look.zoom() * 72 / float64(look.DPI)
		c.Scale(scale, scale)
		ch.draw(draw.NewCanvas(c, width/vg.Length(scale), height/vg.Length(scale)), look.Theme)
		var content bytes.Buffer
		_, failure := file.WriteTo(&content)
		err = cmp.Or(err, failure)
		return content.Bytes()
	}
	if save(".png", picture); look.SVG {
		c := vgsvg.New(width, height)
		save(".svg", bytes.ReplaceAll(vector(c, c), []byte(`"font-family:Liberation Sans;`),
			[]byte(`"font-family:Liberation Sans,Arial,Helvetica,sans-serif;`)))
	}
	if look.PDF {
		c := vgpdf.New(width, height)
		save(".pdf", pdfDate.ReplaceAll(vector(outlined{unscaled{c}}, c), []byte("Date (D:20000101000000")))
	}
	return picture, err
}

// unscaled gives the PDF canvas colours that are not multiplied by their opacity.
// It takes them so, and would draw every faint one grey.
type unscaled struct{ vg.Canvas }

func (c unscaled) SetColor(of color.Color) {
	if faint, ok := of.(color.NRGBA); ok {
		of = color.RGBA(faint)
	}
	c.Canvas.SetColor(of)
}

// pdfDate finds the clock's part in a PDF file, which would make two drawings of one result differ.
var pdfDate = regexp.MustCompile(`Date \(D:\d{14}`)

func (ch *Chart) png(look Look) ([]byte, error) {
	c := vgimg.NewWith(vgimg.UseImage(image.NewRGBA(image.Rect(0, 0, look.Width, look.Height))),
		vgimg.UseDPI(int(72*look.zoom())))
	ch.draw(draw.New(c), look.Theme)
	var content bytes.Buffer
	if err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&content, c.Image()); err != nil {
		return nil, err
	}
	// The resolution is a pHYs chunk, in pixels a metre, after the signature and IHDR.
	const afterHeader = 33
	perMetre := binary.BigEndian.AppendUint32(nil, uint32(math.Round(float64(look.DPI)/0.0254)))
	chunk := slices.Concat([]byte("\x00\x00\x00\x09pHYs"), perMetre, perMetre, []byte{1})
	return slices.Insert(content.Bytes(), afterHeader,
		binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:]))...), nil
}
