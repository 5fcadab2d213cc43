package priced

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
)

// Merge returns the arrivals of all the sources together, before any rate factor.
// It reports false unless there is one source, or all are Poisson with
// intensities that keep their proportions.
func Merge(sources []*process.Source) (process.Arrivals, bool) {
	if len(sources) == 1 {
		return sources[0].Arrivals, true
	}
	common, total := "", 0.0
	var at func(rate float64) process.Arrivals
	for _, s := range sources {
		shape, rate, scaled := poissonShape(s.Arrivals)
		switch {
		case scaled != nil && rate == 0:
		case scaled == nil || common != "" && shape != common:
			return process.Poisson{}, false
		default:
			common, at = shape, scaled
			total += rate
		}
	}
	if at == nil {
		return process.Poisson{}, true
	}
	return at(total), true
}

// poissonShape returns what is the same for proportional Poisson arrivals, their
// rate, and the same arrivals at any rate. The last is nil if they are not Poisson.
func poissonShape(arrivals process.Arrivals) (shape string, rate float64, at func(rate float64) process.Arrivals) {
	switch a := arrivals.(type) {
	case process.Poisson:
		return fmt.Sprint(a.Growth), a.Rate, func(rate float64) process.Arrivals {
			return process.Poisson{Rate: rate, Growth: a.Growth}
		}
	case process.Piecewise:
		if a.Pattern().Width == 0 {
			return poissonShape(process.Poisson{Rate: a.Rates[0], Growth: a.Growth})
		}
		own := floats.Sum(a.Rates)
		at = func(rate float64) process.Arrivals {
			rates := floats.ScaleTo(make([]float64, len(a.Rates)), rate/own, a.Rates)
			return process.Piecewise{Rates: rates, Width: a.Width, Growth: a.Growth}
		}
		return fmt.Sprintf("%.12g %v %v", at(1).(process.Piecewise).Rates, a.Width, a.Growth), own, at
	case process.Sinusoidal:
		if a.Amplitude == 0 {
			return poissonShape(process.Poisson{Rate: a.Mean, Growth: a.Growth})
		}
		shape = fmt.Sprintf("%.12g %v %v %v", a.Amplitude/a.Mean, a.Period, a.Phase, a.Growth)
		return shape, a.Mean, func(rate float64) process.Arrivals {
			scaled := a
			scaled.Mean, scaled.Amplitude = rate, a.Amplitude*rate/a.Mean
			return scaled
		}
	}
	return "", 0, nil
}

// Compound returns the program as one of a plain book, whose claims are the
// occurrences, or why there is none. A plain book's program is its own.
//
// The twin's Book, Retained, Ceded and flows are right for every formula. Its Keep
// and Cede are nil, as what is kept is no function of the gross amount, and its
// Leading covers are all those before the first with a period.
func (p *Program) Compound() (*Program, error) {
	if p.Book.Plain() {
		return p, nil
	}
	p.twin.once.Do(func() { p.twin.program, p.twin.err = p.compound() })
	return p.twin.program, p.twin.err
}

// Origin returns the program whose Compound this is, or itself.
func (p *Program) Origin() *Program { return cmp.Or(p.origin, p) }

func (p *Program) compound() (*Program, error) {
	arrivals, merged := Merge(p.Sources)
	switch {
	case p.Book.Factors != nil:
		return nil, errors.New("claims share random factors")
	case slices.ContainsFunc(p.Sources, func(s *process.Source) bool { return s.Inflation.Rate != 0 }):
		return nil, errors.New("claims change with inflation")
	case slices.ContainsFunc(p.Sources, func(s *process.Source) bool { return s.Years != nil }):
		return nil, errors.New("the events of a year table are not Poisson")
	case !merged:
		return nil, errors.New("the lines and events are not all Poisson with the same seasons and growth")
	}
	twin := *p
	twin.Leading = len(p.Covers)
	if i := slices.IndexFunc(p.Covers, func(c Cover) bool { return c.Period > 0 }); i >= 0 {
		twin.Leading = slices.IndexFunc(p.Covers, func(c Cover) bool { return c.Treaty == p.Covers[i].Treaty })
	}
	leading := *p
	leading.Covers = p.Covers[:twin.Leading]
	claim, grossErr := leading.occurrence(GrossPart(AllLines))
	var keptErr, cededErr error
	twin.Retained, keptErr = leading.occurrence(KeptPart(AllLines))
	twin.Ceded, cededErr = leading.occurrence(CededPart())
	if err := cmp.Or(grossErr, keptErr, cededErr); err != nil {
		return nil, err
	}
	twin.Book = &process.Book{Arrivals: arrivals, Severity: claim}
	twin.Keep, twin.Cede = nil, nil
	twin.origin = p
	twin.Over = func(horizon float64) (*Program, error) {
		longer, err := p.Over(horizon)
		if err != nil {
			return nil, err
		}
		return longer.Compound()
	}
	return &twin, nil
}

// occurrence returns the law of a part of an occurrence from any of the sources,
// whose intensities keep their proportions.
func (p *Program) occurrence(part Part) (severity.Law, error) {
	var m severity.Mixture
	for i, s := range p.Sources {
		law, err := p.Law(i, part, 0)
		if err != nil {
			return nil, err
		}
		if _, rate, _ := poissonShape(s.Arrivals); rate > 0 || len(p.Sources) == 1 {
			m.Weights = append(m.Weights, rate)
			m.Components = append(m.Components, orNothing(law))
		}
	}
	if len(m.Weights) > 1 {
		floats.Scale(1/floats.Sum(m.Weights), m.Weights)
	}
	return simplest(m), nil
}
