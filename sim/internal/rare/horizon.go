package rare

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/sim/internal/claims"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
	"github.com/ruinsim/ruinsim/sim/internal/path"
	"github.com/ruinsim/ruinsim/sim/internal/tally"
)

// rareBound is the martingale bound below which ruin by the horizon counts as rare.
const rareBound = 0.01

// tiltedRuin estimates a rare ruin by the horizon for a classical program
// with light tails. Claims are made larger and more frequent by the tilt that
// minimises the martingale bound, so that ruin is common and no weight exceeds
// that bound. Seasons are taken out by a change of clock.
func (ch *Chooser) tiltedRuin(p *priced.Program) Estimator {
	c, headroom := p.Average(), p.Surplus.Headroom()
	tilt, ok := c.Saddle(headroom, p.Horizon)
	growth := c.Cumulant(tilt)
	bound := math.Exp(growth*p.Horizon - tilt*headroom)
	if !ok || !(bound < rareBound && bound > 1e-300) {
		return Estimator{}
	}
	rate, sizes := 0.0, claims.Exponential()
	if !c.Claimless() {
		law := ch.shared("claims", p, tilt, func() *tilted { return newEsscherLaw(c.Claim, tilt) })
		rate, sizes = c.Rate*law.total, law.sampler
	}
	drift, square := c.Premium-2*c.Diffusion*tilt, 2*c.Diffusion
	slack := p.Slack()
	newRunner := func() Runner {
		level := ch.Engine.Level
		amounts, gaps := sizes.NewDraws(level), claims.Exponential().NewDraws(level)
		motion := claims.NewPairs(level)
		// walk returns the time of ruin and the deficit, or an infinite deficit for no ruin.
		walk := func() (t, deficit float64) {
			for x := headroom; ; {
				gap := gaps.One() / rate
				last := !(gap < p.Horizon-t)
				if last {
					gap = p.Horizon - t
				}
				next := x + drift*gap
				if square > 0 {
					normal, exponential := motion.Next()
					next += math.Sqrt(square*gap) * normal
					if 2*x*next < square*gap*exponential {
						return t + gap*path.PassageShare(x, math.Abs(next), square*gap, motion.Next), 0
					}
				} else if next < -slack {
					return t - x/drift, 0
				}
				if last {
					return t, math.Inf(1)
				}
				t, x = t+gap, next-amounts.One()
				if x < -slack {
					return t, -x
				}
			}
		}
		return func(key kernel.Counter, paths int, values *tally.Powers) float64 {
			amounts.Start(key.Child(0))
			gaps.Start(key.Child(1))
			motion.Start(key.Child(2))
			for range paths {
				t, deficit := walk()
				values.Add(math.Exp(growth*(t-p.Horizon)-tilt*deficit), 1)
			}
			return 0
		}
	}
	return Estimator{
		Method: "exponential tilting at the saddle point of the martingale bound",
		Unit:   bound, Weighted: true, NewRunner: newRunner,
	}
}
