package ruin

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/ruinsim/ruinsim/analytic/diffusion"
	"github.com/ruinsim/ruinsim/analytic/internal/volterra"
	"github.com/ruinsim/ruinsim/internal/lattice"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process/severity"
)

// A Curve gives a probability as a function of the initial surplus.
type Curve func(u float64) Answer

func closed(method string, f func(u float64) float64) Curve {
	return func(u float64) Answer { return Answer{Value: min(f(u), 1), Method: method} }
}

// Ultimate returns the probability of ruin ever, for any surplus from 0 to upTo.
// Far in the tail it keeps its relative accuracy.
func (p Process) Ultimate(upTo float64) (Curve, error) { return p.ultimate(upTo, 1) }

// RoughUltimate is Ultimate with a digit or two less, in a tenth of the time.
func (p Process) RoughUltimate(upTo float64) (Curve, error) { return p.ultimate(upTo, 30) }

func (p Process) ultimate(upTo, ease float64) (Curve, error) {
	if curve, err := p.closedUltimate(); curve != nil || err != nil {
		return curve, err
	}
	build := p.renewal
	if p.Interest > 0 {
		build = p.withInterest
	}
	equation, read := build(upTo)
	var solutions [3]*volterra.Solution
	for i, tolerance := range volterra.Tolerances {
		var err error
		if solutions[i], err = equation.Solve(ease * tolerance); err != nil {
			return nil, err
		}
	}
	return func(u float64) Answer {
		var values [3]float64
		for i, solution := range solutions {
			values[i] = read(solution, u)
		}
		v := min(max(values[2], 0), 1)
		return Answer{v, volterra.Error(values, equation.Diffusion > 0) + 1e-7*v, "Volterra equation, block by block"}
	}, nil
}

// UltimateCost returns the size of the work of Ultimate, in units of about a nanosecond.
func (p Process) UltimateCost(upTo float64) float64 {
	if curve, err := p.closedUltimate(); curve != nil || err != nil {
		return 0
	}
	return volterra.Cost(p.Claim, upTo)
}

// closedUltimate returns nil, and no error, where there is no closed form.
func (p Process) closedUltimate() (Curve, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	c := p.classical()
	mean, exponential := p.exponential()
	switch {
	case p.Interest < 0:
		return nil, errors.New("negative interest is not supported")
	case c.Claimless() && p.Volatility == 0:
		return closed("no risk is kept", func(u float64) float64 {
			if p.Premium+p.Interest*u < 0 {
				return 1
			}
			return 0
		}), nil
	case p.Interest == 0 && !(c.Drift() > 0):
		return closed("the drift is not positive", func(float64) float64 { return 1 }), nil
	case c.Claimless() && p.Interest == 0:
		return closed("Brownian motion", func(u float64) float64 {
			return diffusion.Brownian{Distance: u, Drift: p.Premium, Variance: 2 * c.Diffusion}.Ever()
		}), nil
	case c.Claimless():
		scale := math.Sqrt(p.Interest * c.Diffusion)
		return closed("Ornstein-Uhlenbeck process", func(u float64) float64 {
			return math.Exp(num.LogNormalTail((p.Premium+p.Interest*u)/scale) - num.LogNormalTail(p.Premium/scale))
		}), nil
	case exponential && p.Volatility == 0:
		method := "closed form for exponential claims"
		if p.Interest > 0 {
			method = "Segerdahl's formula"
		}
		return closed(method, func(u float64) float64 { return exponentialEver(p.Premium, p.Rate, mean, p.Interest, u) }), nil
	case p.Interest == 0:
		return p.phaseType(), nil
	case p.Premium <= 0 && p.Volatility == 0:
		return nil, errors.New("with interest and no positive premium, the integral equation is singular")
	}
	return nil, nil
}

