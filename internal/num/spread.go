package num

import "math"

// Spreads returns the standard deviations, for one observation, of the sample
// mean, standard deviation and skewness, by the delta method. m[k] is the k-th
// central moment, up to the sixth.
func Spreads(m [7]float64) (mean, sd, skewness float64) {
	if !(m[2] > 0) {
		return 0, 0, 0
	}
	mean = math.Sqrt(m[2])
	for k := range m {
		m[k] /= math.Pow(mean, float64(k))
	}
	third := m[6] - m[3]*m[3] - 6*m[4] + 9
	return mean, mean * math.Sqrt(max(m[4]-1, 0)) / 2,
		math.Sqrt(max(third-3*m[3]*(m[5]-4*m[3])+2.25*m[3]*m[3]*(m[4]-1), 0))
}
