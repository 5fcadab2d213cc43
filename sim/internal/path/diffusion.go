package path

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/sim/internal/claims"
)

func attachVolatility(w *Walker) { w.hooks.move, w.hooks.random = w.diffuseInSteps, true }

// diffuseInSteps follows a surplus with volatility to the end of a gap within one segment.
func (w *Walker) diffuseInSteps(s *Segment, end float64) {
	if end-w.Time > w.Program.Substep {
		for left := math.Ceil((end - w.Time) / w.Program.Substep); left > 1; left-- {
			to := w.Time + (end-w.Time)/left
			w.Diffuse(s, to, w.Motion.Step(to-w.Time, s.Interest))
		}
	}
	w.Diffuse(s, end, w.Motion.Step(end-w.Time, s.Interest))
}

// A step is one step of a diffusion, to the time end and the surplus x. Heights above
// a level, discounted by discount to its start, are a Brownian bridge with the variance.
type step struct{ end, x, discount, variance float64 }

func (w *Walker) newStep(s *Segment, end, motion, rate float64) step {
	length := end - w.Time
	volatility := w.Volatility
	d := step{end, s.Move(w.X, w.Time, end, rate) + volatility*motion, 1, volatility * volatility * length}
	if s.Interest != 0 {
		accrual := num.Accrual(-s.Interest, length)
		d.discount = 1 - s.Interest*accrual
		d.variance = volatility * volatility * accrual * (1 + d.discount) / 2
	}
	return d
}

// clears reports whether a step from x keeps to one side of a level, but for a probability of exp(-2 reach²).
func (d *step) clears(x, level, reach float64) bool {
	return (x-level)*(d.x-level)*d.discount > reach*reach*d.variance
}

// PayReach is claims.Reach for the dividend level. Short steps at a threshold see only their own ends, so
// they gain nothing on a step that meets it once in ten thousand times.
func (p *Program) PayReach() float64 {
	if p.Dividends.IsBarrier() {
		return claims.Reach
	}
	return 2.15
}

// Diffuse takes one step, with its motion, by the exact law of its end. It then draws
// what matters of the bridge between the two ends.
func (w *Walker) Diffuse(s *Segment, end, motion float64) {
	p := w.Program
	rate := 0.0
	if w.Paying && w.X > p.PayLevel && !p.Dividends.IsBarrier() {
		rate = p.Dividends.Rate
	}
	d := w.newStep(s, end, motion, rate)
	switch {
	case !w.Paying || d.clears(w.X, p.PayLevel, p.PayReach()):
		if t := w.Time; rate > 0 {
			w.PayRate(rate, end)
			w.Time = t
		}
	case p.Dividends.IsBarrier():
		w.payBarrier(&d)
	default:
		w.nearThreshold(s, end, motion)
		return
	}
	w.endStep(&d)
}

func (w *Walker) endStep(d *step) {
	w.watchBridge(d)
	w.Time, w.X = d.end, d.x
	w.trace(Corner)
}

// nearThreshold takes a step that may meet a threshold in short ones of one length, along its bridge.
func (w *Walker) nearThreshold(s *Segment, end, motion float64) {
	parts := math.Ceil((end - w.Time) / w.Program.FineStep)
	length := (end - w.Time) / parts
	for left := parts - 1; left >= 0; left-- {
		to, own := end-left*length, motion
		normal := w.Motion.Divide() // also where it is not needed, so that all walks of a path agree
		if left > 0 {
			whole, later := (left+1)*length, left*length
			if s.Interest != 0 {
				whole, later = num.Accrual(2*s.Interest, whole), num.Accrual(2*s.Interest, later)
			}
			share := later / whole
			own = motion*(1-share) + normal*math.Sqrt((whole-later)*share)
			if motion -= own; s.Interest != 0 {
				own /= 1 + s.Interest*num.Accrual(s.Interest, left*length)
			}
		}
		d := w.newStep(s, to, own, 0)
		if w.Paying {
			w.payThreshold(&d)
		}
		w.endStep(&d)
	}
}

// watchBridge looks for ruin and a new lowest point on a step's bridge.
func (w *Walker) watchBridge(d *step) {
	p := w.Program
	a, b := w.X-p.RuinLevel, (d.x-p.RuinLevel)*d.discount
	clears := func(watch float64) bool {
		above := w.X - watch
		return above > 0 && above*(above+b-a) > claims.Reach*claims.Reach*d.variance
	}
	if !p.Compounds || w.Low == math.Inf(-1) {
		if clears(w.Watch()) {
			return
		}
	} else if clears(max(w.danger, w.lowBound())) || clears(max(w.danger, p.RuinLevel+(w.Low-p.RuinLevel)/w.Discount())) {
		return
	}
	depth := (math.Sqrt((b-a)*(b-a)+2*d.variance*w.Motion.Extreme(claims.Lowest)) - (b - a)) / 2
	w.noteLow(w.X - depth)
	if !w.Ruined && depth > a {
		share := PassageShare(a, math.Abs(b), d.variance, w.Motion.Aside)
		w.ruin(w.Time+(d.end-w.Time)*share, w.Program.RuinLevel, 0)
	}
}

// excess returns by how much the highest point of a step's bridge lies above the dividend level, or 0.
func (w *Walker) excess(d *step) float64 {
	a, b := w.X-w.Program.PayLevel, d.x-w.Program.PayLevel
	spread := 2 * d.variance / (d.discount * d.discount) * w.Motion.Extreme(claims.Highest)
	if a < 0 && 4*a*b > spread {
		return 0
	}
	return max((a+b+math.Sqrt((b-a)*(b-a)+spread))/2, 0)
}

// payBarrier takes that excess from a step, which is the exact reflection.
func (w *Walker) payBarrier(d *step) {
	amount := w.excess(d)
	if amount == 0 {
		return
	}
	if w.Program.Reflected { // the lowest point is that of the path without dividends
		w.watchBridge(d)
		if w.Ruined {
			return
		}
	}
	w.payLump(amount, (w.Time+d.end)/2)
	d.x = min(d.x-amount, w.Program.PayLevel) // as it is but for rounding
}

// payThreshold takes from a step the rate for the share of it spent above the threshold, but no
// more than a barrier would.
func (w *Walker) payThreshold(d *step) {
	p := w.Program
	a, b := w.X-p.PayLevel, d.x-p.PayLevel
	if a <= 0 && b <= 0 {
		return
	}
	amount := p.Dividends.Rate * (d.end - w.Time)
	if a < 0 || b < 0 {
		amount *= max(a, b) / math.Abs(a-b)
	}
	if amount > a && amount > b { // the bridge's highest point is no lower than its ends
		amount = min(amount, w.excess(d))
	}
	w.payLump(amount, (w.Time+d.end)/2)
	d.x -= amount
}

// PassageShare returns the share of a step after which a bridge first meets a level,
// given that it does. It starts a above the level and ends b away from it. The
// odds of that share are inverse Gaussian, drawn as by Michael, Schucany and Haas.
func PassageShare(a, b, variance float64, aside func() (normal, exponential float64)) float64 {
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
