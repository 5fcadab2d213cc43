package sim

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
)

// noise supplies a path's Brownian motion. It starts again for each walk.
type noise interface {
	// step returns the motion over a time, as a standard normal variate, and a unit
	// exponential variate.
	step(length float64) (normal, exponential float64)
	// peak returns another unit exponential variate.
	peak() float64
	// aside returns two such variates from a stream of their own: what is drawn only
	// on some walks must not shift the motion.
	aside() (normal, exponential float64)
}

// substep returns the longest step for a diffusion. The bridge between two
// points is exact for a constant drift, so a step is needed only where the drift
// changes with time or with the surplus.
func substep(p *priced.Program, refinement int) float64 {
	s, d, step := p.Surplus, p.Dividends, num.Inf
	if s.Volatility == 0 {
		return step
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
	if d.Active {
		step = min(step, p.Horizon/64, math.Pow((d.Level-s.RuinLevel)/s.Volatility, 2)/32, 0.01/d.Discount)
		if !d.IsBarrier() {
			step = min(step, math.Pow(s.Volatility/d.Rate, 2)/64)
		}
		step = max(step, p.Horizon/4096)
	}
	return step / float64(refinement)
}

// diffuse follows a surplus with volatility to the end of a gap within one segment.
func (w *walker) diffuse(s *segment, end float64) {
	for left := math.Ceil((end - w.t) / w.substep); left > 1; left-- {
		w.wander(s, w.t+(end-w.t)/left)
	}
	w.wander(s, end)
}

// wander draws the surplus at the end of one step from its exact law, then the
// lowest point of the Brownian bridge between the two ends.
func (w *walker) wander(s *segment, end float64) {
	length := end - w.t
	normal, exponential := w.noise.step(length)
	// Heights above the ruin level, discounted by shrink to the step's start, are a
	// Brownian motion on a changed clock.
	variance, shrink := w.Surplus.Volatility*w.Surplus.Volatility, 1.0
	if s.interest == 0 {
		variance *= length
	} else {
		variance, shrink = variance*num.Accrual(2*s.interest, length), 1-s.interest*num.Accrual(-s.interest, length)
	}
	x, spread := s.move(w.x, w.t, end, 0)+math.Sqrt(variance)*normal, 2*variance*exponential*shrink*shrink
	if w.Dividends.Active {
		if peak := variance * w.noise.peak(); w.paying && !clears(w.payLevel-w.x, w.payLevel-x, 2*peak) {
			if w.reflected && !clears(w.x-w.watch(), x-w.watch(), spread) {
				w.note(w.x - dip(x-w.x, spread))
			}
			x -= w.overflow(x, peak, end)
		}
	}
	if watch := w.watch(); s.interest != 0 || !clears(w.x-watch, x-watch, spread) {
		a, b := w.x-w.ruinLevel, (x-w.ruinLevel)*shrink
		depth := dip(b-a, spread)
		if w.note(w.x - depth); !w.ruined && depth > a {
			w.ruin(w.t+length*crossing(a, math.Abs(b), variance*shrink*shrink, w.noise.aside), 0)
		}
	}
	w.t, w.x = end, x
	w.mark()
}

// dip returns how far below its start a bridge goes that ends so much above it. Its
// spread is twice its variance, times a unit exponential variate.
func dip(rise, spread float64) float64 { return (math.Sqrt(rise*rise+spread) - rise) / 2 }

// clears reports whether such a bridge stays above 0, given its two ends.
func clears(a, b, spread float64) bool { return a > 0 && 4*a*b > spread }

// overflow pays the dividends of a step that would end at x, and returns them.
// Under a barrier they are what the bridge's highest point exceeds it by, which
// is the exact reflection. A threshold pays its rate for the share of the step
// spent above it, but no more than a barrier would.
func (w *walker) overflow(x, spread, end float64) float64 {
	a, b := w.x-w.payLevel, x-w.payLevel
	amount := max((a+b+math.Sqrt((b-a)*(b-a)+2*spread))/2, 0)
	if !w.Dividends.IsBarrier() && amount > 0 {
		amount = min(amount, w.Dividends.Rate*(end-w.t)*(max(a, 0)+max(b, 0))/(math.Abs(a)+math.Abs(b)+1e-300))
	}
	if amount > 0 {
		w.lump(amount, (w.t+end)/2)
	}
	return amount
}

// crossing returns the share of a step after which a bridge first meets a level,
// given that it does. It starts a above the level and ends b away from it. The
// odds of that share are inverse Gaussian, drawn as by Michael, Schucany and Haas.
func crossing(a, b, variance float64, aside func() (normal, exponential float64)) float64 {
	if a <= 0 {
		return 0
	}
	normal, exponential := aside()
	y := normal * normal * variance / (2 * a)
	// The two candidates for the odds are a / far and a far / b².
	far := b + y + math.Sqrt(y*(y+2*b))
	if math.Exp(-exponential)*(far+b) <= far {
		return a / (a + far)
	}
	return a * far / (a*far + b*b)
}
