package sim

import (
	"cmp"
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/parallel"
	"github.com/ruinsim/ruinsim/process/severity"
)

// A frame fixes where a model's tallies are centred and how finely they count.
// It comes from a few pilot paths that are then thrown away, so it decides the
// resolution of the results and never their expectation.
type frame struct {
	Dates                        []axis
	Loss, Need, Ceded, Dividends axis
	// Floor is a need that far more paths exceed than the required capital allows.
	// Lesser needs are not worked out. LossFloor is the like for the value at risk.
	Floor, LossFloor float64
	// Worst is a low final surplus, from which utilities are measured.
	Worst float64
}

func (f *frame) equal(g *frame) bool {
	return slices.Equal(f.Dates, g.Dates) && f.Floor == g.Floor && f.LossFloor == g.LossFloor && f.Worst == g.Worst &&
		[4]axis{f.Loss, f.Need, f.Ceded, f.Dividends} == [4]axis{g.Loss, g.Need, g.Ceded, g.Dividends}
}

// axisPaths is the most paths on which an axis is fitted. The floors use them all.
const axisPaths = 256

// pilot returns each course's frame.
func (b *Batch) pilot() []frame {
	s, paths := b.stage, 1024
	switch work := s.courses[0].Claims() + float64(len(s.cells)); {
	case work > 1e5:
		paths = 64
	case work > 2e3:
		paths = axisPaths
	}
	frames := make([]frame, len(s.courses))
	groups := min(b.options.Workers, len(frames))
	parallel.Each(groups, groups, func(group int) {
		from, samples := newFast(s, b.options.Engine.level()), []*sample{}
		for i := group; i < len(frames); i += groups {
			samples = append(samples, newSample(s.courses[i], paths))
		}
		from.start(b.key(forPilot, 0))
		for range paths {
			from.next()
			for _, one := range samples {
				one.take(from)
			}
		}
		for i, one := range samples {
			frames[group+i*groups] = one.frame(s)
		}
	})
	return frames
}

// A sample is one course's pilot paths.
type sample struct {
	*walker
	// fallback is the scale where the paths show no spread: a claim, or the premium.
	fallback float64
	// largest are the largest needs so far, ascending. The least becomes the floor, if there are more paths.
	largest, finals, cessions, values []float64
	surpluses                         [][]float64
}

func newSample(k *course, paths int) *sample {
	claim := severity.Typical(k.Retained)
	if claim > 0 && k.Retained.Tail().HasMoment(1) {
		claim = max(claim, severity.Mean(k.Retained))
	}
	p := &sample{walker: newWalker(k), surpluses: make([][]float64, k.steps)}
	p.fallback = cmp.Or(claim+k.Surplus.Volatility*math.Sqrt(k.Horizon), k.Gross.Size(k.Horizon), 1)
	if spare := int(math.Ceil(3*(1-k.Level)*float64(paths))) + 12 + paths/256; spare < paths {
		p.largest = make([]float64, spare+1)
	}
	return p
}

func (p *sample) take(from source) {
	floor := num.Inf
	if p.largest != nil {
		floor = p.largest[0]
	}
	p.reset(0, -floor)
	from.follow(p.walker)
	if p.finals = append(p.finals, p.x); len(p.finals) <= axisPaths {
		for i, x := range p.dates {
			p.surpluses[i] = append(p.surpluses[i], x)
		}
		p.cessions, p.values = append(p.cessions, p.ceded+p.ledger.Ceded), append(p.values, p.dividends)
	}
	if num.Finite(floor) && p.mayNeed(floor) {
		p.largest[0] = max(floor, p.need(from, floor, max(-p.low/4, p.fallback)))
		slices.Sort(p.largest)
	}
}

func (p *sample) frame(s *stage) frame {
	f := frame{Ceded: fitAxis(p.cessions, cmp.Or(severity.Typical(p.Book.Claim()), 1)), Dividends: fitAxis(p.values, p.fallback)}
	for _, surpluses := range p.surpluses {
		f.Dates = append(f.Dates, fitAxis(surpluses, p.fallback))
	}
	for i := 0; i < p.steps && p.sparse; i++ { // the grid of a diary
		f.Dates[i] = newAxis(p.income[s.dateCell[i]+1], f.Dates[p.steps-1].Scale)
	}
	slices.Sort(p.finals)
	last := f.Dates[p.steps-1]
	f.Loss, f.Worst, f.LossFloor = newAxis(-last.Centre, last.Scale), p.finals[0], math.Inf(-1)
	if p.largest != nil {
		// Just under the order statistic, so that an atom there is kept.
		f.Floor, f.LossFloor = p.largest[0]*(1-1e-6), -p.finals[len(p.largest)-1]-1e-6*last.Scale-p.slack
	}
	if p.Dividends.IsBarrier() {
		f.Floor = min(f.Floor, p.payLevel-p.ruinLevel)
	}
	f.Need = newAxis(f.Floor, max(f.Floor/4, last.Scale/4))
	return f
}

// fitAxis sorts a sample, and centres an axis on its median with a scale near
// its standard deviation, had it been normal.
func fitAxis(sample []float64, fallback float64) axis {
	slices.Sort(sample)
	n := len(sample)
	scale := max((sample[3*n/4]-sample[n/4])/1.35, (sample[n-1-n/16]-sample[n/16])/12)
	if !(scale > 1e-9*fallback) {
		scale = fallback
	}
	return newAxis(sample[n/2], scale)
}
