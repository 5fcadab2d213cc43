package kolmogorov

import (
	"errors"
	"math"

	"github.com/ruinsim/ruinsim/internal/lattice"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process/severity"
)

// A Penalty is due at ruin, and discounted at a force. It takes the deficit's place in the equation.
type Penalty struct {
	Of       func(deficit, before float64) float64
	Discount float64

	// mean is the mean penalty of a claim at each surplus, once it has been found.
	mean *num.Curve
	// size is its mean magnitude at ruin by a claim.
	size float64
}

// mostPenaltyPieces bounds the claim law's pieces, whose square the work goes with.
const mostPenaltyPieces = 600

// penaltyError is the relative error of a penalty's mean.
const penaltyError = 1e-6

var errPenaltyTail = errors.New("the penalty draws on claims so large that its mean may not exist")

// average finds the mean penalty of a claim, unless that has been done.
func (p *Penalty) average(law severity.Law) error {
	end := severity.InverseSurvival(law, negligibleClaims)
	switch {
	case p.mean != nil:
		return nil
	case end == 0:
		p.mean = num.Fit(func(float64) float64 { return 0 }, []float64{0, 1}, 0, 0)
		return nil
	}
	survival := lattice.SurvivalCurve(law, 0, end)
	if len(survival.Pieces) > mostPenaltyPieces {
		return errors.New("the claim law has too many atoms to average the penalty over")
	}
	magnitude := func(deficit, before float64) float64 { return math.Abs(p.Of(deficit, before)) }
	typical, remote := severity.Typical(law), severity.InverseSurvival(law, 1e3*negligibleClaims)
	for _, u := range []float64{0, 0.3 * typical, typical, 3 * typical, 10 * typical} {
		p.size = max(p.size, overClaims(survival, magnitude, u, u, 0))
	}
	if !num.Finite(p.size) {
		return errors.New("the penalty is not finite for every claim")
	}
	if !num.Finite(law.Tail().Max) {
		largest := max(overClaims(survival, magnitude, 0, remote, 0), overClaims(survival, magnitude, remote, remote, 0))
		if !(largest*max(remote/typical, 1) <= penaltyError*p.size) {
			return errPenaltyTail
		}
	}
	p.mean = num.Fit(func(u float64) float64 {
		return overClaims(survival, p.Of, u, u, 1e-10*p.size*survival.At(u))
	}, survival.Knots, penaltyError/10, 1e-16*p.size)
	return nil
}

// overClaims returns E[f(X - u, u); X > from], for claims with a survival curve.
func overClaims(survival *num.Curve, f func(deficit, before float64) float64, u, from, tolerance float64) float64 {
	first, sum := survival.Find(from), 0.0
	for i := first; i < len(survival.Pieces); i++ {
		end := survival.Knots[i+1]
		atom := survival.Pieces[i].At(end)
		if i+1 < len(survival.Pieces) {
			atom -= survival.Pieces[i+1].At(end)
		}
		if atom > 1e-8*survival.Pieces[i].At(end) {
			sum += atom * f(end-u, u)
		}
	}
	cuts := append([]float64{from}, survival.Knots[first+1:]...)
	return sum + num.IntegrateTo(func(x float64) float64 {
		piece := &survival.Pieces[survival.Find(x)]
		s, slope := (x-piece.Mid)*piece.Scale, 0.0
		for k := len(piece.Coef) - 1; k > 0; k-- {
			slope = slope*s + float64(k)*piece.Coef[k]
		}
		if slope == 0 {
			return 0
		}
		return -slope * piece.Scale * f(x-u, u)
	}, penaltyError/100, tolerance, cuts...)
}

// penalised returns a copy of the model whose deficits are the penalty.
func (m *Model) penalised(p *Penalty) (*Model, error) {
	own := *m
	own.penalty = p
	return &own, p.average(m.Claim)
}

// PenaltyBy returns the expected penalty by the horizon, from the surplus u >= 0.
func (m *Model) PenaltyBy(u float64, p *Penalty, e Effort) (Answer, error) {
	m, err := m.penalised(p)
	if err != nil {
		return Answer{}, err
	}
	o, err := m.From(u, nil, e)
	o.Deficit.Error += penaltyError * (math.Abs(o.Deficit.Value) + p.size*o.Ruin.Value)
	return o.Deficit, err
}

// PenaltyEver returns the expected penalty from the surplus u >= 0. If it is not
// discounted, ruin must not be certain.
func (m *Model) PenaltyEver(u float64, p *Penalty, e Effort) (a Answer, err error) {
	if m, err = m.penalised(p); err != nil {
		return Answer{}, err
	}
	a, err = m.deficitsEver(u, e)
	a.Error += 2 * penaltyError * math.Abs(a.Value)
	return a, err
}

// deficitTerms returns the force at which the deficits are discounted, and their usual size.
func (m *Model) deficitTerms() (force, size float64) {
	switch {
	case m.penalty != nil:
		return m.penalty.Discount, m.penalty.size
	case m.Injected:
		force = m.InjectionDiscount
	}
	return force, severity.Typical(m.Claim)
}
