package sim

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/internal/vec"
)

// rareBound is the martingale bound below which ruin by the horizon counts as rare.
const rareBound = 0.01

// tiltedEstimator estimates a rare ruin by the horizon for a classical program
// with light tails. Claims are made larger and more frequent by the tilt that
// minimises the martingale bound, so that ruin is common and no weight exceeds
// that bound. Seasons are taken out by a change of clock.
func tiltedEstimator(p *priced.Program, level vec.Level, shared *tables) estimator {
	c, headroom := p.Average(), p.Surplus.Headroom()
	tilt, ok := c.Saddle(headroom, p.Horizon)
	growth := c.Cumulant(tilt)
	bound := math.Exp(growth*p.Horizon - tilt*headroom)
	if !ok || !(bound < rareBound && bound > 1e-300) {
		return estimator{}
	}
	rate, sizes := 0.0, &sampler{parts: []part{{table: exponentials()}}}
	if !c.Claimless() {
		law := shared.get("claims", p, tilt, func() *tilted { return newEsscherLaw(c.Claim, tilt) })
		rate, sizes = c.Rate*law.total, law.sampler
	}
	drift, square := c.Premium-2*c.Diffusion*tilt, 2*c.Diffusion
	slack := p.Slack()
	newRunner := func() runner {
		claims, gaps, motion := newWell(sizes, level), tableWell(exponentials(), level), &pairs{normals: normals{level: level}}
		// path returns the time of ruin and the deficit, or an infinite deficit for no ruin.
		path := func() (t, deficit float64) {
			for x := headroom; ; {
				gap := gaps.one() / rate
				last := !(gap < p.Horizon-t)
				if last {
					gap = p.Horizon - t
				}
				next := x + drift*gap
				if square > 0 {
					normal, exponential := motion.aside()
					if next += math.Sqrt(square*gap) * normal; 2*x*next < square*gap*exponential {
						return t + gap*crossing(x, math.Abs(next), square*gap, motion.aside), 0
					}
				} else if next < -slack {
					return t - x/drift, 0
				}
				if last {
					return t, math.Inf(1)
				}
				if t, x = t+gap, next-claims.one(); x < -slack {
					return t, -x
				}
			}
		}
		return func(key vec.Counter, paths int, values *powers) float64 {
			claims.start(key.Child(0))
			gaps.start(key.Child(1))
			motion.start(key.Child(2))
			for range paths {
				t, deficit := path()
				values.add3(math.Exp(growth*(t-p.Horizon)-tilt*deficit), 1)
			}
			return 0
		}
	}
	return estimator{method: "exponential tilting at the saddle point of the martingale bound", unit: bound, weighted: true, newRunner: newRunner}
}
