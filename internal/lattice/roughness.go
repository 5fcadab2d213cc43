package lattice

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ruinsim/ruinsim/process/severity"
)

// This file bounds the errors that comparing a Distribution's grids does not show,
// because they do not shrink smoothly with the step.

// inspect reports whether a law has atoms or corners up to top, and whether any atom is no multiple of a step.
func inspect(law severity.Law, top, step float64) (rough, smeared bool) {
	breaks := severity.Breaks(law, math.SmallestNonzeroFloat64, top*(1+1e-9)+4*step)
	return len(breaks) > 0, slices.ContainsFunc(breaks, func(x float64) bool {
		atom := law.Survival(x*(1-1e-12)) - law.Survival(x*(1+1e-12))
		return atom > 1e-9*law.Survival(x*(1-1e-12)) && math.Abs(math.Remainder(x, step)) > 1e-9*step
	})
}

// roughness returns the mass that stands out within a few steps of x. It is an
// atom that the grids smear alike.
func (d *Distribution) roughness(x float64) (most float64) {
	g := &d.grids[0]
	if !d.rough {
		return 0
	}
	mass := func(from int) float64 { return g.rest[from+8] - g.rest[from] }
	for shift := -6; shift <= 6; shift += 2 {
		if j := int(x/g.step) - g.first + shift; j >= 13 && j+12 < len(g.rest) {
			most = max(most, math.Abs(mass(j-4)-(mass(j-12)+mass(j+4))/2))
		}
	}
	return most
}

// cornerError bounds the error of E[f(S)] that comes from the corners of f, which
// fall anywhere within a cell. Fourth differences find them.
func (d *Distribution) cornerError(f func(float64) float64) (err float64) {
	if d.exact {
		return 0
	}
	g := &d.grids[0]
	// Each claim smears an atom further, so its mass is spread wider and matters over more cells.
	smear := 1 + d.sum.Count.Mean()*d.sum.Claim.Survival(0)/4
	var window [5]float64
	for k := range g.mass {
		copy(window[:], window[1:])
		window[4] = f(min(float64(g.first+k)*g.step, d.Top))
		if k < 4 {
			continue
		}
		corner := math.Abs(window[0] - 4*window[1] + 6*window[2] - 4*window[3] + window[4])
		if corner <= 1e-13*math.Abs(window[2]) {
			continue
		}
		// An atom on the grids is exact, and the lesser of two neighbours leaves it out.
		mass := max(min(g.mass[k-3], g.mass[k-2]), min(g.mass[k-2], g.mass[k-1]), 0) / 4
		if d.smeared {
			around := g.mass[max(k-8, 1):min(k+5, len(g.mass))]
			mass += (floats.Max(around) - floats.Min(around)) * smear / 2
		}
		err += corner * mass
	}
	return err
}
