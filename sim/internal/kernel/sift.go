package kernel

import "math"

// A Sieve finds, for many paths at once, the cells in which the order of the
// claims can matter: those where all the claims, coming before any of the
// premium, would reach a first ruin or a new lowest point.
type Sieve struct {
	// Spent has a row of Stride paths for each cell. Weight times it is a path's
	// outgo by the cell's end.
	Spent  []float64
	Stride int
	Weight float64
	// Income is the premium before each cell, and after the last. It does not fall.
	Income []float64
	// Danger is the level of ruin. A lowest point matters only below Floor.
	Danger, Floor float64

	// Lows is set to each path's lowest end of a cell, or Floor. Its length, a
	// multiple of 4 and above 0, is the number of paths.
	Lows []float64
	// Flags is set to a bit for each cell found, in a row of Stride for each 64 cells.
	Flags []uint64
}

// Sift fills in the Lows and the Flags.
func (s *Sieve) Sift(level Level) {
	last := len(s.Income) - 2
	_, _ = s.Spent[last*s.Stride+len(s.Lows)-1], s.Flags[last/64*s.Stride+len(s.Lows)-1]
	if level == AVX2 {
		siftAVX2(s)
	} else {
		siftGo(s)
	}
}

// siftGo is the twin of the sift kernel.
func siftGo(s *Sieve) {
	weight, danger, stride := -s.Weight, s.Danger, s.Stride
	for path := range s.Lows {
		spent := s.Spent[path:]
		low := s.Floor
		for c, income := range s.Income[1:] {
			if x := math.FMA(weight, spent[c*stride], income); x < low {
				low = x
			}
		}
		s.Lows[path] = low
		watch := max(danger, low)
		var flags uint64
		for c, income := range s.Income[1:] {
			if c&63 == 0 {
				flags = 0
			}
			if math.FMA(weight, spent[c*stride], s.Income[c]) < watch {
				flags |= 1 << (c & 63)
				if math.FMA(weight, spent[c*stride], income) < danger { // income does not fall, so only here
					watch = low
				}
			}
			s.Flags[c>>6*stride+path] = flags
		}
	}
}
