// Package company gives the totals and the largest occurrences of books with lines, events,
// factors and inflation. Given the factors the sources are independent, so each formula is a
// compound one, integrated over the factors. It knows claims and recoveries, and no surplus.
package company

import (
	"errors"
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/process"
)

// A Total is the sum of a part of each occurrence by the horizon.
type Total struct {
	Program *priced.Program
	Part    priced.Part
	// Interest is the force at which each amount is grown to the horizon.
	Interest float64
	// Afford says why work of a size, in about nanoseconds, is not to be done.
	Afford func(cost float64) error
}

// mostWork is the size of the largest calculation that is tried, whatever the budget.
const mostWork = 2e10

func (t Total) afford(cost float64) error {
	if cost > mostWork {
		return errors.New("the factors, periods or events are too many to integrate over")
	}
	return t.Afford(cost)
}

// A cell is a stretch of time in which one source's occurrences have one law.
type cell struct {
	from, to float64
	// step is a time that stands for all the source's cells with that law.
	step float64
}

// cells returns those of a source between two times.
func (t Total) cells(source int, from, to float64) (cells []cell) {
	steps := t.Program.Steps(source, 0, t.Program.Horizon)
	first, _ := slices.BinarySearch(steps, from)
	for k := max(first, 1); k < len(steps) && steps[k-1] < to; k++ {
		c := cell{from: max(steps[k-1], from), to: min(steps[k], to), step: (steps[k-1] + steps[k]) / 2}
		if c.to-c.from > 1e-12*to {
			cells = append(cells, c)
		}
	}
	return cells
}

// count returns a source's expected occurrences in a cell before any rate factor, each
// weighted by a power of its growth.
func (t Total) count(s *process.Source, c cell, power float64) float64 {
	if t.Interest == 0 {
		return s.Arrivals.Expected(c.from, c.to)
	}
	return num.Integrate(func(at float64) float64 {
		return s.Arrivals.Intensity(at) * math.Exp(power*t.Interest*(t.Program.Horizon-at))
	}, s.Cuts(c.from, c.to)...)
}

// draws returns the times between which the factors stay the same.
func (t Total) draws() []float64 {
	p := t.Program
	if f := p.Book.Factors; f != nil && f.Period > 0 {
		return num.Cuts(0, p.Horizon, num.Multiples(f.Period, 0, p.Horizon*(1-1e-12))...)
	}
	return []float64{0, p.Horizon}
}

// sources returns those that add to the total.
func (t Total) sources() (indices []int, err error) {
	p := t.Program
	for i, s := range p.Sources {
		if s.Expected(0, p.Horizon) == 0 || !p.Concerns(i, t.Part) {
			continue
		}
		if s.Arrivals.Pattern().Dependent {
			return nil, p.Independent(i)
		}
		indices = append(indices, i)
	}
	return indices, nil
}

// factors returns those of some sources, ascending.
func (t Total) factors(sources []int) []int {
	var all []int
	for _, i := range sources {
		all = append(all, t.Program.Sources[i].RateFactor, t.Program.Sources[i].SizeFactor)
	}
	slices.Sort(all)
	return slices.DeleteFunc(slices.Compact(all), func(f int) bool { return f < 0 })
}

// lawCost returns the size of the work of one moment of a source's amount.
func lawCost(s *process.Source) float64 {
	switch {
	case s.Table != nil:
		return 2e4 + 300*float64(len(s.Table.Rows()))
	case s.Years != nil:
		return 2e4 + 30*float64(s.Years.Rows())
	}
	return 2e4 * float64(len(s.Hits))
}

// Mean returns the mean, which may be infinite.
func (t Total) Mean() (priced.Figure, error) {
	sources, err := t.sources()
	if err != nil {
		return priced.Figure{}, err
	}
	mean := 0.0
	for _, i := range sources {
		s := t.Program.Sources[i]
		if err := t.checkDays(i); err != nil {
			return priced.Figure{}, err
		}
		for _, c := range t.cells(i, 0, t.Program.Horizon) {
			each, err := t.Program.MeanOf(i, t.Part, c.step)
			if err != nil {
				return priced.Figure{}, err
			}
			if count := t.count(s, c, 1); count > 0 {
				mean += s.MeanRateFactor * count * each
			}
		}
	}
	return priced.Figure{Value: mean, Error: MeanAccuracy(t.Program) * mean}, nil
}

// MeanAccuracy returns the relative error of a program's expected claims and payments,
// which are integrals where sizes have a factor or an event's recovery is shared out.
func MeanAccuracy(p *priced.Program) (relative float64) {
	for _, s := range p.Sources {
		switch {
		case s.SizeFactor >= 0 && s.RateFactor >= 0:
			return 1e-5
		case s.SizeFactor >= 0 || s.Event >= 0:
			relative = 1e-7
		}
	}
	return relative
}
