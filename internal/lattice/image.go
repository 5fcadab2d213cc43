package lattice

// Scatter shares a probability between the two points around a fractional index,
// so that its mean is kept.
func Scatter(probs []float64, index, p float64) {
	i := int(index)
	probs[i] += p * (float64(i+1) - index)
	probs[i+1] += p * (index - float64(i))
}

// Image adds to probs the law of f(S), for a continuous f that gives a fractional
// index and is constant from Top on. As in Expect, the grids are extrapolated, so
// single probabilities may be slightly negative.
func (d *Distribution) Image(probs []float64, f func(float64) float64) {
	weights := []float64{4.0 / 3, -1.0 / 3}
	if d.exact {
		weights = []float64{1}
	}
	for i, weight := range weights {
		g, beyond := &d.grids[i], 1.0
		for k, p := range g.mass {
			if x := float64(g.first+k) * g.step; x < d.Top {
				Scatter(probs, f(x), weight*p)
				beyond -= p
			}
		}
		Scatter(probs, f(d.Top), weight*beyond)
	}
}
