package treaty

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"sort"

	"github.com/ruinsim/ruinsim/internal/lattice"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/process/severity"
)

// A noFormula is the reason why only a simulation can give a price or a mean.
type noFormula struct{ error }

// grossFlow returns a line's gross premium.
func (b *builder) grossFlow(line int, premium Principle) (priced.Flow, error) {
	f := b.noFlow()
	switch rate := premium.(type) {
	case nil:
		return f, demand(b.LossModel, "%w", errNoPremium)
	case Rate, Proportional, RateOnLine, OfPremium:
		var err error
		f.Flat, err = rate.price(nil)
		return f, err
	}
	f, err := b.flow(premium, priced.GrossPart(line))
	if reason, ok := errors.AsType[noFormula](err); ok {
		return f, fmt.Errorf("this principle is not supported here, because %w; give a loading with no principle, or a rate",
			reason.error)
	}
	return f, err
}

// flow prices a part of each occurrence, at the intensities and the prices of each moment.
func (b *builder) flow(principle Principle, part priced.Part) (priced.Flow, error) {
	_, byMean := principle.(ExpectedValue)
	if byMean && (!b.Book.Plain() || b.Pattern().Dependent || len(b.Steps(0, 0, b.farthest())) > 2) {
		return b.meanFlow(principle, part)
	}
	streams, err := b.streams(part)
	switch {
	case err != nil:
		return b.noFlow(), noFormula{err}
	case len(streams) == 0:
		_, err := principle.price(aggregate{lattice.Sum{Claim: severity.Share(0).Of(nil)}})
		return b.noFlow(), err
	case len(streams) == 1 && len(streams[0].laws) == 1:
		f, err := b.flowOf(b.Sources[streams[0].source].Arrivals, principle, streams[0].laws[0])
		if b.Book.Plain() {
			return f, err
		}
		return f.On(b.clock, b.proportional), err
	}
	switch principle.(type) {
	case Variance, Exponential: // additive over independent risks
		return b.additive(streams, principle.price)
	case ProportionalHazard:
		return b.stepwiseFlow(streams, principle)
	}
	return b.momentFlow(streams, principle)
}

// meanFlow is flow for a principle that needs the mean alone.
func (b *builder) meanFlow(principle Principle, part priced.Part) (priced.Flow, error) {
	f := b.noFlow()
	for source := range b.Sources {
		steps := b.Steps(source, 0, b.farthest())
		prices := make([]float64, len(steps)-1)
		for k := range prices {
			if b.Sources[source].Expected(steps[k], steps[k+1]) == 0 {
				continue
			}
			mean, err := b.MeanOf(source, part, (steps[k]+steps[k+1])/2)
			if err != nil {
				return f, noFormula{err}
			}
			if prices[k], err = principle.price(moments{first: mean}); err != nil {
				return f, err
			}
		}
		f = f.Plus(1, b.perOccurrence(source, steps, prices))
	}
	return f, nil
}

// perOccurrence returns the flow of an amount for each expected occurrence of a
// source. There is one amount for each time between two steps.
func (b *builder) perOccurrence(source int, steps, amounts []float64) priced.Flow {
	s := b.Sources[source]
	if slices.Min(amounts) == slices.Max(amounts) {
		return priced.Flow{Arrivals: s.Arrivals, PerClaim: amounts[0] * s.MeanRateFactor}.On(b.clock, b.proportional)
	}
	pattern := s.Arrivals.Pattern()
	return priced.Flow{Arrivals: b.clock, Terms: []priced.Term{{
		Weight: 1, Stepwise: pattern.Stepwise,
		Rate:   func(t float64) float64 { return amounts[stepAt(steps, t)] * s.Intensity(t) },
		Breaks: func(from, to float64) []float64 { return append(pattern.Breaks(from, to), between(steps, from, to)...) },
	}}}
}

// stepAt returns the index of the stretch between two steps that holds t, or of the nearest.
func stepAt(steps []float64, t float64) int {
	return sort.Search(len(steps)-2, func(i int) bool { return steps[i+1] > t*(1+1e-14) })
}

func between(steps []float64, from, to float64) []float64 {
	return steps[stepAt(steps, from)+1 : stepAt(steps, to)+1]
}

// A stream is the occurrences of one source, with the law of a part of them between each two steps.
type stream struct {
	source int
	steps  []float64
	laws   []severity.Law
}

// streams returns those in which a part is not always 0, or why they are not independent compound sums.
func (b *builder) streams(part priced.Part) (streams []stream, err error) {
	for source := range b.Sources {
		s, some := stream{source: source, steps: b.Steps(source, 0, b.farthest())}, false
		for k := 1; k < len(s.steps); k++ {
			law, err := b.Law(source, part, (s.steps[k-1]+s.steps[k])/2)
			if err != nil {
				return nil, err
			}
			if some = some || law != nil; law == nil {
				law = severity.Share(0).Of(nil)
			}
			s.laws = append(s.laws, law)
		}
		if !some {
			continue
		}
		if err := b.Independent(source); err != nil {
			return nil, err
		}
		streams = append(streams, s)
	}
	return streams, nil
}

