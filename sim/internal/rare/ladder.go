package rare

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/sim/internal/claims"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
	"github.com/ruinsim/ruinsim/sim/internal/tally"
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
	level           kernel.Level
}

// ladderRuin estimates ruin ever for a classical program with positive drift.
func (ch *Chooser) ladderRuin(p *priced.Program) Estimator {
	c := p.Average()
	l := ladders{headroom: p.Surplus.Headroom(), slide: c.Diffusion / c.Premium, level: ch.Engine.Level}
	if c.Claimless() {
		return Estimator{
			Method: "no paths needed: the deepest fall of a Brownian motion is exponential",
			Unit:   math.Exp(-l.headroom / l.slide),
		}
	}
	l.again = c.Rate * severity.Mean(c.Claim) / c.Premium
	root, light := c.Lundberg()
	if !light {
		root = 0
	}
	l.drop = ch.shared("ladder", p, root, func() *tilted { return newLadderLaw(c.Claim, root) })
	e := Estimator{
		Method: "exponential tilting by the adjustment coefficient, from one record low to the next",
		Unit:   math.Exp(-root * l.headroom), Weighted: true, NewRunner: func() Runner { return l.tilt(root) },
	}
	if !light {
		e.Method = "Asmussen-Kroese estimator on the Pollaczek-Khinchine sum"
		e.Unit = max(l.drop.Survival(l.headroom), 1e-300)
		e.NewRunner = func() Runner { return l.condition(e.Unit) }
	}
	if e.Unit < 1e-300 {
		return Estimator{Reason: "it is below 1e-300, by Lundberg's bound"}
	}
	return e
}

// tilt is Siegmund's estimator. Under the tilt ruin is certain, and a path's
// weight, in units of Lundberg's bound, is at most 1.
func (l ladders) tilt(root float64) Runner {
	drops, slides := l.drop.sampler.NewDraws(l.level), claims.Exponential().NewDraws(l.level)
	slide := l.slide / (1 - root*l.slide)
	return func(key kernel.Counter, paths int, values *tally.Powers) float64 {
		drops.Start(key.Child(0))
		slides.Start(key.Child(1))
		for range paths {
			weight := 1.0 // that of sliding over the level, with no overshoot
			for left := l.headroom; ; {
				if slide > 0 {
					left -= slide * slides.One()
					if left < 0 {
						break
					}
				}
				left -= drops.One()
				if left < 0 {
					weight = math.Exp(root * left)
					break
				}
			}
			values.Add(weight, 1)
		}
		return 0
	}
}

// condition is Asmussen and Kroese's estimator. Of n drops any may be the
// largest, so it draws all but one and takes n times the probability that the
// last is both the largest and enough. The case of no drop is taken exactly.
func (l ladders) condition(unit float64) Runner {
	drops, slides := l.drop.sampler.NewDraws(l.level), claims.Exponential().NewDraws(l.level)
	none := 0.0
	if l.slide > 0 {
		none = (1 - l.again) * math.Exp(-l.headroom/l.slide)
	}
	perDrop := -math.Log(l.again)
	return func(key kernel.Counter, paths int, values *tally.Powers) float64 {
		drops.Start(key.Child(0))
		slides.Start(key.Child(1))
		for range paths {
			others := math.Floor(slides.One() / perDrop)
			left, largest := l.headroom, 0.0
			for range int64(others) {
				x := drops.One()
				left -= x
				largest = max(largest, x)
			}
			if l.slide > 0 {
				for range int64(others) + 2 {
					left -= l.slide * slides.One()
				}
			}
			values.Add((none+l.again*(others+1)*l.drop.Survival(max(largest, left)))/unit, 1)
		}
		return 0
	}
}
