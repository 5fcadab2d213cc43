package priced

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/lattice"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
)

// Classical is the Cramér-Lundberg process with diffusion: a steady Premium,
// Poisson claims at a steady Rate, and a Brownian motion of variance 2 Diffusion
// per unit of time.
type Classical struct {
	Premium, Rate, Diffusion float64
	Claim                    severity.Law
	// Count, if set, replaces the Poisson count of each unit of time. Only Drift,
	// Cumulant and Lundberg then apply.
	Count *lattice.Count
	// Dependent arrivals, if set, replace it too. Cumulant is then a long-run rate.
	Dependent process.Dependent
}

// Average returns the classical process with the program's average rates and
// the claims that its leading covers leave.
func (p *Program) Average() Classical {
	c := Classical{
		Premium: p.Net.Total(0, p.Horizon) / p.Horizon, Rate: p.Claims() / p.Horizon,
		Diffusion: p.Surplus.Volatility * p.Surplus.Volatility / 2, Claim: p.Retained,
	}
	if p.Pattern().Counted {
		unit := lattice.CountOf(p.Book.Arrivals, 0, 1)
		c.Count = &unit
	}
	c.Dependent, _ = p.Book.Arrivals.(process.Dependent)
	return c
}

// Homogeneous reports whether the program, interest and dividends aside, is its Average.
func (p *Program) Homogeneous() bool {
	if !p.Book.Plain() {
		return false
	}
	pattern := p.Pattern()
	poisson := !pattern.Counted && !pattern.Dependent
	return p.PerClaim() && p.Net.Steady() && p.Surplus.ReturnVolatility == 0 && (pattern.Steady && poisson || p.Retained.Survival(0) == 0)
}

// NotClassical says why the program's paths, interest and dividends aside, are
// not those of its Average on a changed clock. It is empty if they are.
func (p *Program) NotClassical() string {
	switch {
	case p.Homogeneous():
		return ""
	case !p.Book.Plain():
		return "the book has lines, factors, inflation or policy terms"
	case !p.PerClaim():
		return "a treaty has terms per period"
	case p.Surplus.ReturnVolatility > 0:
		return "returns are random"
	case p.Pattern().Counted || p.Pattern().Dependent:
		return "the claim counts are not Poisson"
	case !p.Net.FollowsClaims():
		return "the premium is not proportional to the changing claim rate"
	case p.Surplus.Volatility > 0:
		return "the volatility does not follow the changing claim rate"
	}
	return ""
}

// Claimless reports whether no claim above 0 can occur.
func (c Classical) Claimless() bool { return c.Rate*c.Claim.Survival(0) == 0 }

// Drift returns the mean gain per unit of time.
func (c Classical) Drift() float64 {
	drift := -c.slope(0)
	if math.Abs(drift) < 1e-13*math.Abs(c.Premium) {
		return 0
	}
	return drift
}

// slope returns Cumulant(r) / r, which rises with r.
func (c Classical) slope(r float64) float64 {
	s := c.Diffusion*r - c.Premium
	if c.Rate == 0 {
		return s
	}
	each := severity.Integral(c.Claim, 0, r, 0, num.Inf)
	if c.Count != nil && r != 0 {
		return s + c.Count.LogPGF(r*each)/r
	}
	if c.Dependent != nil && r > 0 {
		return s + c.Dependent.CountGrowth(r*each)/r
	}
	return s + c.Rate*each
}

// Cumulant returns log E[exp(r L)] for the loss L of one unit of time.
func (c Classical) Cumulant(r float64) float64 {
	if r == 0 {
		return 0
	}
	return r * c.slope(r)
}

// Speed returns the derivative of the Cumulant: the mean loss per unit of time
// under a tilt of r.
func (c Classical) Speed(r float64) float64 {
	s := c.slope(r) + c.Diffusion*r
	if c.Rate > 0 && r != 0 {
		s += c.Rate * r * severity.Integral(c.Claim, 1, r, 0, num.Inf)
	}
	return s
}

// solve returns the root of an increasing f among the tilts that exist.
func (c Classical) solve(f func(float64) float64) (float64, bool) {
	if c.Claimless() {
		if c.Diffusion == 0 {
			return 0, false
		}
		return num.RootAbove(f, max(math.Abs(c.Premium)/c.Diffusion, 1e-30), num.Inf)
	}
	limit := c.Claim.Tail().Rate
	if limit == 0 {
		return 0, false
	}
	return num.RootAbove(f, 0.5*c.Claim.Survival(0)/severity.Mean(c.Claim), limit)
}

// Lundberg returns the adjustment coefficient, the positive root of the
// Cumulant. It reports false without positive drift, or for a heavy tail.
func (c Classical) Lundberg() (float64, bool) {
	if !(c.Drift() > 0) {
		return 0, false
	}
	root, ok := c.solve(c.slope)
	if ok && c.Dependent != nil && !(math.Abs(c.slope(root)) < 1e-6*c.Premium) {
		return 0, false // the Cumulant leaps from below 0 to infinity
	}
	return root, ok
}

// Saddle returns the tilt r, no less than the adjustment coefficient, that
// minimises the martingale bound exp(t Cumulant(r) - r u) on ruin from u by t.
func (c Classical) Saddle(u, t float64) (float64, bool) {
	root, _ := c.Lundberg()
	return c.SaddleAbove(root, u, t)
}

// SaddleAbove is Saddle, given what Lundberg returns.
func (c Classical) SaddleAbove(root, u, t float64) (float64, bool) {
	if !c.Claimless() && c.Claim.Tail().Rate == 0 {
		return 0, false
	}
	if c.Speed(root)*t >= u {
		return root, true
	}
	return c.solve(func(r float64) float64 { return c.Speed(r)*t - u })
}

// Discounted returns the largest root s of Cumulant(-s) = force, for a force >= 0.
// It needs a positive premium or a diffusion.
func (c Classical) Discounted(force float64) float64 {
	if force == 0 && c.Drift() >= 0 {
		return 0
	}
	s, _ := num.RootAbove(func(s float64) float64 { return -c.slope(-s) - force/s }, (force+c.Rate)/(math.Abs(c.Premium)+math.Sqrt(c.Diffusion*(force+c.Rate))), num.Inf)
	return s
}
