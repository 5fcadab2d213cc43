package kernel

import (
	"math"
	"math/bits"
)

// Draw fills dst, whose length is a multiple of Lanes, from a stream.
func (t *Table) Draw(level Level, s *Stream, dst []float64) {
	for len(dst) > 0 {
		// In pieces, so that a rare marker is not looked for among many draws.
		piece := dst[:min(len(dst), 2048)]
		dst = dst[len(piece):]
		var marked bool
		switch level {
		case AVX512:
			marked = drawAVX512(&t.cubics[0], t.shift, t.mask, piece, &s.state)
		case AVX2:
			marked = drawAVX2(&t.cubics[0], t.shift, t.mask, piece, &s.state)
		default:
			marked = drawGo(t, s, piece)
		}
		if marked {
			t.mend(piece, &s.finer)
		}
	}
}

// drawGo is the twin of the draw kernels. It reports whether it left a marker.
func drawGo(t *Table, s *Stream, dst []float64) (marked bool) {
	var words [128]uint64
	for len(dst) > 0 {
		n := min(len(dst)/2, len(words))
		for lane := range 4 {
			s0, s1, s2, s3 := s.state[0][lane], s.state[1][lane], s.state[2][lane], s.state[3][lane]
			for i := lane; i < n; i += 4 {
				words[i&(len(words)-1)] = s0 + s3
				s2, s3 = s2^s0, s3^s1
				s0, s1, s2, s3 = s0^s3, s1^s2, s2^s1<<17, bits.RotateLeft64(s3, 45)
			}
			s.state[0][lane], s.state[1][lane], s.state[2][lane], s.state[3][lane] = s0, s1, s2, s3
		}
		marked = t.lookUp(dst, words[:n]) || marked
		dst = dst[2*n:]
	}
	return marked
}

// lookUp sets a draw for each half of some random words, and reports whether it left a marker.
func (t *Table) lookUp(dst []float64, words []uint64) bool {
	cubics := t.cubics
	shift, mask := (t.shift+5)&31, t.mask>>5
	var signs uint64
	for i, word := range words {
		j, k := int32(word), int32(word>>32)
		a, b := &cubics[math.Float32bits(float32(j&-grain))>>shift&mask], &cubics[math.Float32bits(float32(k&-grain))>>shift&mask]
		x, y := cubic(a, float64(j)), cubic(b, float64(k))
		dst[2*i+1], dst[2*i] = y, x
		signs |= math.Float64bits(x) | math.Float64bits(y)
	}
	return int64(signs) < 0
}

// DrawAt fills dst, whose length is a multiple of Lanes, from half as many values of a counter.
func (t *Table) DrawAt(level Level, c Counter, dst []float64) {
	finer := c
	marked := false
	if level >= AVX2 && len(dst) > 0 {
		marked = drawAtAVX2(&t.cubics[0], t.shift, t.mask, dst, c)
	} else {
		for i := 0; i < len(dst); i += 2 {
			random := c.Uint64()
			dst[i], dst[i+1] = t.at(int32(random)), t.at(int32(random>>32))
			marked = marked || dst[i] < 0 || dst[i+1] < 0
		}
	}
	if marked {
		t.mend(dst, new(finer.Child(0)))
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
