package rare

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/sim/internal/claims"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
	"github.com/ruinsim/ruinsim/sim/internal/tally"
)

// mostTiltedClaims is the longest mean path for which a tilt is used to reach ruin.
const mostTiltedClaims = 1e5

// A tiltedBook is a program under an exponential change of measure, followed claim by claim
// in time. Unlike the ladder of record lows it serves dependent arrivals, and shows when ruin comes.
type tiltedBook struct {
	headroom, premium, slack float64
	// growth is the Cumulant at the tilt.
	tilt, growth float64
	arrivals     *claims.Arrivals
	sizes        *claims.Sampler
	level        kernel.Level
}

// tiltable returns the process of a program that is a steady premium less light-tailed claims, and nothing else.
func tiltable(p *priced.Program) (c priced.Classical, ok bool) {
	s := p.Surplus
	if !p.Book.Plain() || !p.PerClaim() || p.Dividends.Active || s.Interest != 0 || s.Volatility+s.ReturnVolatility > 0 {
		return c, false
	}
	c = p.Average()
	return c, (p.Homogeneous() || c.Dependent != nil) && c.Premium > 0 && !c.Claimless() && c.Claim.Tail().Rate > 0
}

// newTiltedBook returns nil if the arrivals cannot be so tilted.
func (ch *Chooser) newTiltedBook(p *priced.Program, c priced.Classical, tilt float64) *tiltedBook {
	arrivals := ch.Model.Arrivals
	if arrivals == nil { // Poisson
		arrivals = claims.NewArrivals(process.Hawkes{Baseline: c.Rate, Decay: 1})
	}
	b := &tiltedBook{headroom: p.Surplus.Headroom(), premium: c.Premium, slack: p.Slack(), level: ch.Engine.Level}
	b.tilt, b.growth = tilt, c.Cumulant(tilt)
	b.arrivals = arrivals.Tilted(tilt * severity.Integral(c.Claim, 0, tilt, 0, num.Inf))
	if b.arrivals == nil || !num.Finite(b.growth) {
		return nil
	}
	b.sizes = ch.shared("claims", p, tilt, func() *tilted { return newEsscherLaw(c.Claim, tilt) }).sampler
	return b
}

// decay returns the largest tilt at which the Cumulant is not above 0. It is the adjustment
// coefficient, or for want of one, the point at which the Cumulant of clustered claims ends.
func decay(c priced.Classical) (float64, bool) {
	root, ok := c.Lundberg()
	if ok || c.Dependent == nil || !(c.Drift() > 0) || c.Claim.Tail().Rate == 0 {
		return root, ok
	}
	end, _ := num.RootAbove(func(r float64) float64 { return math.Copysign(1, c.Cumulant(r)) }, 1/severity.Mean(c.Claim),
		c.Claim.Tail().Rate)
	end *= 1 - 1e-4
	return end, end > 0 && c.Cumulant(end) <= 0
}

// speed returns the mean loss per unit of time under a tilt, from the left.
func speed(c priced.Classical, tilt float64) float64 {
	return (c.Cumulant(tilt) - c.Cumulant(tilt*(1-1e-4))) / (1e-4 * tilt)
}

// towardsRuin returns the program under the tilt that makes ruin certain, or nil if there is none.
func (ch *Chooser) towardsRuin(p *priced.Program) *tiltedBook {
	c, ok := tiltable(p)
	if !ok {
		return nil
	}
	tilt, ok := decay(c)
	if !ok || tilt > 0.999*c.Claim.Tail().Rate || tilt*p.Surplus.Headroom() > 680 {
		return nil
	}
	fall := max(p.Surplus.Headroom(), 0) + severity.Mean(c.Claim)
	if grace := p.Surplus.Grace; grace != nil {
		fall += min(c.Premium, speed(c, tilt)) * *grace
	}
	if !(fall*c.Rate < mostTiltedClaims*speed(c, tilt)) {
		return nil
	}
	return ch.newTiltedBook(p, c, tilt)
}

// A tiltedPath is where one stands just after a claim. before is its height just before.
type tiltedPath struct {
	book                 *tiltedBook
	clock                *claims.Clock
	sizes                *claims.Draws
	time, height, before float64
}

// step takes the next claim, and reports false if none comes by the horizon.
func (w *tiltedPath) step(horizon float64) bool {
	wait, ok := w.clock.Wait(horizon - w.time)
	if ok {
		w.time += wait
		w.before = w.height + w.book.premium*wait
		w.height = w.before - w.sizes.One()
	}
	return ok
}

