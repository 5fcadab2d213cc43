package rare

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/lattice"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/sim/internal/claims"
)

// A tilted law is one derived from a claim's, for importance sampling. Both
// kinds are read from a table of g(x) = exp(tilt x) P(X > x) and its remainder.
type tilted struct {
	of           severity.Law
	weight, rest *num.Curve
	// The survival function is (own g(x) + later ∫ g) / total.
	own, later, total float64
	sampler           *claims.Sampler
}

func newTilted(law severity.Law, tilt, own, later float64) *tilted {
	end := min(severity.InverseSurvival(law, 1e-60), 1e150)
	beyond := 0.0
	if tilt == 0 {
		beyond = severity.StopLoss(law, end)
	} else if tail := law.Tail(); !num.Finite(tail.Max) {
		end = severity.InverseSurvival(law, 1e-290)
		end = max(end, 60/(tail.Rate-tilt))
	}
	t := &tilted{of: law, weight: lattice.SurvivalCurve(law, tilt, end), own: own, later: later}
	t.rest = t.weight.Remainder(beyond)
	t.total = own + later*t.rest.At(0)
	return t
}

// newLadderLaw returns the law of a new low's overshoot, tilted: its density is
// proportional to g.
func newLadderLaw(law severity.Law, tilt float64) *tilted {
	t := newTilted(law, tilt, 0, 1)
	t.sampler = claims.NewSampler(t)
	return t
}

// newEsscherLaw returns the claim's law weighted by exp(tilt x).
func newEsscherLaw(law severity.Law, tilt float64) *tilted {
	t := newTilted(law, tilt, 1, tilt)
	var sampled severity.Law = t
	// A law that is all atoms is drawn by alias.
	atoms := num.Cuts(0, num.Inf, severity.Breaks(law, 0, t.rest.End())...)
	atoms = atoms[:len(atoms)-1]
	probs := make([]float64, len(atoms))
	for i, x := range atoms {
		before := 1.0
		if i > 0 {
			before = law.Survival(x * (1 - 1e-13))
		}
		probs[i] = math.Exp(tilt*x+math.Log(max(before-law.Survival(x*(1+1e-13)), 0))) / t.total
	}
	if discrete, err := severity.NewDiscrete(atoms, probs); err == nil {
		sampled = discrete
	}
	t.sampler = claims.NewSampler(sampled)
	return t
}

func (t *tilted) Survival(x float64) float64 {
	if x >= t.rest.End() {
		if t.own == 0 && t.of.Tail().Rate == 0 {
			return severity.StopLoss(t.of, x) / t.total
		}
		return 0
	}
	i := t.rest.Find(x)
	return max(t.own*t.weight.Pieces[i].At(x)+t.later*t.rest.Pieces[i].At(x), 0) / t.total
}

func (t *tilted) InverseSurvival(q float64) float64 {
	if t.own == 0 {
		return t.rest.Descend(q * t.total)
	}
	if t.Survival(0) <= q {
		return 0
	}
	x, _ := num.RootAbove(func(x float64) float64 { return math.Log(q / max(t.Survival(x), 1e-320)) }, t.rest.Knots[1], num.Inf)
	return x
}

// Tail is where the table ends, which no draw passes.
func (t *tilted) Tail() severity.Tail { return severity.Bounded(t.rest.End()) }

func (t *tilted) String() string { return "tilted " + t.of.String() }
