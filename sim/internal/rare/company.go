package rare

import (
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/internal/lattice"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
)

// standIn returns a classical process that is about as risky as a program, and
// whether its claims have a heavy tail. For a plain book it is the Average. A
// company's occurrences are taken as Poisson, and what factors, counts and year
// tables add to their variance as a diffusion of twice that variance.
func standIn(p *priced.Program) (c priced.Classical, heavy bool) {
	if p.Book.Plain() {
		c = p.Average()
		return c, !c.Claimless() && c.Claim.Tail().Rate == 0
	}
	// Covers with a period are left to newOutlook.
	leading := *p
	if i := slices.IndexFunc(p.Covers, func(c priced.Cover) bool { return c.Period > 0 }); i >= 0 {
		leading.Covers = p.Covers[:slices.IndexFunc(p.Covers, func(c priced.Cover) bool { return c.Treaty == p.Covers[i].Treaty })]
	}
	var amounts, weights []float64
	var ofFactors, variance float64 // the first is a deviation, as if all factors moved together
	for i, s := range p.Sources {
		count, law := s.Expected(0, p.Horizon), keptLaw(&leading, i)
		if count == 0 || law == nil {
			continue
		}
		heavy = heavy || law.Tail().Rate == 0
		own, probs := coarsened(law)
		mean := 0.0
		for k, x := range own {
			amounts, weights = append(amounts, x), append(weights, count/p.Claims()*probs[k])
			mean += x * probs[k]
		}
		ofFactors += count * mean * factorSpread(p, s)
		variance += max(pairsBeyondPoisson(s, p.Horizon), 0) * mean * mean
	}
	c = priced.Classical{
		Premium: p.Net.Total(0, p.Horizon) / p.Horizon, Rate: p.Claims() / p.Horizon,
		Diffusion: p.Surplus.Volatility*p.Surplus.Volatility/2 + (variance+ofFactors*ofFactors)/p.Horizon,
	}
	rest := 1.0
	for _, weight := range weights {
		rest -= weight
	}
	c.Claim, _ = severity.NewDiscrete(append(amounts, 0), append(weights, max(rest, 0))) // the weights add up to 1
	return c, heavy
}

// keptLaw returns the law of what is kept of a source's occurrence, or nil for nothing. Where
// that is not known it returns a riskier one: one of the gross losses, times their number.
func keptLaw(p *priced.Program, source int) severity.Law {
	if law, err := p.Law(source, priced.KeptPart(priced.AllLines), 0); err == nil {
		return law
	}
	s, m := p.Sources[source], severity.Mixture{}
	n := float64(len(s.Hits))
	for i, hit := range s.Hits {
		amount := s.Amount(i, 0, 0)
		m.Weights = append(m.Weights, hit.Probability/n, (1-hit.Probability)/n)
		m.Components = append(m.Components, severity.Share(n).Of(amount), severity.Share(0).Of(amount))
	}
	return m
}

// coarsened moves a law to a few amounts, each a fixed ratio above the last, keeping its mean.
func coarsened(law severity.Law) (amounts, probs []float64) {
	const ratio, least = 1.25, 1e-15
	// above is the mean of the survival function between the last two amounts.
	from, above := 0.0, 1.0
	for to := severity.Typical(law) / 8; above > least && to > 0 && len(amounts) < 400; from, to = to, to*ratio {
		next := min(severity.Integral(law, 0, 0, from, to)/(to-from), above)
		amounts, probs = append(amounts, from), append(probs, above-next)
		above = next
	}
	return append(amounts, from), append(probs, above)
}

// factorSpread returns about the deviation that its factors give a source's total, over its mean.
func factorSpread(p *priced.Program, s *process.Source) (spread float64) {
	for _, factor := range [2]int{s.RateFactor, s.SizeFactor} {
		if factor >= 0 {
			law := p.Book.Factors.Variables[factor].Law
			spread += math.Sqrt(max(severity.Moment(law, 2)/math.Pow(severity.Mean(law), 2)-1, 0) * p.Book.Factors.Period / p.Horizon)
		}
	}
	if math.IsNaN(spread) {
		return num.Inf
	}
	return spread
}

// pairsBeyondPoisson returns by how much the variance of a source's total exceeds that of
// Poisson occurrences, in squares of their mean.
func pairsBeyondPoisson(s *process.Source, horizon float64) float64 {
	if d, ok := s.Arrivals.(process.Dependent); ok && s.Years == nil {
		for w := 1e-4; w > 1e-12; w /= 10 { // the second derivative of the long-run growth
			if growth := d.CountGrowth(w); num.Finite(growth) {
				return 2 * (growth - w*d.Intensity(0)) / (w * w) * horizon
			}
		}
	}
	if s.Years == nil {
		return lattice.CountOf(s.Arrivals, 0, horizon).Factorial(2)
	}
	var total, products float64
	for y := range s.Years.Count() {
		losses, _ := s.Years.Year(y)
		year := 0.0
		for _, loss := range losses {
			products += 2 * year * loss
			year += loss
		}
		total += year
	}
	if total == 0 {
		return 0
	}
	years, mean := float64(s.Years.Count()), total/float64(s.Years.Rows())
	return (products/years - math.Pow(total/years, 2)) / (mean * mean) * horizon / s.Period
}
