package lattice

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
)

// rounding is the absolute error of a probability from one transform.
const rounding = 1e-9

// A Distribution is that of a Sum, up to Top. Unless the claims lie on a
// lattice it is held on three grids, which give each value and its error.
type Distribution struct {
	Top   float64
	sum   Sum
	exact bool
	grids []grid
	// The paths with no claim, or one, carry the atoms and jumps that a grid
	// would smear, so they are taken exactly. one is divided by P(X > 0).
	none, one float64
	// rough is set if the claims have atoms or corners, and smeared if some atom lies off the grids.
	rough, smeared bool
}

type grid struct {
	layout
	mass []float64
	rest []float64 // running total of the mass, less what is taken exactly
}

// Method names the method.
func (d *Distribution) Method() string {
	if d.exact {
		return "aggregate distribution on the claims' own lattice (Panjer's recursion or tilted FFT)"
	}
	return "aggregate distribution by tilted FFT, extrapolated over three grids"
}

func (d *Distribution) each(f func(*grid) float64) (value, err float64) {
	if d.exact {
		return f(&d.grids[0]), 0
	}
	return Extrapolate(f(&d.grids[0]), f(&d.grids[1]), f(&d.grids[2]))
}

func (d *Distribution) cdf(g *grid, x float64) float64 {
	index := x/g.step - float64(g.first)
	switch {
	case index < 0:
		return 0
	case d.exact:
		return g.rest[int(min(index, float64(len(g.rest)-1)))]
	}
	p := d.none
	if noise := d.sum.Noise; noise > 0 {
		p *= num.NormalTail(-x / noise)
	} else if x < 1e-6*g.step {
		return p
	}
	if d.one > 0 {
		p += d.one * (d.sum.Claim.Survival(0) - d.sum.Claim.Survival(x))
	}
	return p + Interpolate(g.rest, index-0.5)
}

// CDF returns P(S <= x) for x up to Top, and its error.
func (d *Distribution) CDF(x float64) (p, err float64) {
	p, err = d.each(func(g *grid) float64 { return d.cdf(g, x) })
	return min(max(p, 0), 1), err + d.roughness(x) + rounding
}

// Quantile returns the least x with P(S <= x) >= p, and its error. It reports
// false if that lies beyond Top.
func (d *Distribution) Quantile(p float64) (x, err float64, ok bool) {
	fine := &d.grids[0]
	if d.exact {
		for k, total := range fine.rest {
			if total >= p-1e-11 {
				return float64(fine.first+k) * fine.step, 0, true
			}
		}
		return 0, 0, false
	}
	for i := range d.grids {
		if d.cdf(&d.grids[i], d.Top) <= p {
			return 0, 0, false
		}
	}
	if d.sum.Noise == 0 && d.none >= p {
		return 0, 0, true
	}
	x, err = d.each(func(g *grid) float64 {
		return num.RootTo(func(x float64) float64 { return d.cdf(g, x) - p }, float64(g.first-1)*g.step, d.Top, 1e-9*g.step)
	})
	rise := d.cdf(fine, x+4*fine.step) - d.cdf(fine, x-4*fine.step)
	return x, err + 8*fine.step*min((d.roughness(x)+rounding)/rise, 1), true
}

// Expect returns E[f(S)] for a continuous f that is constant from Top on, and its error.
func (d *Distribution) Expect(f func(float64) float64) (value, err float64) {
	last, size := f(d.Top), 0.0
	value, err = d.each(func(g *grid) float64 {
		sum := last
		for k, p := range g.mass {
			if x := float64(g.first+k) * g.step; x < d.Top {
				gap := f(x) - last
				sum, size = sum+p*gap, max(size, math.Abs(gap))
			}
		}
		return sum
	})
	return value, err + d.cornerError(f) + rounding*size
}
