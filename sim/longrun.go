package sim

import (
	"math"
	"sort"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/internal/vec"
	"github.com/ruinsim/ruinsim/process/severity"
)

// Where no change of measure applies, a path is run cycle after cycle by the
// ordinary engine.
const (
	cycleClaims = 32
	// negligible is the chance of later ruin at which a path is let go.
	negligible = 1e-6
	// A path is also let go after so many claims, but not before leastCycles.
	ruinClaims, dividendClaims = 2e4, 2e6
	leastCycles                = 200
	// killingWeight is the discount factor from which paths are killed at the
	// discount rate rather than discounted.
	killingWeight = 0.03
)

// cycleStage lays out one cycle of a program.
func (b *Batch) cycleStage(p *priced.Program) (*stage, error) {
	cycle, err := p.Cycle(cycleClaims)
	if err != nil {
		return nil, err
	}
	options := b.options
	options.Steps = 1
	return newStage(options, b.stage.sampler, []*priced.Program{cycle}), nil
}

// lap walks the next cycle from x, stopping at ruin.
func lap(from source, w *walker, x float64) {
	from.next()
	w.probe = true
	w.reset(x, math.Inf(-1))
	from.follow(w)
}

func (k *course) mostLaps(claims float64) int {
	return int(max(claims/max(k.Claims(), cycleClaims), leastCycles))
}

// longRuin estimates ruin ever by running each path until ruin is out of reach.
func (b *Batch) longRuin(p *priced.Program) estimator {
	if p.Surplus.Interest < 0 {
		return estimator{reason: "not supported with negative interest, under which no surplus is ever safe"}
	}
	s, err := b.cycleStage(p)
	if err != nil {
		return estimator{reason: "not supported: " + err.Error()}
	}
	k := s.courses[0]
	risk, laps := newOutlook(k), k.mostLaps(ruinClaims)
	newRunner := func() runner {
		from, w := s.newSource(b.options.Engine), newWalker(k)
		return func(key vec.Counter, paths int, values *powers) (cut float64) {
			from.start(key)
			for range paths {
				lap(from, w, 0)
				for n := 1; !w.ruined && n < laps && w.x < risk.safe; n++ {
					lap(from, w, w.x)
				}
				if w.ruined {
					values.add3(1, 1)
				} else {
					cut += risk.at(w.x)
				}
			}
			return cut
		}
	}
	return estimator{method: "each path run until later ruin is negligible", unit: 1, counting: true, bounded: risk.bounded, newRunner: newRunner}
}

// longDividends estimates the dividends until ruin. Late in a path, discounting
// gives way to killing at the discount rate, which has the same expectation.
func (b *Batch) longDividends(p *priced.Program, ruinCertain bool) estimator {
	d := p.Dividends
	switch {
	case d.Rate == 0:
		return estimator{method: "no paths needed: the dividend rate is 0"}
	case d.Discount == 0 && !ruinCertain:
		return estimator{reason: "it is infinite: dividends are not discounted, and some paths are never ruined"}
	}
	s, err := b.cycleStage(p)
	if err != nil {
		return estimator{reason: "not supported: " + err.Error()}
	}
	k := s.courses[0]
	decay, laps := math.Exp(-d.Discount*k.Horizon), k.mostLaps(dividendClaims)
	if d.Discount == 0 {
		laps = k.mostLaps(ruinClaims)
	}
	income := k.Gross.Size(k.Horizon)/k.Horizon + math.Abs(k.Surplus.Interest*d.Level) + k.Surplus.Volatility*math.Sqrt(d.Discount)
	ever := income/d.Discount + d.Level - k.Surplus.RuinLevel // about the most that a live path can bring
	if !d.IsBarrier() {
		ever = d.Rate / d.Discount
	}
	unit := newAxis(0, income*k.Horizon+math.Abs(k.payLevel)+1e-300).Scale
	newRunner := func() runner {
		from, w := s.newSource(b.options.Engine), newWalker(k)
		return func(key vec.Counter, paths int, values *powers) (cut float64) {
			from.start(key.Child(0))
			killer := key.Child(1)
			for ; paths > 0 && num.Finite(cut); paths-- {
				x, weight, value := 0.0, 1.0, 0.0
				for n := 1; ; n++ {
					lap(from, w, x)
					x, weight, value = w.x, weight*decay, value+weight*w.dividends
					if w.ruined || weight < killingWeight && killer.Float()*killingWeight >= weight {
						break
					}
					if weight = max(weight, killingWeight); n == laps {
						cut += weight * ever
						break
					}
				}
				values.add3(value/unit, 1)
			}
			return cut
		}
	}
	return estimator{method: "each path run until ruin, or until killed at the discount rate", unit: unit, newRunner: newRunner}
}

