package kernel

import (
	"math"
	"math/bits"
)

// Unknown is the Depth of a cell that has not been looked into.
const Unknown = -math.MaxFloat64

// A Sieve finds, for many paths at once, the cells in which the order of the claims can
// matter: those that could hold a first ruin or a new lowest point, both if all their
// claims came before any of the premium and by what is known of their depth.
type Sieve struct {
	// Spent has a row of Stride paths for each cell. Weight times it is a path's
	// outgo by the cell's end.
	Spent  []float64
	Stride int
	Weight float64
	// Income is the premium before each cell, and after the last. It does not fall.
	Income []float64
	// Within a cell a surplus stays above its start, plus Steepness times the cell's entry in Depths,
	// less its Shortfall. Depths is laid out like Spent.
	Depths, Shortfalls []float64
	Steepness          float64
	// Danger is the level of ruin. A lowest point matters only below Floor.
	Danger, Floor float64

	// Lows is set to each path's lowest end of a cell, or Floor. Its length, a
	// multiple of Width and above 0, is the number of paths.
	Lows []float64
	// Flags is set to a bit for each cell found, in a row of Stride for each 64 cells.
	Flags []uint64
}

// Sift fills in the Lows and the Flags.
func (s *Sieve) Sift(level Level) {
	last := len(s.Income) - 2
	end := last*s.Stride + len(s.Lows) - 1
	_, _, _, _ = s.Spent[end], s.Depths[end], s.Shortfalls[last], s.Flags[last/64*s.Stride+len(s.Lows)-1]
	switch level {
	case AVX512:
		siftAVX512(s)
	case AVX2:
		siftAVX2(s)
	default:
		siftGo(s)
	}
}

// siftGo is the twin of the sift kernels. Few cells come near any level, and it takes the others without a fused product.
func siftGo(s *Sieve) {
	cells, paths := len(s.Income)-1, len(s.Lows)
	for first := 0; first < cells; first += 64 {
		clear(s.Flags[first/64*s.Stride:][:paths])
	}
	// Far more than two roundings of an outgo that is near the income less that level.
	level := max(s.Danger, s.Floor)
	level += 1e-12 * (math.Abs(level) + math.Abs(s.Income[0]) + math.Abs(s.Income[cells]))
	for c := range cells {
		flags, room := s.Flags[c/64*s.Stride:][:paths], s.Income[c]-level
		markNear(flags, s.Spent[c*s.Stride:][:paths], s.Weight, room, 1<<(c%64))
	}
	for path := range s.Lows {
		s.siftNear(path)
	}
}

// markNear sets a bit in the flags of each path whose outgo reaches some room.
func markNear(flags []uint64, spent []float64, weight, room float64, bit uint64) {
	for path, total := range spent[:len(flags)] {
		var near uint64
		if weight*total >= room {
			near = bit
		}
		flags[path] |= near
	}
}

// siftNear sifts the cells of a path that are flagged as near.
func (s *Sieve) siftNear(path int) {
	cells, low := len(s.Income)-1, s.Floor
	surplus := func(income, c int) float64 { return math.FMA(-s.Weight, s.Spent[c*s.Stride+path], s.Income[income]) }
	for first := 0; first < cells; first += 64 {
		for near := s.Flags[first/64*s.Stride+path]; near != 0; near &= near - 1 {
			c := first + bits.TrailingZeros64(near)
			low = min(low, surplus(c+1, c))
		}
	}
	s.Lows[path] = low
	watch := max(s.Danger, low)
	for first := 0; first < cells; first += 64 {
		flags := &s.Flags[first/64*s.Stride+path]
		for near := *flags; near != 0; near &= near - 1 {
			c := first + bits.TrailingZeros64(near)
			start := s.Income[0]
			if c > 0 {
				start = surplus(c, c-1)
			}
			bound := math.FMA(s.Steepness, s.Depths[c*s.Stride+path], start) - s.Shortfalls[c]
			if !(max(surplus(c, c), bound) < watch) {
				*flags &^= near & -near
			}
			if surplus(c+1, c) < s.Danger {
				watch = low
			}
		}
	}
}
