package sim

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
)

// diffuse follows a surplus with volatility to the end of a gap within one segment.
func (w *walker) diffuse(s *segment, end float64) {
	if end-w.t > w.substep {
		for left := math.Ceil((end - w.t) / w.substep); left > 1; left-- {
			to := w.t + (end-w.t)/left
			w.wander(s, to, w.noise.step(to-w.t, s.interest))
		}
	}
	w.wander(s, end, w.noise.step(end-w.t, s.interest))
}

// A stride is one step of a diffusion, to the time end and the surplus x. Heights above
// a level, discounted by shrink to its start, are a Brownian bridge with the variance.
type stride struct{ end, x, shrink, variance float64 }

func (w *walker) stride(s *segment, end, motion, drain float64) stride {
	length, volatility := end-w.t, w.Surplus.Volatility
	d := stride{end, s.move(w.x, w.t, end, drain) + volatility*motion, 1, volatility * volatility * length}
	if s.interest != 0 {
		accrual := num.Accrual(-s.interest, length)
		d.shrink = 1 - s.interest*accrual
		d.variance = volatility * volatility * accrual * (1 + d.shrink) / 2
	}
	return d
}

// clears reports whether a stride from x keeps to one side of a level, but for a probability of 1e-22.
func (d *stride) clears(x, level float64) bool {
	return (x-level)*(d.x-level)*d.shrink > reach*reach*d.variance
}

// wander takes one step, with its motion, by the exact law of its end. It then draws
// what matters of the bridge between the two ends.
func (w *walker) wander(s *segment, end, motion float64) {
	drain := 0.0
	if w.paying && w.x > w.payLevel && !w.Dividends.IsBarrier() {
		drain = w.Dividends.Rate
	}
	d := w.stride(s, end, motion, drain)
	switch {
	case !w.paying || d.clears(w.x, w.payLevel):
		if t := w.t; drain > 0 {
			w.stream(drain, end)
			w.t = t
		}
	case w.Dividends.IsBarrier():
		w.overflow(&d, w.noise.extreme(highest), w.noise.extreme)
	default:
		w.straddle(s, end, motion)
		return
	}
	w.sink(&d, w.noise.extreme)
	w.t, w.x = end, d.x
	w.mark()
}

// straddle takes a step that may meet a threshold in short ones, along its bridge.
func (w *walker) straddle(s *segment, end, motion float64) {
	for left := math.Ceil((end - w.t) / w.finestep); left > 0; left-- {
		to, own := end, motion
		// Both are drawn whether or not they are needed, so that all walks of a path agree.
		normal, peak := w.noise.aside()
		_, trough := w.noise.aside()
		if left > 1 {
			to = w.t + (end-w.t)/left
			whole, later := num.Accrual(2*s.interest, end-w.t), num.Accrual(2*s.interest, end-to)
			part := motion*(1-later/whole) + normal*math.Sqrt((whole-later)*later/whole)
			own, motion = part/(1+s.interest*num.Accrual(s.interest, end-to)), motion-part
		}
		d := w.stride(s, to, own, 0)
		if w.paying {
			w.overflow(&d, peak, nil)
		}
		w.sink(&d, func(int) float64 { return trough })
		w.t, w.x = to, d.x
		w.mark()
	}
}

// sink looks for ruin and a new lowest point on a stride's bridge.
func (w *walker) sink(d *stride, exponential func(which int) float64) {
	watch := w.watch()
	if w.Surplus.Interest != 0 && w.low > math.Inf(-1) {
		w.deflate()
		watch = max(w.danger, w.ruinLevel+(w.low-w.ruinLevel)/w.deflator)
	}
	a, b := w.x-w.ruinLevel, (d.x-w.ruinLevel)*d.shrink
	if above := w.x - watch; above > 0 && above*(above+b-a) > reach*reach*d.variance {
		return
	}
	depth := (math.Sqrt((b-a)*(b-a)+2*d.variance*exponential(lowest)) - (b - a)) / 2
	if w.note(w.x - depth); !w.ruined && depth > a {
		w.ruin(w.t+(d.end-w.t)*crossing(a, math.Abs(b), d.variance, w.noise.aside), 0)
	}
}

// overflow takes from a stride the dividends that it pays. Under a barrier they are
// what the bridge's highest point exceeds it by, which is the exact reflection. A
// threshold pays its rate for the share of the step spent above it, but no more than
// a barrier would.
func (w *walker) overflow(d *stride, peak float64, exponential func(which int) float64) {
	a, b, spread := w.x-w.payLevel, d.x-w.payLevel, 2*peak*d.variance/(d.shrink*d.shrink)
	if a < 0 && 4*a*b > spread {
		return
	}
	amount := max((a+b+math.Sqrt((b-a)*(b-a)+spread))/2, 0)
	if w.reflected { // the lowest point is that of the path without dividends
		if w.sink(d, exponential); w.ruined {
			return
		}
	} else if !w.Dividends.IsBarrier() {
		amount = min(amount, w.Dividends.Rate*(d.end-w.t)*(max(a, 0)+max(b, 0))/(math.Abs(a)+math.Abs(b)+1e-300))
	}
	w.lump(amount, (w.t+d.end)/2)
	if d.x -= amount; w.Dividends.IsBarrier() {
		d.x = min(d.x, w.payLevel) // as it is but for rounding
	}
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
