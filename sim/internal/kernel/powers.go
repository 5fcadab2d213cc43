package kernel

import "math"

// Powers returns the sums of the first six powers of offset + weight v, over the values.
func Powers(level Level, values []float64, offset, weight float64) (sums [6]float64) {
	whole := len(values) &^ 3
	if level >= AVX2 && whole > 0 {
		powersAVX2(&sums, values[:whole], offset, weight)
	} else {
		powersGo(&sums, values[:whole], offset, weight)
	}
	for _, v := range values[whole:] {
		addPowers(&sums, math.FMA(weight, v, offset))
	}
	return sums
}

func addPowers(s *[6]float64, z float64) {
	z2 := float64(z * z) // the conversion stops a compiler from fusing
	z3 := float64(z2 * z)
	s[0], s[1], s[2] = s[0]+z, s[1]+z2, s[2]+z3
	s[3], s[4], s[5] = math.FMA(z2, z2, s[3]), math.FMA(z3, z2, s[4]), math.FMA(z3, z3, s[5])
}

// powersGo is the twin of the powers kernel.
func powersGo(sums *[6]float64, values []float64, offset, weight float64) {
	var lanes [4][6]float64
	for i, v := range values {
		addPowers(&lanes[i%4], math.FMA(weight, v, offset))
	}
	for k := range sums {
		sums[k] = (lanes[0][k] + lanes[2][k]) + (lanes[1][k] + lanes[3][k])
	}
}
