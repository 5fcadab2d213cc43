package claims

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
)

// A Pool is the small claims of one line and one class of its profile. They are not drawn, but
// flow as a Brownian motion with their mean and variance (Asmussen and Rosiński, 2001).
type Pool struct {
	// Source is that of the line's claims, with its Index among the book's.
	Source       *process.Source
	Index, Class int
	// Moments are the means of the powers 0 to 3 of what one of the source's arrivals adds, before
	// its size factor and inflation.
	Moments [4]float64
	// Scales are the like for the size factor.
	Scales [4]float64
	// Largest bounds its claims.
	Largest float64
}

// MeanRate returns what flows per unit of time at t, over all draws of the factors.
func (p *Pool) MeanRate(t float64) float64 {
	return p.Source.Intensity(t) * p.Source.Inflation.At(t) * p.Moments[1] * p.Scales[1]
}

// Cumulant returns the sum of a power of the pool's claims that is expected by a horizon.
func (p *Pool) Cumulant(power int, horizon float64) float64 {
	return Exposure(p.Source, power, horizon) * p.Moments[power] * p.Scales[power]
}

// Exposure returns the expected arrivals of a source by a horizon, each weighted by a power of its prices.
func Exposure(s *process.Source, power int, horizon float64) (sum float64) {
	if s.Inflation.Rate == 0 {
		return s.Expected(0, horizon)
	}
	cuts := s.Cuts(0, horizon)
	for i := 1; i < len(cuts); i++ {
		sum += s.Expected(cuts[i-1], cuts[i]) * math.Pow(s.Inflation.At((cuts[i-1]+cuts[i])/2), float64(power))
	}
	return sum
}

// highFactor is the chance that a size factor lifts the largest pooled claims above the amount.
const highFactor = 1e-6

// Poolable says why a source's claims must all be drawn, or is nil.
func Poolable(s *process.Source) error {
	pattern := s.Arrivals.Pattern()
	switch {
	case s.Event >= 0:
		return errors.New("events are never pooled")
	case pattern.Counted || pattern.Dependent:
		return errors.New("the arrivals are not Poisson, so small and large claims are not independent; " +
			"a rate_factor on Poisson arrivals makes counts vary, and can be pooled")
	case s.Policy != nil && s.Policy.Deductible > 0 && scaled(s):
		return errors.New("a deductible on claims with a size factor, inflation or a profile needs each claim")
	}
	return nil
}

func scaled(s *process.Source) bool {
	return s.SizeFactor >= 0 || s.Inflation.Rate != 0 || s.Profile != nil
}

// BaseLaw returns that of a Poolable source's claims before any scaling, and the most by which they are scaled.
func BaseLaw(book *process.Book, s *process.Source, horizon float64) (law severity.Law, scale float64) {
	if !scaled(s) {
		return s.Policy.Of(s.Severity(0)), 1
	}
	sums, _ := s.Classes()
	return s.Severity(0), slices.Max(sums) * max(s.Inflation.At(horizon*(1-1e-12)), 1) * highSize(book, s)
}

func highSize(book *process.Book, s *process.Source) float64 {
	if s.SizeFactor < 0 {
		return 1
	}
	return severity.InverseSurvival(book.Factors.Variables[s.SizeFactor].Law, highFactor)
}

// Split returns the pools of a book's claims up to an amount, and the book of the claims that are left.
// sources are the book's. A line that is not Poolable stays whole.
func Split(book *process.Book, sources []*process.Source, horizon, below float64) (*process.Book, []Pool, error) {
	large := *book
	if book.Company != nil {
		large.Company = &process.Company{Lines: slices.Clone(book.Company.Lines), Events: book.Company.Events}
	}
	var pools []Pool
	var reason error
	for i, s := range sources {
		if err := Poolable(s); err != nil {
			if reason == nil {
				reason = err
			}
			continue
		}
		own := &large
		if book.Company != nil {
			line := &large.Company.Lines[s.Hits[0].Line]
			line.Claims = new(*line.Claims)
			own = line.Claims
		}
		law, scale := BaseLaw(book, s, horizon)
		cut := below / scale
		if !scaled(s) {
			own.Policy = nil
		} else if s.Policy != nil {
			cut = min(below, s.Policy.Limit) / scale
		}
		if err := keepAbove(own, law, cut); err != nil {
			return nil, nil, fmt.Errorf("the claims above %g: %w", below, err)
		}
		for _, pool := range newPools(s, i, law, cut, highSize(book, s)) {
			pool.Largest = min(cut, law.Tail().Max) * scale
			pools = append(pools, pool)
		}
	}
	if pools == nil {
		return nil, nil, reason
	}
	return &large, pools, nil
}

// keepAbove leaves a book the claims of a law that exceed a cut.
func keepAbove(book *process.Book, law severity.Law, cut float64) (err error) {
	share := law.Survival(cut)
	book.Severity = law
	if share < 1e-50 {
		share = 0
	} else if book.Severity, err = severity.NewTruncated(law, cut); err != nil {
		return err
	}
	switch a := book.Arrivals.(type) {
	case process.Poisson:
		a.Rate *= share
		book.Arrivals = a
	case process.Piecewise:
		a.Rates = floats.ScaleTo(make([]float64, len(a.Rates)), share, a.Rates)
		book.Arrivals = a
	case process.Sinusoidal:
		a.Mean, a.Amplitude = a.Mean*share, a.Amplitude*share
		book.Arrivals = a
	default:
		return fmt.Errorf("arrivals of the kind %v cannot be thinned", a)
	}
	return nil
}

func newPools(s *process.Source, index int, law severity.Law, cut, highSize float64) (pools []Pool) {
	above := law.Survival(cut)
	moments, scales := [4]float64{1 - above}, [4]float64{1, 1, 1, 1}
	for k := 1; k < len(moments); k++ {
		moments[k] = max(severity.LimitedMoment(law, k, cut)-above*math.Pow(cut, float64(k)), 0)
		if size := s.SizeLaw(); size != nil {
			scales[k] = severity.LimitedMoment(size, k, highSize)
		}
	}
	sums, probs := s.Classes()
	for class, sum := range sums {
		p := Pool{Source: s, Index: index, Class: class, Scales: scales}
		for k, moment := range moments {
			p.Moments[k] = probs[class] * moment * math.Pow(sum, float64(k))
		}
		pools = append(pools, p)
	}
	return pools
}