func (w *tiltedPath) below() bool { return w.height < -w.book.slack }

// toRuin follows the path to its ruin, and reports false if that does not come by the horizon.
func (w *tiltedPath) toRuin(horizon float64) bool {
	for !w.below() {
		if !w.step(horizon) {
			return false
		}
	}
	return true
}

// weight returns the likelihood ratio so far, over the martingale bound for some time.
func (w *tiltedPath) weight(bounded float64) float64 {
	b := w.book
	return math.Exp(b.growth*(w.time-bounded)+b.tilt*w.height) * b.arrivals.FirstFactor / w.clock.Factor()
}

// estimator averages the value that each path is given, in units of the martingale bound for some time.
func (b *tiltedBook) estimator(method string, bounded float64, value func(*tiltedPath) float64) Estimator {
	newRunner := func() Runner {
		w := &tiltedPath{book: b, clock: b.arrivals.NewClock(b.level), sizes: b.sizes.NewDraws(b.level)}
		return func(key kernel.Counter, paths int, values *tally.Powers) float64 {
			w.clock.Start(key.Child(0))
			w.sizes.Start(key.Child(1))
			for range paths {
				w.clock.Restart()
				w.time, w.height, w.before = 0, b.headroom, 0
				x := value(w)
				if !tally.Summable(x) {
					return math.NaN()
				}
				values.Add(x, 1)
			}
			return 0
		}
	}
	return Estimator{Method: method, Unit: math.Exp(b.growth*bounded - b.tilt*b.headroom), Weighted: true, NewRunner: newRunner}
}

const tiltingMethod = "exponential tilting of the claims and their arrivals, under which ruin is certain"

func (b *tiltedBook) ruinEver() Estimator {
	return b.estimator(tiltingMethod, 0, func(w *tiltedPath) float64 {
		w.toRuin(num.Inf)
		return w.weight(0)
	})
}

func (b *tiltedBook) penaltyEver(penalty process.Penalty) Estimator {
	e := b.estimator(tiltingMethod, 0, func(w *tiltedPath) float64 {
		w.toRuin(num.Inf)
		return w.weight(0) * penalty(w.time, -w.height, max(w.before, 0))
	})
	e.Weighted = false // it is no probability
	return e
}

// parisianEver stops a path at the claim after which the premium can no longer end its stay in time.
func (b *tiltedBook) parisianEver(grace float64) Estimator {
	grace *= 1 - 1e-11
	return b.estimator(tiltingMethod, 0, func(w *tiltedPath) float64 {
		for since := 0.0; !w.below() || w.time-w.height/b.premium-since < grace; {
			if w.step(num.Inf); w.before >= -b.slack {
				since = w.time
			}
		}
		return w.weight(0)
	})
}

// dependentRareRuin is tiltedRuin for dependent arrivals.
func (ch *Chooser) dependentRareRuin(p *priced.Program) Estimator {
	c, ok := tiltable(p)
	if !ok || c.Dependent == nil || p.Surplus.Headroom() <= 0 {
		return Estimator{}
	}
	exponent := func(r float64) float64 { return c.Cumulant(r)*p.Horizon - r*p.Surplus.Headroom() }
	least, _ := decay(c)
	saddle, _ := num.RootAbove(func(r float64) float64 {
		if slope := speed(c, r)*p.Horizon - p.Surplus.Headroom(); num.Finite(slope) {
			return slope
		}
		return p.Surplus.Headroom()
	}, 0.5/severity.Mean(c.Claim), 0.999*c.Claim.Tail().Rate)
	// A tilt that is too sharp to draw is eased.
	for tilt := max(saddle*(1-1e-3), least); tilt > 0 && tilt >= least && tilt < 0.999*c.Claim.Tail().Rate; tilt *= 0.9 {
		if bound := math.Exp(exponent(tilt)); bound >= rareBound {
			break
		} else if !(bound > 1e-300) {
			continue
		}
		if b := ch.newTiltedBook(p, c, tilt); b != nil {
			return b.estimator("exponential tilting of the claims and their arrivals, at the saddle point of the "+
				"martingale bound", p.Horizon,
				func(w *tiltedPath) float64 {
					if !w.toRuin(p.Horizon) {
						return 0
					}
					return w.weight(p.Horizon)
				})
		}
	}
	return Estimator{}
}
