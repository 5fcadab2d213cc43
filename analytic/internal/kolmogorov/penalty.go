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

// The work goes with the square of the claim law's pieces, and with how often the penalty is called.
const mostPenaltyPieces, mostPenaltyCalls = 600, 5e6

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
	typical, remote := severity.Typical(law), severity.InverseSurvival(law, 1e3*negligibleClaims)
	claims := newDensity(survival, typical)
	magnitude := func(deficit, before float64) float64 { return math.Abs(p.Of(deficit, before)) }
	for _, u := range []float64{0, 0.3 * typical, typical, 3 * typical, 10 * typical} {
		p.size = max(p.size, claims.mean(magnitude, u, u, 0))
	}
	if !num.Finite(p.size) {
		return errors.New("the penalty is not finite for every claim")
	}
	if !num.Finite(law.Tail().Max) {
		largest := max(claims.mean(magnitude, 0, remote, 0), claims.mean(magnitude, remote, remote, 0))
		if !(largest*max(remote/typical, 1) <= penaltyError*p.size) {
			return errPenaltyTail
		}
	}
	mean := num.Fit(func(u float64) float64 {
		if claims.calls > mostPenaltyCalls {
			return 0
		}
		return claims.mean(p.Of, u, u, 1e-10*p.size*survival.At(u))
	}, survival.Knots, penaltyError/2, 1e-15*p.size)
	if claims.calls > mostPenaltyCalls {
		return errors.New("the penalty is too irregular to average over the claims")
	}
	p.mean = mean
	return nil
}

// A density averages functions over the claims, from their survival curve.
type density struct {
	survival *num.Curve
	// deficits are where panels end, so that a jump of the penalty is seen at any surplus.
	deficits []float64
	// calls counts those of the functions.
	calls int
}

func newDensity(survival *num.Curve, typical float64) *density {
	return &density{survival: survival, deficits: []float64{typical / 100, typical / 3, 3 * typical, 30 * typical, 1000 * typical}}
}

// mean returns E[f(X - u, u); X > from], to an absolute tolerance or a small relative one.
func (d *density) mean(f func(deficit, before float64) float64, u, from, tolerance float64) float64 {
	pieces, knots := d.survival.Pieces, d.survival.Knots
	first, sum := d.survival.Find(from), 0.0
	var cuts []float64
	for i := first; i < len(pieces); i++ {
		end := knots[i+1]
		left := pieces[i].At(end)
		atom := left
		if i+1 < len(pieces) {
			atom -= pieces[i+1].At(end)
		}
		if atom > 1e-8*left {
			sum += atom * f(end-u, u)
		}
		// Once the tail is thin, few panels will do.
		if atom > 1e-8*left || left > 1e-6*pieces[first].At(from) || i%8 == 0 {
			cuts = append(cuts, end)
		}
	}
	for _, deficit := range d.deficits {
		cuts = append(cuts, u+deficit)
	}
	return sum + num.IntegrateTo(func(x float64) float64 {
		piece := &pieces[d.survival.Find(x)]
		s, slope := (x-piece.Mid)*piece.Scale, 0.0
		for k := len(piece.Coef) - 1; k > 0; k-- {
			slope = slope*s + float64(k)*piece.Coef[k]
		}
		if slope == 0 {
			return 0
		}
		d.calls++
		return -slope * piece.Scale * f(x-u, u)
	}, penaltyError/100, tolerance, num.Cuts(from, d.survival.End(), cuts...)...)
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
