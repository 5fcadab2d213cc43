package num

import (
	"math"
	"math/big"
)

// An ExactSum adds float64 values without rounding, so that its value does not
// depend on the order or the grouping of its terms. The zero value is 0.
type ExactSum struct {
	// The sum is that of Limbs[i] * 2^(24 * (First + i) - 1074). A term adds less
	// than 2^24 to a limb, which leaves room for 2^39 terms without a carry.
	First int
	Limbs []int64
	// Broken records an infinite or NaN term.
	Broken bool
}

const limbBits = 24

// Add adds x.
func (s *ExactSum) Add(x float64) {
	if x == 0 {
		return
	}
	if !Finite(x) {
		s.Broken = true
		return
	}
	bits := math.Float64bits(x)
	mantissa, shift := bits&(1<<52-1), int(bits>>52&0x7ff)
	if shift > 0 {
		mantissa, shift = mantissa|1<<52, shift-1
	}
	sign := 1 - 2*int64(bits>>63)
	first, offset := shift/limbBits, shift%limbBits
	limbs := s.span(first, first+4)
	limbs[0] += sign * int64(mantissa<<offset&(1<<limbBits-1))
	mantissa >>= limbBits - offset
	for i := 1; i < 4; i++ {
		limbs[i] += sign * int64(mantissa&(1<<limbBits-1))
		mantissa >>= limbBits
	}
}

// span returns the limbs from lo to hi, making room for them.
func (s *ExactSum) span(lo, hi int) []int64 {
	if len(s.Limbs) == 0 {
		s.First = lo
	}
	if end := s.First + len(s.Limbs); lo < s.First || hi > end {
		first := min(lo, s.First)
		limbs := make([]int64, max(hi, end)-first)
		copy(limbs[s.First-first:], s.Limbs)
		s.First, s.Limbs = first, limbs
	}
	return s.Limbs[lo-s.First : hi-s.First]
}

// Merge adds the terms of another sum.
func (s *ExactSum) Merge(other *ExactSum) {
	s.Broken = s.Broken || other.Broken
	if len(other.Limbs) == 0 {
		return
	}
	limbs := s.span(other.First, other.First+len(other.Limbs))
	for i, v := range other.Limbs {
		limbs[i] += v
	}
}

// Value returns the sum, rounded once; NaN if a term was not finite.
func (s *ExactSum) Value() float64 {
	if s.Broken {
		return math.NaN()
	}
	var total, limb big.Int
	for i := len(s.Limbs) - 1; i >= 0; i-- {
		total.Add(total.Lsh(&total, limbBits), limb.SetInt64(s.Limbs[i]))
	}
	f := new(big.Float).SetInt(&total)
	v, _ := f.SetMantExp(f, limbBits*s.First-1074).Float64()
	return v
}
