package kernel

import "math"

// A Polynomial is a function of the share of a cell, as powers of 2 share - 1.
type Polynomial [10]float64

// At evaluates it.
func (p *Polynomial) At(share float64) float64 {
	s := 2*share - 1
	s2 := s * s
	s4 := s2 * s2
	return p[0] + s*p[1] + s2*(p[2]+s*p[3]) + s4*(p[4]+s*p[5]+s2*(p[6]+s*p[7])+s4*(p[8]+s*p[9]))
}

// Weigh returns the sum of the outgos, each times the polynomial at its key. Both
// have room for Slots values.
func (p *Polynomial) Weigh(level Level, outgos []float64, keys []int32) (sum float64) {
	if n := len(outgos); n > 3 && n <= Slots {
		outgos, keys := (*[Slots]float64)(outgos[:Slots]), (*[Slots]int32)(keys[:Slots])
		if level == AVX2 {
			return weighAVX2(p, outgos, keys, n)
		}
		return weighGo(p, outgos, keys, n)
	}
	for i, outgo := range outgos {
		sum += outgo * p.At((float64(keys[i])+0.5)*KeyUnit)
	}
	return sum
}

// weighGo is the twin of the weigh kernel.
func weighGo(p *Polynomial, outgos *[Slots]float64, keys *[Slots]int32, n int) float64 {
	var sums [4]float64
	for i, outgo := range outgos[:n] {
		s, value := math.FMA(float64(keys[i]), 2*KeyUnit, KeyUnit-1), p[len(p)-1]
		for power := len(p) - 2; power >= 0; power-- {
			value = math.FMA(value, s, p[power])
		}
		sums[i%4] = math.FMA(outgo, value, sums[i%4])
	}
	return (sums[0] + sums[2]) + (sums[1] + sums[3])
}
