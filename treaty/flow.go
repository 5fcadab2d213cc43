package treaty

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ruinsim/ruinsim/internal/lattice"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
)

// sampleShares are the places between two breaks at which an intensity is looked at.
var sampleShares = []float64{1e-9, 0.25, 0.5, 0.75, 1 - 1e-9}

// flowOf prices claims of one law at the intensity of each moment.
func (b *builder) flowOf(arrivals process.Arrivals, principle Principle, part severity.Law) (f priced.Flow, err error) {
	pattern := arrivals.Pattern()
	f.Arrivals = arrivals
	price := func(count lattice.Count) float64 {
		if err != nil {
			return 0
		}
		v, failure := principle.price(aggregate{lattice.Sum{Count: count, Claim: part}})
		err = failure
		return v
	}
	switch principle.(type) {
	case ExpectedValue, Variance, Exponential: // additive over independent risks
		if !pattern.Steady {
			f.PerClaim = price(lattice.Count{Poisson: 1})
			return f, err
		}
	}
	if pattern.Steady {
		f.Flat = price(lattice.CountOf(arrivals, 0, 1))
		return f, err
	}
	cuts := f.Cuts(0, b.farthest())
	var levels []float64
	_, onGrid := principle.(ProportionalHazard)
	for i := 1; i < len(cuts); i++ {
		if onGrid && arrivals.Expected(cuts[i-1], cuts[i]) == 0 {
			continue
		}
		for _, share := range sampleShares {
			levels = append(levels, arrivals.Intensity(cuts[i-1]+share*(cuts[i]-cuts[i-1])))
		}
	}
	if levels == nil {
		return f, nil
	}
	slices.Sort(levels)
	levels = slices.Compact(levels)
	var byIntensity func(float64) float64
	if pattern.Stepwise && (!onGrid || len(levels) <= 24) {
		prices := make([]float64, len(levels))
		for i, level := range levels {
			prices[i] = price(lattice.Count{Poisson: level})
		}
		byIntensity = func(intensity float64) float64 {
			if intensity == 0 {
				return 0
			}
			i, _ := slices.BinarySearch(levels, intensity)
			return prices[min(i, len(prices)-1)]
		}
	} else {
		table := tabulate
		if onGrid {
			table = tabulateRoughly
		}
		byIntensity = table(func(intensity float64) float64 { return price(lattice.Count{Poisson: intensity}) }, levels,
			pattern.Growth != 0)
	}
	f.Terms = []priced.Term{{Weight: 1, Stepwise: pattern.Stepwise,
		Rate: func(t float64) float64 { return byIntensity(arrivals.Intensity(t)) }}}
	return f, err
}

// tabulate approximates a price over the intensities that occur. It works in
// their square root, in which a standard deviation is smooth down to 0.
func tabulate(price func(float64) float64, levels []float64, grows bool) func(float64) float64 {
	lo, hi := math.Sqrt(levels[0]), math.Sqrt(levels[len(levels)-1])
	if grows { // the extremes then lie between the levels sampled
		lo, hi = lo*0.97, hi*1.03
	}
	if hi == 0 {
		return func(float64) float64 { return 0 }
	}
	curve := num.Fit(func(root float64) float64 { return price(root * root) }, []float64{lo, hi * (1 + 1e-9)}, 0,
		1e-12*math.Abs(price(hi*hi)))
	return func(intensity float64) float64 {
		if intensity == 0 {
			return 0
		}
		return curve.At(math.Sqrt(intensity))
	}
}

// tabulateRoughly is tabulate for a price that comes from a grid: it is costly, and
// its small errors jump with the intensity, so that refining a table never ends.
// It is close to a power of the intensity, so a few fixed pieces in logarithms will
// do, and a straight line below them.
func tabulateRoughly(price func(float64) float64, levels []float64, grows bool) func(float64) float64 {
	least, most := levels[0], levels[len(levels)-1]
	if grows {
		least, most = least*0.94, most*1.06
	}
	if least < 1e-9*most {
		least = 1e-4 * most
	}
	if most == 0 || !(price(most) > 0) {
		return func(float64) float64 { return 0 }
	}
	lo, hi := math.Log(least), math.Log(most)+1e-9
	cuts := floats.Span(make([]float64, 2+int((hi-lo)/5)), lo, hi)
	curve := num.Fit(func(x float64) float64 { return math.Log(max(price(math.Exp(x)), 1e-300)) }, cuts, 0, num.Inf)
	power := 10 * (curve.At(lo+0.1*min(hi-lo, 1)) - curve.At(lo)) / min(hi-lo, 1)
	return func(intensity float64) float64 {
		if intensity == 0 {
			return 0
		}
		x := math.Log(intensity)
		return math.Exp(curve.At(max(x, lo)) + power*min(x-lo, 0))
	}
}

// farthest returns the last time at which a premium is needed. Terms that refer to
// a period's premium take the whole period, which may end after the horizon.
func (b *builder) farthest() float64 {
	if b.reach > 0 {
		return b.reach
	}
	b.reach = b.Horizon
	for _, contract := range b.plan.Treaties {
		if contract == nil {
			continue
		}
		for _, period := range contract.periods() {
			if period, err := b.period(period); err == nil && b.lastEnd(period) > b.reach*(1+1e-12) {
				b.reach = b.lastEnd(period)
			}
		}
	}
	return b.reach
}

// aggregate is a sum of claims as a risk.
type aggregate struct{ lattice.Sum }

func (a aggregate) mean() float64 { return a.Cumulants(1)[0] }

func (a aggregate) variance() float64 { return a.Cumulants(2)[1] }

func (a aggregate) logMGF(r float64) (float64, error) { return a.LogMGF(r), nil }

func (a aggregate) hazard(exponent float64) (float64, error) {
	return hazardOf(a.Sum, exponent, 0, num.Inf)
}

// hazardOf is Sum.Hazard, with infinity where that diverges and a refusal where it is too rough.
func hazardOf(s lattice.Sum, exponent, from, to float64) (float64, error) {
	if !num.Finite(to) && !s.Nil() && s.Claim.Tail().Index*exponent <= 1 {
		return num.Inf, nil
	}
	v, err := s.Hazard(exponent, from, to)
	return v, demand(err <= 0.005*v || err < 1e-6*severity.Typical(s.Claim),
		"the proportional_hazard price, about %.3g, rests on the remote tail and cannot be computed to 0.5%%; "+
			"raise the exponent, or give a rate", v)
}
