package priced

import (
	"fmt"
	"math"

	"github.com/ruinsim/ruinsim/internal/lattice"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process/severity"
)

// Sum returns the total of a part between two times as one compound sum, or why
// it is none. Poisson sources make one together; any other must be alone.
func (p *Program) Sum(part Part, from, to float64) (lattice.Sum, error) {
	return p.SumGiven(part, from, to, -1, 1)
}

// SumGiven is Sum for a known draw of the factor with an index, throughout that time.
func (p *Program) SumGiven(part Part, from, to float64, factor int, draw float64) (lattice.Sum, error) {
	var m severity.Mixture
	var count lattice.Count
	var alone error
	for i, s := range p.Sources {
		size, rate := 1.0, 1.0
		if factor >= 0 && s.SizeFactor == factor {
			size = draw
		}
		if factor >= 0 && s.RateFactor == factor {
			rate = draw
		}
		steps := p.Steps(i, from, to)
		for k := 1; k < len(steps); k++ {
			law, err := p.LawGiven(i, part, (steps[k-1]+steps[k])/2, size)
			own := lattice.CountOf(s.Arrivals, steps[k-1], steps[k])
			own.Poisson *= rate
			switch {
			case err != nil:
				return lattice.Sum{}, err
			case law == nil || own.Mean() == 0:
				continue
			case p.independentGiven(i, factor) != nil:
				return lattice.Sum{}, p.independentGiven(i, factor)
			case len(own.Terms) > 0:
				alone = fmt.Errorf("%s are not Poisson, and come with others of another law", p.subject(i))
			}
			count.Poisson += own.Poisson
			count.Terms = append(count.Terms, own.Terms...)
			m.Weights = append(m.Weights, own.Mean())
			m.Components = append(m.Components, law)
		}
	}
	if alone != nil && len(m.Components) > 1 {
		return lattice.Sum{}, alone
	}
	return lattice.Sum{Count: count, Claim: simplest(m)}, nil
}

// Independent says why a source's occurrences are not independent amounts with a known count, if they are not.
func (p *Program) Independent(source int) error { return p.independentGiven(source, -1) }

func (p *Program) independentGiven(source, factor int) error {
	switch s := p.Sources[source]; {
	case s.RateFactor >= 0 && s.RateFactor != factor || s.SizeFactor >= 0 && s.SizeFactor != factor:
		return fmt.Errorf("%s share a factor", p.subject(source))
	case s.Years != nil:
		return fmt.Errorf("%s come from a year table", p.subject(source))
	case s.Arrivals.Pattern().Dependent:
		return fmt.Errorf("%s come at renewal, markov_modulated or hawkes arrivals", p.subject(source))
	}
	return nil
}

// concerned returns the sources in which a part may be above 0 at t.
func (p *Program) concerned(part Part, t float64) (sources []int) {
	for i := range p.Sources {
		if law, err := p.LawGiven(i, part, t, 1); law != nil || err != nil {
			sources = append(sources, i)
		}
	}
	return sources
}

// OnlyFactor returns the index of a factor if one draw of it is all of the factors
// that a part's total between two times depends on. Otherwise it returns -1.
func (p *Program) OnlyFactor(part Part, from, to float64) int {
	factors, only := p.Origin().Book.Factors, -1
	if factors == nil || factors.Period > 0 && len(num.Cuts(from, to, num.Multiples(factors.Period, from, to)...)) > 2 {
		return -1
	}
	for _, i := range p.concerned(part, from) {
		for _, factor := range [2]int{p.Sources[i].RateFactor, p.Sources[i].SizeFactor} {
			if factor >= 0 && only >= 0 && factor != only {
				return -1
			}
			only = max(only, factor)
		}
	}
	return only
}

// YearTotals returns a part's total in each year of a year table. It returns nil
// unless that table alone brings the part, and the two times are one of its periods.
func (p *Program) YearTotals(part Part, from, to float64) []float64 {
	sources := p.concerned(part, from)
	if len(sources) != 1 {
		return nil
	}
	s := p.Sources[sources[0]]
	if s.Years == nil || s.SizeFactor >= 0 || len(p.Steps(sources[0], from, to)) > 2 ||
		math.Abs(to-from-s.Period) > 1e-11*to || math.Abs(math.Remainder(from, s.Period)) > 1e-11*to {
		return nil
	}
	splits, err := p.splits(sources[0], part, scale{t: (from + to) / 2, factor: 1})
	if err != nil {
		return nil
	}
	totals := make([]float64, s.Years.Count())
	for _, term := range splits[0].picked {
		for year := range totals {
			losses, _ := s.Years.Year(year)
			for _, loss := range losses {
				totals[year] += term.amount.At(loss)
			}
		}
	}
	return totals
}
