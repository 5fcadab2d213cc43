package vec

import "math"

// Draw fills dst, whose length is a multiple of Lanes, from a stream.
func (t *Table) Draw(level Level, s *Stream, dst []float64) {
	for len(dst) > 0 {
		// In pieces, so that a rare marker is not looked for among many draws.
		piece := dst[:min(len(dst), 2048)]
		if dst = dst[len(piece):]; draw(level, t, s, piece) {
			t.mend(piece)
		}
	}
}

// drawGo is the twin of the draw kernels. It reports whether it left a marker.
func drawGo(t *Table, s *Stream, dst []float64) bool {
	var signs uint64
	for i := range dst {
		dst[i] = t.at(s.next(i % Lanes))
		signs |= math.Float64bits(dst[i])
	}
	return signs>>63 != 0
}

// DrawAt fills dst, whose length is a multiple of Lanes, from a counter.
func (t *Table) DrawAt(level Level, c Counter, dst []float64) {
	if len(dst) > 0 && drawAt(level, t, c, dst) {
		t.mend(dst)
	}
}

// drawAtGo is the twin of the drawAt kernels.
func drawAtGo(t *Table, c Counter, dst []float64) bool {
	var signs uint64
	for i := range dst {
		dst[i] = t.at(c.Uint64())
		signs |= math.Float64bits(dst[i])
	}
	return signs>>63 != 0
}
