package sim

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/internal/vec"
	"github.com/ruinsim/ruinsim/process/severity"
)

// ladders describes ruin ever in a classical process by its record lows alone,
// as Pollaczek and Khinchine did, and Dufresne and Gerber with a diffusion. The
// deepest fall is a slide, then with probability again a drop and another slide,
// and so on. A slide is the diffusion's, and exponential. Time does not enter,
// so nothing is cut off.
type ladders struct {
	headroom, again float64
	slide           float64 // the mean slide; 0 without a diffusion
	drop            *tilted
	level           vec.Level
}

// ladderEstimator estimates ruin ever for a classical program with positive drift.
func ladderEstimator(p *priced.Program, level vec.Level, shared *tables) estimator {
	c := p.Average()
	l := ladders{headroom: p.Surplus.Headroom(), slide: c.Diffusion / c.Premium, level: level}
	if c.Claimless() {
		return estimator{method: "no paths needed: the deepest fall of a Brownian motion is exponential", unit: math.Exp(-l.headroom / l.slide)}
	}
	l.again = c.Rate * severity.Mean(c.Claim) / c.Premium
	root, light := c.Lundberg()
	if !light {
		root = 0
	}
	l.drop = shared.get("ladder", p, root, func() *tilted { return newLadderLaw(c.Claim, root) })
	e := estimator{
		method: "exponential tilting by the adjustment coefficient, from one record low to the next",
		unit:   math.Exp(-root * l.headroom), weighted: true, newRunner: func() runner { return l.tilt(root) },
	}
	if !light {
		e.method, e.unit = "Asmussen-Kroese estimator on the Pollaczek-Khinchine sum", max(l.drop.Survival(l.headroom), 1e-300)
		e.newRunner = func() runner { return l.condition(e.unit) }
	}
	if e.unit < 1e-300 {
		return estimator{reason: "it is below 1e-300, by Lundberg's bound"}
	}
	return e
}

// tilt is Siegmund's estimator. Under the tilt ruin is certain, and a path's
// weight, in units of Lundberg's bound, is at most 1.
func (l ladders) tilt(root float64) runner {
	drops, slides := newWell(l.drop.sampler, l.level), tableWell(exponentials(), l.level)
	slide := l.slide / (1 - root*l.slide)
	return func(key vec.Counter, paths int, values *powers) float64 {
		drops.start(key.Child(0))
		slides.start(key.Child(1))
		for range paths {
			weight := 1.0 // that of sliding over the level, with no overshoot
			for left := l.headroom; ; {
				if slide > 0 {
					if left -= slide * slides.one(); left < 0 {
						break
					}
				}
				if left -= drops.one(); left < 0 {
					weight = math.Exp(root * left)
					break
				}
			}
			values.add3(weight, 1)
		}
		return 0
	}
}

// condition is Asmussen and Kroese's estimator. Of n drops any may be the
// largest, so it draws all but one and takes n times the probability that the
// last is both the largest and enough. The case of no drop is taken exactly.
func (l ladders) condition(unit float64) runner {
	drops, slides := newWell(l.drop.sampler, l.level), tableWell(exponentials(), l.level)
	none := 0.0
	if l.slide > 0 {
		none = (1 - l.again) * math.Exp(-l.headroom/l.slide)
	}
	perDrop := -math.Log(l.again)
	return func(key vec.Counter, paths int, values *powers) float64 {
		drops.start(key.Child(0))
		slides.start(key.Child(1))
		for range paths {
			others := math.Floor(slides.one() / perDrop)
			left, largest := l.headroom, 0.0
			for range int64(others) {
				x := drops.one()
				left, largest = left-x, max(largest, x)
			}
			if l.slide > 0 {
				for range int64(others) + 2 {
					left -= l.slide * slides.one()
				}
			}
			values.add3((none+l.again*(others+1)*l.drop.Survival(max(largest, left)))/unit, 1)
		}
		return 0
	}
}