// phaseType uses that the deepest fall is itself phase-type if the claims are:
// a claim's phases follow one another from record low to record low, with one
// more phase for the diffusion. It returns nil for other claims.
func (p Process) phaseType() Curve {
	start, generator, ok := severity.PhaseType(p.Claim)
	if !ok {
		return nil
	}
	n := len(start)
	var ladder mat.VecDense // how a new low is entered; it sums to less than 1
	if err := ladder.SolveVec(generator.T(), mat.NewVecDense(n, start)); err != nil {
		return nil
	}
	ladder.ScaleVec(-p.Rate/p.Premium, &ladder)
	chain, entry := mat.NewDense(n+1, n+1, nil), mat.NewVecDense(n+1, nil)
	chain.Copy(generator)
	slide := 2 * p.Premium / (p.Volatility * p.Volatility)
	for i := range n {
		exit := -mat.Sum(generator.RowView(i))
		if p.Volatility > 0 {
			chain.Set(i, n, exit)
			chain.Set(n, i, slide*ladder.AtVec(i))
			chain.Set(n, n, -slide)
			entry.SetVec(n, 1)
			continue
		}
		entry.SetVec(i, ladder.AtVec(i))
		for j := range n {
			chain.Set(i, j, chain.At(i, j)+exit*ladder.AtVec(j))
		}
	}
	return func(u float64) Answer {
		var scaled mat.Dense
		var reached mat.VecDense
		scaled.Scale(u, chain)
		reached.MulVec(num.Exp(&scaled).T(), entry)
		v := min(mat.Sum(&reached), 1)
		return Answer{v, 1e-15 * mat.Norm(&scaled, 1) * v, "closed form for phase-type claims"}
	}
}

// A reading turns an equation's solution into the probability at u.
type reading func(s *volterra.Solution, u float64) float64

// renewal is the equation of ruin ever without interest. It is written for that
// probability times exp(R u), which levels off, so the far tail needs few blocks.
// A diffusion adds an exponential slide to each fall, so smoothing the kernel.
func (p Process) renewal(upTo float64) (*volterra.Equation, reading) {
	c := p.classical()
	root, light := c.Lundberg()
	if !light {
		root = 0
	}
	upTo = max(min(upTo, 745/root), 1e-3*severity.Typical(p.Claim))
	end, load := min(upTo, p.Claim.Tail().Max), p.Rate/p.Premium
	plain := lattice.SurvivalCurve(p.Claim, 0, end)
	excess, kernel := plain.Remainder(severity.StopLoss(p.Claim, end)), plain
	if light {
		kernel = lattice.SurvivalCurve(p.Claim, root, end)
	}
	forcing := func(u float64) float64 {
		if u >= p.Claim.Tail().Max {
			return 0
		}
		return load * math.Exp(root*u+math.Log(max(excess.At(u), 0)))
	}
	e := &volterra.Equation{Factor: volterra.One, Forcing: forcing, Kernel: volterra.Kernel{Curve: kernel, Scale: load}, End: upTo, Claim: p.Claim}
	if c.Diffusion > 0 {
		slide := p.Premium / c.Diffusion
		smooth, end, floor := kernel.Lagged(slide-root), min(upTo, end+45/(slide-root)), 1e-290
		if light {
			floor = 1e-15 / slide
		}
		cuts := append(slices.Clip(kernel.Knots), 1/slide, 8/slide, 40/slide)
		e.Kernel = volterra.Kernel{Curve: num.Fit(smooth, num.Cuts(0, end, cuts...), 1e-10, floor), Scale: load * slide}
		e.Forcing = func(u float64) float64 {
			return forcing(u) + c.Drift()/p.Premium*math.Exp((root-slide)*u) + load*smooth(u)
		}
		e.Layer = 1 / slide
	}
	return e, func(s *volterra.Solution, u float64) float64 {
		if u > upTo {
			return 0
		}
		return s.At(u) * math.Exp(-root*u)
	}
}

// withInterest is Sundt and Teugels's equation, written for the slope of the
// survival probability. Ruin is then a ratio of integrals of something positive.
func (p Process) withInterest(upTo float64) (*volterra.Equation, reading) {
	c := p.classical()
	end := min(severity.InverseSurvival(p.Claim, max(1e-14*p.Claim.Survival(upTo), 1e-290)), 1e200)
	atZero := 1.0 // the probability of survival from 0, in the solution's unit
	if c.Diffusion > 0 {
		atZero = 0
	}
	e := &volterra.Equation{
		Factor:    func(u float64) float64 { return p.Premium + p.Interest*u },
		Forcing:   func(u float64) float64 { return atZero * p.Rate * p.Claim.Survival(u) },
		Kernel:    volterra.Kernel{Curve: lattice.SurvivalCurve(p.Claim, 0, end), Scale: p.Rate},
		Diffusion: c.Diffusion, End: upTo, Claim: p.Claim,
		Done: func(u, y, beyond float64) bool { return math.Abs(y)*u < 1e-9*beyond || math.Abs(y) < 1e-295 },
	}
	if c.Diffusion > 0 {
		e.Layer = c.Diffusion / math.Abs(p.Premium)
	}
	return e, func(s *volterra.Solution, u float64) float64 {
		return s.Integral(u, num.Inf) / (atZero + s.Integral(0, num.Inf))
	}
}
