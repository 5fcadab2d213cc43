// Package num holds the numerical helpers that gonum lacks: adaptive
// quadrature, bracketed roots, piecewise polynomials and exact sums.
package num

import "math"

// The 15-point Kronrod rule on [-1, 1] and the 7-point Gauss rule inside it.
var (
	kronrodNodes = [7]float64{
		0.991455371120812639206854697526329, 0.949107912342758524526189684047851,
		0.864864423359769072789712788640926, 0.741531185599394439863864773280788,
		0.586087235467691130294144838258730, 0.405845151377397166906606412076961,
		0.207784955007898467600689403773245,
	}
	kronrodWeights = [8]float64{
		0.022935322010529224963732008058970, 0.063092092629978553290700663189204,
		0.104790010322250183839876322541518, 0.140653259715525918745189590510238,
		0.169004726639267902826583426598550, 0.190350578064785409913256402421014,
		0.204432940075298892414161999234649, 0.209482141084727828012999174891714,
	}
	gaussWeights = [4]float64{
		0.129484966168869693270611432679082, 0.279705391489276667901467771423780,
		0.381830050505118944950369775488975, 0.417959183673469387755102040816327,
	}
)

type panel struct{ a, b, value, err float64 }

func kronrod(f func(float64) float64, a, b float64) panel {
	mid, half := a+(b-a)/2, (b-a)/2
	centre := f(mid)
	k, g := kronrodWeights[7]*centre, gaussWeights[3]*centre
	for i, x := range kronrodNodes {
		pair := f(mid-half*x) + f(mid+half*x)
		k += kronrodWeights[i] * pair
		if i%2 == 1 {
			g += gaussWeights[i/2] * pair
		}
	}
	return panel{a, b, k * half, math.Abs((k - g) * half)}
}

// Integrate returns the integral of f from the first cut to the last, to a
// relative error near 1e-12. The cuts ascend and include every jump of f.
func Integrate(f func(float64) float64, cuts ...float64) float64 {
	return IntegrateTo(f, 1e-11, 0, cuts...)
}

// IntegrateTo is Integrate, stopping at the relative or the absolute error
// given. It halves the worst panel a bounded number of times, so that a noisy
// integrand ends too.
func IntegrateTo(f func(float64) float64, rel, abs float64, cuts ...float64) float64 {
	panels := make([]panel, 0, len(cuts)+8)
	for i := 1; i < len(cuts); i++ {
		if cuts[i] > cuts[i-1] {
			panels = append(panels, kronrod(f, cuts[i-1], cuts[i]))
		}
	}
	for splits := 0; ; splits++ {
		var sum, size, err float64
		worst := 0
		for i, p := range panels {
			sum, size, err = sum+p.value, size+math.Abs(p.value), err+p.err
			if p.err > panels[worst].err {
				worst = i
			}
		}
		if !(err > max(rel*size, abs)) || splits == 200 {
			return sum
		}
		p := panels[worst]
		mid := p.a + (p.b-p.a)/2
		panels[worst] = kronrod(f, p.a, mid)
		panels = append(panels, kronrod(f, mid, p.b))
	}
}

// IntegrateTail integrates a function that is positive and in the end
// decreasing from a to b, which may be infinite, over panels that double from
// the width given. Once the panels shrink at a steady ratio, as under a power
// tail, the geometric series stands for the rest. base is the size of what the
// result will be added to.
func IntegrateTail(f func(float64) float64, a, b, width, base float64) float64 {
	var sum, last, lastRatio float64
	width = max(width, math.Abs(a)*1e-12, math.SmallestNonzeroFloat64)
	for a < b {
		end := min(a+width, b)
		part := IntegrateTo(f, 1e-11, 1e-14*(base+sum), a, end)
		sum += part
		if !(part > 1e-17*(base+sum)) && !(part > last) || end > 1e300 {
			break
		}
		ratio := part / last
		if math.IsInf(b, 1) && ratio < 1 && math.Abs(ratio-lastRatio) < 1e-11*(1-ratio) {
			return sum + part*ratio/(1-ratio)
		}
		a, width, last, lastRatio = end, 2*width, part, ratio
	}
	return sum
}
