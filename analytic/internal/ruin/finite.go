package ruin

import (
	"errors"
	"math"
	"math/cmplx"

	"github.com/ruinsim/ruinsim/analytic/diffusion"
	"github.com/ruinsim/ruinsim/internal/lattice"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process/severity"
)

func (p Process) checkFinite(t float64) error {
	switch err := p.Validate(); {
	case err != nil:
		return err
	case !(t > 0 && num.Finite(t)):
		return errors.New("the time must be finite and above 0")
	case p.Interest != 0:
		return errors.New("ruin by a time has no formula with interest")
	case p.Volatility == 0 && (p.Premium <= 0 || p.classical().Claimless()):
		return errors.New("the surplus moves one way only, so its final value decides ruin")
	}
	return nil
}

// Closed reports whether the transform of the time of ruin has a closed form, so
// that Finite and Capital are quick and Deficit is available.
func (p Process) Closed() bool {
	_, exponential := p.exponential()
	return exponential || p.classical().Claimless()
}

// Finite returns the probability of ruin by the time t, from the surplus u >= 0.
// It needs a positive premium or a diffusion, and no interest.
func (p Process) Finite(u, t float64) (Answer, error) {
	if err := p.checkFinite(t); err != nil {
		return Answer{}, err
	}
	c := p.classical()
	if c.Claimless() {
		return Answer{Value: diffusion.Brownian{Distance: u, Drift: p.Premium, Variance: 2 * c.Diffusion}.CDF(t), Method: "Brownian motion"}, nil
	}
	tilt, bound := p.saddle(u, t)
	if bound < 1e-300 {
		return Answer{Error: 1e-300, Method: "below 1e-300, by the martingale bound"}, nil
	}
	if p.Closed() {
		return p.exponentialFinite(u, t, false), nil
	}
	return p.onLattice(u, t, tilt).at(u, bound), nil
}

// Bound returns the martingale bound on ruin from u by the time t, or 1 for a heavy tail.
func (p Process) Bound(u, t float64) float64 {
	_, bound := p.saddle(u, t)
	return bound
}

// saddle returns the tilt of the martingale bound, and that bound. A heavy tail has 0 and 1.
func (p Process) saddle(u, t float64) (tilt, bound float64) {
	c := p.classical()
	tilt, ok := c.Saddle(u, t)
	if !ok {
		return 0, 1
	}
	return tilt, min(math.Exp(c.Cumulant(tilt)*t-tilt*u), 1)
}

// exponentialFinite inverts the closed form, for all ruin or for ruin by a claim alone.
func (p Process) exponentialFinite(u, t float64, byClaim bool) Answer {
	mean, _ := p.exponential()
	c, beta := p.classical(), complex(1/mean, 0)
	tilt, bound := p.saddle(u, t)
	l := &line{Classical: c, time: t, shift: max(c.Cumulant(tilt), 0), laplace: func(s complex128) (complex128, complex128) {
		return s / (beta + s), beta / ((beta + s) * (beta + s))
	}}
	decay := func(r complex128) complex128 { return cmplx.Exp(complex(l.shift*t, 0) - r*complex(u, 0)) }
	premium, diffusion := complex(p.Premium, 0), complex(c.Diffusion, 0)
	value, err := l.invert(func(k int) float64 {
		// The other roots of the fundamental equation follow from their sum and product.
		q, root := l.point(k), l.root(k)
		if c.Diffusion == 0 {
			return real(complex(p.Rate, 0) / (premium * (beta + root)) * decay(q*beta/(premium*root)) / q)
		}
		half, product := (beta+root+premium/diffusion)/2, q*beta/(diffusion*root)
		large := half + half*cmplx.Sqrt(1-product/(half*half))
		small := product / large
		a, b := 1-small/beta, 1-large/beta
		if byClaim {
			return real(a * b / (b - a) * (decay(small) - decay(large)) / q)
		}
		share := a * (b - 1) / (b - a)
		return real((share*decay(small) + (1-share)*decay(large)) / q)
	}, 1e-9*bound)
	return Answer{min(max(value, 0), 1), err + 2e-8*bound, "inverse Laplace transform of the closed form for exponential claims"}
}

