package vec

import "math"

// A Reflection follows a surplus through one cell under a barrier. What has been
// paid at any time is the most by which the path without dividends has passed it.
type Reflection struct {
	// Start is the surplus less the barrier, at most 0. The cell brings Gain, above
	// 0, and a discount of Decay, as a logarithm from 0 to MostDecay.
	Start, Gain, Decay float64

	// These are set for the time of the last of the Slots keys. Value is what was
	// Paid, discounted to the cell's middle. Low and End are measured like Start.
	Paid, Value, Low, End float64
}

// MostDecay keeps the error of a Reflection's series for the discount below 1e-10.
const MostDecay = 0.2

// Reflect takes up to Slots outgos at the keys that Order gave. Both have room for Slots.
func (r *Reflection) Reflect(level Level, outgos []float64, keys []int32) {
	reflect(level, r, (*[Slots]float64)(outgos[:Slots]), (*[Slots]int32)(keys[:Slots]), min(len(outgos), Slots))
}

// reflectGo is the twin of the reflect kernel.
func reflectGo(r *Reflection, outgos *[Slots]float64, keys *[Slots]int32, n int) {
	var values [4]float64
	start, spread := r.Start, r.Decay*0.5/r.Gain
	r.Paid, r.Low = 0, math.Inf(1)
	for i := 0; i < Slots; i += 4 {
		var own [4]float64
		copy(own[:], outgos[min(i, n):n])
		sums := runningSums(own)
		for j, sum := range sums {
			share := math.FMA(float64(keys[i+j]), KeyUnit, KeyUnit/2)
			after := math.FMA(r.Gain, share, start-sum)
			if amount := after + own[j] - r.Paid; amount > 0 {
				// The mean of exp over a payment is its value at the middle, z, times sinh(y) / y.
				y := amount * spread
				z := math.FMA(r.Decay, 0.5-share, y)
				factor := 1.0 / 720
				for _, c := range [...]float64{1.0 / 120, 1.0 / 24, 1.0 / 6, 0.5, 1, 1} {
					factor = math.FMA(factor, z, c)
				}
				values[j] = math.FMA(factor, amount*math.FMA(math.FMA(math.FMA(y*y, 1.0/5040, 1.0/120), y*y, 1.0/6), y*y, 1), values[j])
				r.Paid = after + own[j]
			}
			r.End = after - r.Paid
			r.Low = min(r.Low, r.End)
		}
		start -= sums[3]
	}
	r.Value = (values[0] + values[2]) + (values[1] + values[3])
}
