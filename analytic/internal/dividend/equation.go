package dividend

import (
	"math"

	"github.com/ruinsim/ruinsim/analytic/internal/volterra"
	"github.com/ruinsim/ruinsim/internal/lattice"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process/severity"
)

// equations returns the function that solves the problem at a tolerance.
func (q *problem) equations() func(tolerance float64) (float64, error) {
	end := min(max(q.u, q.level, 1e-3*severity.Typical(q.Claim)), q.Claim.Tail().Max)
	survival := lattice.SurvivalCurve(q.Claim, 0, end)
	atZero, diffusion := 1.0, q.Volatility*q.Volatility/2
	// The equation of the scale function's slope.
	slope := volterra.Equation{
		Factor:  func(u float64) float64 { return q.Premium + q.Interest*u },
		Forcing: func(u float64) float64 { return atZero * (q.force + q.Rate*q.Claim.Survival(u)) },
		Kernel:  volterra.Kernel{Curve: survival, Scale: q.Rate, Constant: q.force},
		End:     q.level, Diffusion: diffusion, Claim: q.Claim,
	}
	if diffusion > 0 {
		atZero, slope.Layer = 0, diffusion/math.Abs(q.Premium)
	}
	var ladder volterra.Kernel
	if !q.barrier {
		ladder = q.ladder(survival)
	}
	return func(tolerance float64) (float64, error) {
		slopes, err := slope.Solve(tolerance)
		if err != nil {
			return 0, err
		}
		scale, atLevel := slopes.Primitive(atZero), atZero+slopes.Integral(0, q.level)
		multiple := 1 / slopes.At(q.level)
		if !q.barrier {
			multiple = q.constant / (atLevel - scale.Convolve(ladder, q.level))
		}
		if q.u <= q.level {
			return multiple * (atZero + slopes.Integral(0, q.u)), nil
		}
		// The rest is in the unit of the scale function.
		above := volterra.Equation{
			Factor: volterra.One, Forcing: func(float64) float64 { return q.constant / multiple }, Kernel: ladder,
			History: scale, Start: q.level, End: q.u, Claim: q.Claim,
		}
		if q.barrier { // the surplus sinks to the level while it pays
			known := -q.paying*atLevel + scale.Convolve(slope.Kernel, q.level)
			above.Factor = func(float64) float64 { return -q.paying }
			above.Forcing = func(u float64) float64 { return known + q.rate*(u-q.level)/multiple }
			above.Kernel = volterra.Kernel{Curve: survival, Scale: -q.Rate, Constant: -q.force}
		}
		values, err := above.Solve(tolerance)
		if err != nil {
			return 0, err
		}
		return multiple * values.At(q.u), nil
	}
}

// ladder returns the discounted density of the paying process's first fall below its start.
func (q *problem) ladder(survival *num.Curve) volterra.Kernel {
	kernel := volterra.Kernel{Curve: survival, Scale: q.Rate / q.paying}
	if q.root > 0 {
		later := survival.Leading(q.root, severity.Integral(q.Claim, 0, -q.root, survival.End(), num.Inf))
		kernel.Curve = num.Fit(func(x float64) float64 { return survival.At(x) - q.root*later(x) }, survival.Knots, 1e-10, 1e-11)
	}
	return kernel
}