// Deficit returns the mean shortfall at ruin, given ruin by the time t from u.
// The process must be Closed.
func (p Process) Deficit(u, t float64) (Answer, error) {
	all, err := p.Finite(u, t)
	mean, _ := p.exponential()
	switch {
	case err != nil:
		return Answer{}, err
	case !p.Closed():
		return Answer{}, errors.New("the deficit has a formula for exponential claims only")
	case p.classical().Claimless():
		return Answer{Method: "a diffusion leaves no deficit"}, nil
	case p.Volatility == 0:
		return Answer{Value: mean, Method: "exponential claims have no memory"}, nil
	case all.Value <= 100*all.Error:
		return Answer{}, errors.New("ruin is too rare to condition on")
	}
	part := p.exponentialFinite(u, t, true)
	return Answer{mean * part.Value / all.Value, mean * (part.Error + all.Error) / all.Value, all.Method}, nil
}

// CapitalGuess returns a surplus from which ruin by t is likely to be rarer than chance.
func (p Process) CapitalGuess(t, chance float64) float64 {
	c := p.classical()
	total := lattice.Sum{Count: lattice.Count{Poisson: p.Rate * t}, Claim: p.Claim, Noise: p.Volatility * math.Sqrt(t)}
	reach := total.Reach(chance / 2)
	guess := reach - min(p.Rate*severity.LimitedMoment(p.Claim, 1, reach), p.Premium)*t
	if root, ok := c.Lundberg(); ok {
		guess = min(guess, -1.05*math.Log(chance)/root)
	}
	return guess
}

// Capital returns the least surplus from which ruin by the time t has at most
// the chance given, which lies between 0 and 1.
func (p Process) Capital(t, chance float64) (Answer, error) {
	if err := p.checkFinite(t); err != nil {
		return Answer{}, err
	}
	upTo := p.CapitalGuess(t, chance)
	for range 60 {
		finite := func(u float64) Answer {
			a, _ := p.Finite(u, t) // checked above
			return a
		}
		if !p.Closed() {
			solved := p.onLattice(upTo, t, 0)
			finite = func(u float64) Answer { return solved.at(u, 1) }
		}
		if start := finite(0); start.Value <= chance {
			return Answer{Method: start.Method}, nil
		}
		if finite(upTo).Value > chance {
			upTo *= 2
			continue
		}
		u := num.RootTo(func(u float64) float64 { return math.Log(max(finite(u).Value, 1e-300) / chance) }, 0, upTo, 1e-9*upTo)
		if u < upTo/16 && !p.Closed() { // a tighter range gives a finer grid
			upTo = max(2*u, upTo/1000)
			continue
		}
		a, slope := finite(u), (finite(u*0.999).Value-finite(min(u*1.001, upTo)).Value)/(0.002*u)
		return Answer{u, min(a.Error/max(slope, 0), upTo) + 1e-8*upTo, a.Method}, nil
	}
	return Answer{}, errors.New("no capital was found that is enough")
}

// meshCost is about the work of the roots that size a mesh.
const meshCost = 1.6e6

// FiniteCost returns the size of the work of Finite, in units of about a nanosecond.
// If a budget above 0 is too small even to size the mesh, it returns the size of that work alone.
func (p Process) FiniteCost(u, t, budget float64) float64 {
	if p.checkFinite(t) != nil || p.Closed() {
		return 1e5
	}
	if 0 < budget && budget < meshCost {
		return meshCost
	}
	tilt, _ := p.saddle(u, t)
	g := p.mesh(u, t, tilt)
	return 8e3*float64(g.points) + 5e2*float64(g.claims)
}

// CapitalCost is FiniteCost for Capital.
func (p Process) CapitalCost(t, chance, budget float64) float64 {
	if p.checkFinite(t) != nil || p.Closed() {
		return 1e6
	}
	if 0 < budget && budget < meshCost {
		return meshCost
	}
	g := p.mesh(p.CapitalGuess(t, chance), t, 0)
	return 8e3*float64(g.points) + 5e2*float64(g.claims)
}
