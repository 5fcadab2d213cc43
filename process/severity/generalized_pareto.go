package severity

import (
	"fmt"
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
)

// GeneralizedPareto has survival (1 + Xi (x - Location) / Scale)^(-1/Xi) from
// Location. It is exponential at Xi = 0 and bounded for a negative Xi.
type GeneralizedPareto struct{ Xi, Scale, Location float64 }

// Survival returns P(X > x).
func (g GeneralizedPareto) Survival(x float64) float64 {
	z := max(x-g.Location, 0) / g.Scale
	if g.Xi == 0 {
		return math.Exp(-z)
	}
	return math.Exp(-math.Log1p(max(g.Xi*z, -1)) / g.Xi)
}

// InverseSurvival returns the x with P(X > x) = q.
func (g GeneralizedPareto) InverseSurvival(q float64) float64 {
	return g.Location + g.Scale*num.Accrual(g.Xi, math.Abs(math.Log(q)))
}

// Breaks returns the corners at the ends of the support.
func (g GeneralizedPareto) Breaks(lo, hi float64) []float64 {
	return within(lo, hi, g.Location, g.Tail().Max)
}

// Tail follows the sign of Xi.
func (g GeneralizedPareto) Tail() Tail {
	switch {
	case g.Xi > 0:
		return Heavy(1 / g.Xi)
	case g.Xi < 0:
		return Bounded(g.Location - g.Scale/g.Xi)
	}
	return Light(1 / g.Scale)
}

func (g GeneralizedPareto) String() string {
	return fmt.Sprintf("generalised Pareto (xi %.6g, scale %.6g, location %.6g)", g.Xi, g.Scale, g.Location)
}

func (g GeneralizedPareto) validate() error {
	if !num.Finite(g.Xi) || !(g.Location >= 0 && num.Finite(g.Location)) {
		return fmt.Errorf("%v: xi must be finite and location at least 0", g)
	}
	return positive(g, g.Scale)
}

func (g GeneralizedPareto) integral(n int, r, a, b float64) float64 {
	switch {
	case g.Xi > 0:
		return Integral(shift(Pareto{1 / g.Xi, g.Scale / g.Xi}, g.Location), n, r, a, b)
	case g.Xi == 0:
		return Integral(shift(Exponential{g.Scale}, g.Location), n, r, a, b)
	}
	return quadrature(g, n, r, a, b)
}