// additive returns the flow of a measure that adds up over independent risks.
func (b *builder) additive(streams []stream, measure func(risk) (float64, error)) (priced.Flow, error) {
	f := b.noFlow()
	for _, s := range streams {
		count := lattice.Count{Poisson: 1}
		if arrivals := b.Sources[s.source].Arrivals; arrivals.Pattern().Counted {
			count = lattice.CountOf(arrivals, 0, 1)
		}
		amounts := make([]float64, len(s.laws))
		for k := 0; k < len(amounts) && count.Mean() > 0; k++ {
			amount, err := measure(aggregate{lattice.Sum{Count: count, Claim: s.laws[k]}})
			if err != nil {
				return f, err
			}
			amounts[k] = amount / count.Mean()
		}
		f = f.Plus(1, b.perOccurrence(s.source, s.steps, amounts))
	}
	return f, nil
}

// momentFlow is flow for a principle that needs the mean and the variance.
func (b *builder) momentFlow(streams []stream, principle Principle) (priced.Flow, error) {
	mean, _ := b.additive(streams, func(s risk) (float64, error) { return s.mean(), nil })
	variance, _ := b.additive(streams, func(s risk) (float64, error) { return s.variance(), nil })
	price := func(t float64) (float64, error) {
		return principle.price(moments{max(mean.At(t), 0), max(variance.At(t), 0)})
	}
	both, f := mean.Plus(1, variance), b.noFlow()
	if both.Steady() {
		var err error
		f.Flat, err = price(0)
		return f, err
	}
	cuts := both.Cuts(0, b.farthest())
	for i := 1; i < len(cuts); i++ {
		for _, share := range sampleShares {
			if _, err := price(cuts[i-1] + share*(cuts[i]-cuts[i-1])); err != nil {
				return f, err
			}
		}
	}
	f.Terms = []priced.Term{{Weight: 1, Breaks: both.Cuts, Stepwise: both.Stepwise(), Rate: func(t float64) float64 {
		rate, _ := price(t) // it has one wherever it was tried
		return rate
	}}}
	return f, nil
}

// stepwiseFlow is flow for a principle that needs the whole distribution.
func (b *builder) stepwiseFlow(streams []stream, principle Principle) (priced.Flow, error) {
	const mostPrices = 100
	var times []float64
	for _, s := range streams {
		pattern := b.Sources[s.source].Arrivals.Pattern()
		if !pattern.Stepwise || pattern.Counted && len(streams) > 1 {
			return b.noFlow(), noFormula{errors.New("its claims come from several laws, " +
				"at intensities that are not Poisson and constant by seasons")}
		}
		times = slices.Concat(times, s.steps, pattern.Breaks(0, b.farthest()))
	}
	cuts := num.Cuts(0, b.farthest(), times...)
	rates, known := make([]float64, len(cuts)-1), map[string]float64{}
	for i := range rates {
		sum, key := b.unitAt(streams, (cuts[i]+cuts[i+1])/2)
		if _, ok := known[key]; !ok {
			price, err := principle.price(aggregate{sum})
			if len(known) == mostPrices {
				err = noFormula{fmt.Errorf("its claims change more than %d times", mostPrices)}
			}
			if known[key] = price; err != nil {
				return b.noFlow(), err
			}
		}
		rates[i] = known[key]
	}
	f := priced.Flow{Arrivals: b.clock, Flat: rates[0]}
	if len(known) > 1 {
		f.Flat, f.Terms = 0, []priced.Term{{
			Weight: 1, Stepwise: true,
			Rate:   func(t float64) float64 { return rates[stepAt(cuts, t)] },
			Breaks: func(from, to float64) []float64 { return between(cuts, from, to) },
		}}
	}
	return f, nil
}

// unitAt returns one unit of time's claims at the intensities and prices of t,
// with a key that is the same for times that are alike.
func (b *builder) unitAt(streams []stream, t float64) (sum lattice.Sum, key string) {
	var m severity.Mixture
	for _, s := range streams {
		arrivals, k := b.Sources[s.source].Arrivals, stepAt(s.steps, t)
		m.Weights = append(m.Weights, cmp.Or(arrivals.Intensity(t), 1e-300))
		m.Components = append(m.Components, s.laws[k])
		if sum.Count.Poisson += arrivals.Intensity(t); arrivals.Pattern().Counted {
			sum.Count = lattice.CountOf(arrivals, 0, 1)
		}
		key += fmt.Sprint(k, arrivals.Intensity(t), " ")
	}
	sum.Claim = m
	return sum, key
}

// moments are a risk of which no more is known.
type moments struct{ first, spread float64 }

func (m moments) mean() float64 { return m.first }

func (m moments) variance() float64 { return m.spread }

var errMomentsOnly = noFormula{errors.New("only the mean and the variance of what it pays are known")}

func (moments) logMGF(float64) (float64, error) { return 0, errMomentsOnly }

func (moments) hazard(float64) (float64, error) { return 0, errMomentsOnly }