// An outlook gives the chance of ruin after the end of a cycle, from above, as a
// falling step function of the surplus.
type outlook struct {
	levels, chances []float64
	// safe is the surplus from which the chance is negligible.
	safe float64
	// bounded is set where Lundberg's inequality proves it.
	bounded bool
}

func (o *outlook) at(x float64) float64 {
	if i := sort.SearchFloat64s(o.levels, x); i > 0 {
		return o.chances[i-1]
	}
	return 1
}

// newOutlook uses that ruin needs a fall to half the present height first, and
// that the income during that fall is at least the one at the half-way level.
// Without interest the whole height counts.
func newOutlook(k *course) *outlook {
	c := k.Average()
	c.Premium -= k.Dividends.Rate
	if e, err := k.Expect(); err == nil && !k.PerClaim() && num.Finite(e.Ceded.Value) {
		// Later covers are counted by their mean alone, which overstates the risk.
		c.Premium += (k.Claims()*severity.Mean(c.Claim) - e.Retained.Value - e.Reinstatement.Value) / k.Horizon
	}
	early := 0.0 // a cycle's claims may all come before its premium
	if !k.Homogeneous() {
		early = k.Gross.Size(k.Horizon) + k.Ceding.Size(k.Horizon)
	}
	interest, heavy := k.Surplus.Interest, !c.Claimless() && c.Claim.Tail().Rate == 0
	o := &outlook{safe: num.Inf, bounded: k.PerClaim() && !heavy}
	height := (severity.Typical(c.Claim) + k.Surplus.Volatility*math.Sqrt(k.Horizon)*1e-3 + early*1e-3) / 4
	for chance := 1.0; len(o.levels) < 200 && height > 0 && num.Finite(c.Premium); height *= 1.3 {
		at, fall := c, height
		if interest > 0 {
			fall /= 2
		}
		at.Premium += interest * (k.Surplus.RuinLevel + height - fall)
		chance = min(chance, fallChance(at, fall, interest, heavy))
		o.levels, o.chances = append(o.levels, k.ruinLevel+early+height), append(o.chances, chance)
		if chance <= negligible {
			o.safe = math.Nextafter(k.ruinLevel+early+height, num.Inf)
			break
		}
	}
	return o
}

// fallChance bounds the chance that a classical process ever falls so far. For a
// heavy tail it is an estimate: the bound for claims capped at a quarter of the
// fall, plus the asymptote for one claim that does the rest.
func fallChance(c priced.Classical, fall, interest float64, heavy bool) float64 {
	if c.Claimless() && c.Diffusion == 0 && c.Premium >= 0 {
		return 0
	}
	single := 0.0
	if heavy {
		single = c.Rate * severity.StopLoss(c.Claim, fall/2) / max(c.Drift(), 1e-300)
		if interest > 0 { // the surplus then outgrows the claims, whatever their mean
			single = min(single, 2*c.Rate*c.Claim.Survival(fall/2)/(interest*min(c.Claim.Tail().Index, 1)))
		}
		c.Claim = severity.Layer(0, fall/4).Of(c.Claim)
	}
	root, ok := c.Lundberg()
	if !ok {
		return 1
	}
	return min(math.Exp(-root*fall)+single, 1)
}
