package rare

import (
	"math"
	"sort"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/process/severity"
)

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
func newOutlook(p *priced.Program) *outlook {
	c, heavy := standIn(p)
	c.Premium -= p.Dividends.Rate
	if e, err := p.Expect(); err == nil && !p.PerClaim() && num.Finite(e.Ceded.Value) {
		// Later covers are counted by their mean alone, which overstates the risk.
		c.Premium += (p.Claims()*severity.Mean(c.Claim) - e.Retained.Value - e.Reinstatement.Value) / p.Horizon
	}
	early := 0.0 // a cycle's claims may all come before its premium
	sure := *p
	sure.Surplus.ReturnVolatility = 0
	if !sure.Homogeneous() {
		shortest := p.Horizon // of which this cycle may be many
		if one, err := p.Cycle(0); err == nil {
			shortest = min(shortest, one.Horizon)
		}
		early = p.Gross.Size(shortest) + p.Ceding.Size(shortest)
	}
	interest := p.Surplus.Interest
	o := &outlook{safe: num.Inf, bounded: p.Book.Plain() && p.PerClaim() && !heavy && c.Dependent == nil && p.Surplus.ReturnVolatility == 0}
	if interest < 0 || !num.Finite(c.Diffusion) { // no surplus is then known to be safe
		return o
	}
	height := (severity.Typical(c.Claim) + p.Surplus.Volatility*math.Sqrt(p.Horizon)*1e-3 + early*1e-3) / 4
	for chance := 1.0; len(o.levels) < 200 && height > 0 && num.Finite(c.Premium); height *= 1.3 {
		at, fall := c, height
		if interest > 0 {
			fall /= 2
		}
		at.Premium += interest * (p.Surplus.RuinLevel + height - fall)
		surplus := p.Surplus.RuinLevel + early + height
		chance = min(chance, withReturns(p.Surplus, surplus, fallChance(at, fall, interest, heavy), surplus-height+height/1.3, chance))
		level := -p.Surplus.Headroom() + early + height
		o.levels, o.chances = append(o.levels, level), append(o.chances, chance)
		if chance <= negligible {
			o.safe = math.Nextafter(level, num.Inf)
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
	root, ok := decay(c)
	if !ok {
		return 1
	}
	return min(worstState(c, root)*math.Exp(-root*fall)+single, 1)
}
