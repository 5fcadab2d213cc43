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
		from := newFast(s, b.options.Engine.level())
		for i := group; i < len(frames); i += groups {
			from.start(b.key(forPilot, 0))
			frames[i] = newFrame(s.courses[i], from, paths)
		}
	})
	return frames
}

func newFrame(k *course, from *fast, paths int) frame {
	w := newWalker(k)
	// Where the pilot shows no spread, a claim or the premium sets the scale.
	claim := severity.Typical(k.Retained)
	if claim > 0 && k.Retained.Tail().HasMoment(1) {
		claim = max(claim, severity.Mean(k.Retained))
	}
	fallback := cmp.Or(claim+k.Surplus.Volatility*math.Sqrt(k.Horizon), k.Gross.Size(k.Horizon), 1)
	dates := make([][]float64, k.steps)
	// spare paths lie beyond the floors. needs are the largest so far, ascending.
	spare := int(math.Ceil(3*(1-k.Level)*float64(paths))) + 12 + paths/256
	needs, finals := make([]float64, spare+1), make([]float64, paths)
	var ceded, dividends []float64
	for path := range paths {
		from.next()
		w.reset(0, -needs[0])
		from.follow(w)
		if finals[path] = w.dates[k.steps-1]; path < axisPaths {
			for i, x := range w.dates {
				dates[i] = append(dates[i], x)
			}
			ceded, dividends = append(ceded, w.ceded+w.ledger.Ceded), append(dividends, w.dividends)
		}
		if floor := needs[0]; spare < paths && num.Finite(floor) && w.mayNeed(floor) {
			needs[0] = max(floor, w.need(from, floor, max(-w.low/4, fallback)))
			slices.Sort(needs)
		}
	}
	slices.Sort(finals)
	f := frame{
		Ceded: fitAxis(ceded, cmp.Or(severity.Typical(k.Book.Claim()), 1)), Dividends: fitAxis(dividends, fallback),
	}
	for _, sample := range dates {
		f.Dates = append(f.Dates, fitAxis(sample, fallback))
	}
	for i := 0; i < k.steps && k.sparse; i++ { // the grid of a diary
		f.Dates[i] = newAxis(k.income[from.dateCell[i]+1], f.Dates[k.steps-1].Scale)
	}
	last := f.Dates[k.steps-1]
	f.Loss, f.Worst, f.LossFloor = newAxis(-last.Centre, last.Scale), finals[0], math.Inf(-1)
	if spare < paths {
		// Just under the order statistic, so that an atom there is kept.
		f.Floor, f.LossFloor = needs[0]*(1-1e-6), -finals[spare]-1e-6*last.Scale-k.slack
	}
	if k.Dividends.IsBarrier() {
		f.Floor = min(f.Floor, k.payLevel-k.ruinLevel)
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
