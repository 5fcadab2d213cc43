package fit

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/ruinsim/ruinsim/internal/text"
)

// judge measures how well the law fits ascending claims, and warns of its tail.
func (f *Fit) judge(claims []float64) {
	n, sum := float64(len(claims)), 0.0
	for i, x := range claims {
		s, below := f.Law.Survival(x), float64(i)
		f.KS = max(f.KS, 1-s-below/n, (below+1)/n-(1-s))
		// A law that begins at the least claim gives it no probability, hence the floor.
		sum += (2*below+1)*math.Log(max(1-s, 0.01/n)) + (2*(n-below)-1)*math.Log(max(s, 1e-300))
	}
	f.AndersonDarling, f.KSProbability = -n-sum/n, kolmogorov(f.KS*(math.Sqrt(n)+0.12+0.11/math.Sqrt(n)))

	switch tail := f.Law.Tail(); {
	case !tail.HasMoment(1):
		f.Warnings = append(f.Warnings, fmt.Sprintf("its tail index is %.3g, so it has no mean and no variance, and no premium principle can price it", tail.Index))
	case !tail.HasMoment(2):
		f.Warnings = append(f.Warnings, fmt.Sprintf("its tail index is %.3g, so it has no variance", tail.Index))
	}
	for _, k := range []int{1, min(10, len(claims)/10)} {
		x := claims[len(claims)-k]
		if s := f.Law.Survival(x); mathext.RegIncBeta(float64(k), n-float64(k)+1, min(s, 1)) < 0.005 {
			f.Warnings = append(f.Warnings, fmt.Sprintf("it understates the largest claims: it expects %.2g of at least %s, and the listing has %d", n*s, text.Number(x, 6), k))
			break
		}
	}
}

// kolmogorov returns the chance that a Brownian bridge ever lies more than x from 0.
func kolmogorov(x float64) (p float64) {
	if x < 0.2 {
		return 1
	}
	for k, sign := 1.0, 2.0; k <= 40; k, sign = k+1, -sign {
		p += sign * math.Exp(-2*k*k*x*x)
	}
	return min(p, 1)
}
