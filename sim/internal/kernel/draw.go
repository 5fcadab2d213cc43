package kernel

import "math"

// Draw fills dst, whose length is a multiple of Lanes, from a stream.
func (t *Table) Draw(level Level, s *Stream, dst []float64) {
	for len(dst) > 0 {
		// In pieces, so that a rare marker is not looked for among many draws.
		piece := dst[:min(len(dst), 2048)]
		if dst = dst[len(piece):]; draw(level, t, s, piece) {
			t.mend(piece, &s.finer)
		}
	}
}

// two sets two draws from 64 random bits, and returns their signs.
func (t *Table) two(random uint64, dst []float64) uint64 {
	dst[0], dst[1] = t.at(int32(random)), t.at(int32(random>>32))
	return (math.Float64bits(dst[0]) | math.Float64bits(dst[1])) >> 63
}

// drawGo is the twin of the draw kernel. It reports whether it left a marker.
func drawGo(t *Table, s *Stream, dst []float64) bool {
	var signs uint64
	for i := 0; i < len(dst); i += 2 {
		signs |= t.two(s.next(i/2%4), dst[i:i+2])
	}
	return signs != 0
}

// DrawAt fills dst, whose length is a multiple of Lanes, from half as many values of a counter.
func (t *Table) DrawAt(level Level, c Counter, dst []float64) {
	if len(dst) > 0 && drawAt(level, t, c, dst) {
		t.mend(dst, new(c.Child(0)))
	}
}

// One returns a draw from the next value of a counter.
func (t *Table) One(c *Counter) float64 {
	draw := [1]float64{t.at(int32(c.Uint64()))}
	if draw[0] < 0 {
		t.mend(draw[:], new(c.Child(0)))
	}
	return draw[0]
}

// drawAtGo is the twin of the lookup kernel.
func drawAtGo(t *Table, c Counter, dst []float64) bool {
	var signs uint64
	for i := 0; i < len(dst); i += 2 {
		signs |= t.two(c.Uint64(), dst[i:i+2])
	}
	return signs != 0
}
