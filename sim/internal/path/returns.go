package path

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/sim/internal/claims"
)

// Random returns are taken in by Strang's splitting. Each step begins and ends with the
// exact lognormal return of half its length, and between the two the surplus follows all
// the other rules. The mean surplus is exact, and the bias of the rest shrinks with the step.

// ReturnStep returns the longest such step, which is infinite without random returns.
func ReturnStep(p *priced.Program, refinement int) float64 {
	s, d := p.Surplus, p.Dividends
	if s.ReturnVolatility == 0 {
		return num.Inf
	}
	square := s.ReturnVolatility * s.ReturnVolatility
	step := min(p.Horizon/32, 1/(128*square), 1/(16*math.Abs(s.Interest)))
	if size := max(math.Abs(d.Level), math.Abs(s.RuinLevel)); d.Active && size > 0 {
		across := math.Pow((d.Level-s.RuinLevel)/size, 2) / square // about the time from one level to the other
		step = min(step, max(min(across/256, 0.02/d.Discount), p.Horizon/4096))
	}
	return step / float64(refinement)
}

func attachReturns(w *Walker) {
	// The cell in hand has steps of a length, of which so many ends are still to come within it.
	var length, end, left float64
	w.hooks.random = true
	w.hooks.onBegin = append(w.hooks.onBegin, func(c *claims.Cell) {
		steps := w.Program.ReturnSteps(c)
		length, end, left = (c.End-c.Start)/steps, c.End, steps-1
		w.earn(length / 2)
	})
	w.hooks.onFinish = append(w.hooks.onFinish, func() { w.earn(length / 2) })
	move := w.hooks.move
	w.hooks.move = func(s *Segment, until float64) {
		for ; left > 0 && end-left*length < until; left-- {
			if t := end - left*length; t > w.Time {
				move(s, t)
			}
			w.earn(length)
		}
		move(s, until)
	}
}

// ReturnSteps returns the number of steps in which random returns take a cell.
func (p *Program) ReturnSteps(c *claims.Cell) float64 {
	return max(math.Ceil((c.End-c.Start)/p.ReturnStep-1e-9), 1)
}

// earn multiplies the surplus by the random part of the return over a time. The return's
// logarithm is a Brownian bridge, on which a ruin level or a barrier may be met.
func (w *Walker) earn(length float64) {
	p := w.Program
	surplus := &p.Priced.Surplus
	variance := surplus.ReturnVolatility * surplus.ReturnVolatility * length
	normal := w.Motion.Return()
	z := math.Sqrt(variance)*normal - variance/2
	held := surplus.Initial + w.X
	if math.Abs(held) <= p.Slack { // rounding must not grow into a ruin
		held = 0
	}
	reach := 0.0 // the bridge's extremes are (z ± reach) / 2
	if surplus.RuinLevel != 0 || p.Dividends.IsBarrier() {
		// Two normal variates make twice an exponential one.
		a, b := w.Motion.Return(), w.Motion.Return()
		reach = math.Sqrt(z*z + variance*(a*a+b*b))
	}
	discount := w.interestFactor.value
	if surplus.RuinLevel != 0 {
		worst := math.Exp((z - math.Copysign(reach, surplus.RuinLevel)) / 2)
		x := held*worst - surplus.Initial
		if x < w.danger {
			w.ruin(w.Time, p.RuinLevel, 0)
		}
		w.interestFactor.value = discount / worst
		w.noteLow(x)
		discount = w.interestFactor.value * worst
	}
	gain := num.Accrual(1, z)
	growth := 1 + gain
	w.interestFactor.value = discount / growth
	if barrier := p.Dividends.Level; w.Paying && p.Dividends.IsBarrier() && barrier != 0 {
		if best := held * math.Exp((z+math.Copysign(reach, barrier))/2); best > barrier {
			w.payLump(barrier*math.Log(best/barrier), w.Time) // the exact reflection
			w.X = min(held*growth*barrier/best-surplus.Initial, p.PayLevel)
			w.noteLow(w.X)
			w.trace(Corner)
			return
		}
	}
	w.X += held * gain
	w.trace(Corner)
}
