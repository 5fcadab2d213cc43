package chart

import (
	"bytes"
	"encoding/binary"
	"image/color"
	"image/png"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"golang.org/x/image/font/gofont/gomono"
)

// collected returns a font as the one member of a collection, with every table on an odd byte.
func collected(font []byte) []byte {
	const start = 17
	file := slices.Concat([]byte("ttcf\x00\x01\x00\x00\x00\x00\x00\x01\x00\x00\x00\x11\x00"), font)
	for i := range int(binary.BigEndian.Uint16(font[4:])) {
		offset := file[start+fontHeader+i*tableRecord+8:]
		binary.BigEndian.PutUint32(offset, binary.BigEndian.Uint32(offset)+start)
	}
	return file
}

func load(t *testing.T, content []byte) (*Font, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "font.ttc")
	if err := os.WriteFile(path, content, 0o666); err != nil {
		t.Fatal(err)
	}
	return LoadFont(path)
}

func drawn(t *testing.T, ch *Chart, theme Theme) []byte {
	t.Helper()
	picture, err := ch.png(Look{Width: 400, Height: 250, DPI: 50, Theme: theme})
	if err != nil {
		t.Fatal(err)
	}
	return picture
}

func sample(title string) *Chart {
	line := Layer{Label: "A line", X: []float64{0, 1}, Y: []float64{0, 1}, Style: Series(1)}
	return &Chart{Title: title, Panels: []*Panel{{Layers: []Layer{line}}}}
}

func TestAFontFileDrawsWhatTheBuiltInFontLacks(t *testing.T) {
	font, err := load(t, collected(gomono.TTF))
	if err != nil {
		t.Fatal(err)
	}
	const letter = "\uf800" // a gopher, which only the Go fonts have
	own := Theme{Font: font}
	if bytes.Equal(drawn(t, sample(letter), own), drawn(t, sample("\uf801"), own)) {
		t.Error("the letter is drawn like one that no font has")
	}
	if !bytes.Equal(drawn(t, sample(letter), Theme{}), drawn(t, sample("\uf801"), Theme{})) {
		t.Error("the built-in font has the letter, so this test shows nothing")
	}
	if lacking := string(own.Lacks(sample("Zürich 保険 保"))); lacking != "保険" {
		t.Errorf("it is said to lack %q", lacking)
	}
}

func TestADamagedFontIsRefused(t *testing.T) {
	whole := collected(gomono.TTF)
	for _, length := range []int{0, 3, 15, 20, 40, 300, len(whole) / 2} {
		if _, err := load(t, whole[:length]); err == nil {
			t.Errorf("its first %d bytes pass for a font", length)
		}
	}
}

func TestGrayscaleLeavesNoHue(t *testing.T) {
	picture, err := png.Decode(bytes.NewReader(drawn(t, sample("Grey"), Theme{Grayscale: true})))
	if err != nil {
		t.Fatal(err)
	}
	for i := range 400 * 250 {
		if c, _ := color.NRGBAModel.Convert(picture.At(i%400, i/400)).(color.NRGBA); c.R != c.G || c.G != c.B {
			t.Fatalf("pixel %d is %v", i, c)
		}
	}
}
