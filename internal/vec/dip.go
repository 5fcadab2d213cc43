package vec

import "math"

// A Term is Weight * min(claim, Limit). A piecewise-linear map is a sum of them.
type Term struct{ Weight, Limit float64 }

// A Descent follows a surplus through one cell, in which premium comes evenly.
type Descent struct {
	// Terms, of which there is at least one, add up to what is kept of a claim.
	Terms []Term
	// After begins with the surplus after each claim of the last Dip.
	After []float64
}

// Dip returns the lowest surplus after any of n claims, which come at the sorted
// keys that Order gave. The cell brings gain, at least 0. sizes has room for Slots more.
func (d *Descent) Dip(level Level, sizes []float64, keys []int32, n int, start, gain float64) float64 {
	if len(d.After) < max(n, Slots) {
		d.After = make([]float64, max(n, Slots))
	}
	gain *= KeyUnit
	if start += gain / 2; n > 2 && n <= Slots {
		return dip(level, d, (*[Slots]float64)(sizes[:Slots]), (*[Slots]int32)(keys[:Slots]), n, start, gain)
	}
	low := math.Inf(1)
	for i, x := range sizes[:n] {
		for _, t := range d.Terms {
			start -= t.Weight * min(x, t.Limit)
		}
		d.After[i] = start + gain*float64(keys[i])
		low = min(low, d.After[i])
	}
	return low
}

// runningSums adds up four lanes in two steps.
func runningSums(k [4]float64) [4]float64 {
	return [4]float64{k[0], k[1] + k[0], k[2] + (k[1] + k[0]), (k[3] + k[2]) + (k[1] + k[0])}
}

// dipGo is the twin of the dip kernel.
func dipGo(d *Descent, sizes *[Slots]float64, keys *[Slots]int32, n int, start, gain float64) float64 {
	low := math.Inf(1)
	for i := 0; i < Slots; i += 4 {
		var k [4]float64
		for j := range max(min(n-i, 4), 0) {
			for _, t := range d.Terms {
				k[j] = math.FMA(t.Weight, min(sizes[i+j], t.Limit), k[j])
			}
		}
		k = runningSums(k)
		for j, sum := range k {
			d.After[i+j] = math.FMA(gain, float64(keys[i+j]), start-sum)
			low = min(low, d.After[i+j])
		}
		start -= k[3]
	}
	return low
}
