package path

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
)

// substeps returns the longest step for a diffusion, and the longest near a threshold.
// The bridge between two points is exact for a constant drift, so a step is needed only
// where the drift changes with time or with the surplus.
func substeps(p *priced.Program, refinement int) (step, fine float64) {
	s, d := p.Surplus, p.Dividends
	step = num.Inf
	if s.Volatility == 0 {
		return step, step
	}
	if s.Interest != 0 {
		step = min(p.Horizon/16, 1/(64*math.Abs(s.Interest)))
	}
	if !p.Net.Stepwise() {
		step = min(step, p.Horizon/64)
		if cycle := p.Pattern().Cycle; cycle > 0 {
			step = min(step, cycle/64)
		}
	}
	fine = step
	if d.Active {
		across := math.Pow((d.Level-s.RuinLevel)/s.Volatility, 2) // about the time from one level to the other
		step = max(min(step, p.Horizon/64, across/32, 0.01/d.Discount), p.Horizon/4096)
		fine = step
		if !d.IsBarrier() {
			fine = max(min(step, math.Pow(s.Volatility/d.Rate, 2)/64), p.Horizon/4096)
		}
	}
	return step / float64(refinement), fine / float64(refinement)
}
