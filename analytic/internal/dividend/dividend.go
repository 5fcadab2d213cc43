// Package dividend gives the expected discounted dividends until ruin under a
// barrier or a threshold, and the probability of ruin under a threshold.
// Surpluses and levels are measured from the ruin level.
//
// Below the level, either is a multiple of the process's scale function W. Under
// a barrier b the multiple is 1 / W'(b). Above a threshold the value solves the
// renewal equation of the process that pays, and being continuous at the level
// fixes the multiple. For phase-type claims (exponential, Erlang and their
// mixtures) all this is in closed form; for others it is solved block by block.
package dividend

import (
	"errors"
	"math"

	"github.com/ruinsim/ruinsim/analytic/internal/ruin"
	"github.com/ruinsim/ruinsim/analytic/internal/volterra"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
)

// A problem is the value at u of V = W / W'(level) under a barrier, or else of
// the V that above the level solves V = constant + (ladder density) * V.
type problem struct {
	ruin.Process
	level, rate, force, u float64
	// barrier is set where the surplus cannot rise above the level.
	barrier bool
	// paying is the premium left above the level; root and constant belong to it.
	paying, root, constant float64
}

func newProblem(p ruin.Process, rule process.Dividends, force, u float64) (*problem, error) {
	if err := errors.Join(p.Validate(), rule.Validate(process.Surplus{})); err != nil {
		return nil, err
	}
	q := &problem{Process: p, level: rule.Level, rate: rule.Rate, force: force, u: u, paying: p.Premium + p.Interest*rule.Level - rule.Rate}
	q.barrier = rule.IsBarrier() || q.paying <= 0 && p.Volatility == 0
	above := !rule.IsBarrier() && (!q.barrier || u > rule.Level)
	switch {
	case p.Rate*p.Claim.Survival(0) == 0:
		return nil, errors.New("no claim is kept, and the equations are those of a book with claims")
	case p.Volatility == 0 && (p.Premium <= 0 || p.Premium+p.Interest*rule.Level <= 0):
		return nil, errors.New("the equations need a positive premium")
	case above && (p.Volatility > 0 || p.Interest != 0):
		return nil, errors.New("a threshold has no formula with volatility or interest")
	case above && math.Abs(q.paying) < 1e-6*p.Premium:
		return nil, errors.New("above a threshold that pays just the premium, the equation is singular")
	}
	if !q.barrier {
		q.root = q.classical(q.paying).Discounted(force)
	}
	return q, nil
}

func (q *problem) classical(premium float64) priced.Classical {
	return priced.Classical{Premium: premium, Rate: q.Rate, Claim: q.Claim}
}

// ErrInfinite is the error of a value that has no bound.
var ErrInfinite = errors.New("the dividends' value is infinite: they are not discounted, and ruin need not come soon")

// Value returns the expected discounted dividends until ruin, from the surplus u.
func Value(p ruin.Process, rule process.Dividends, u float64) (ruin.Answer, error) {
	if u < 0 || rule.Rate == 0 {
		return ruin.Answer{Method: "nothing is paid"}, nil
	}
	q, err := newProblem(p, rule, rule.Discount, u)
	if err != nil {
		return ruin.Answer{}, err
	}
	if !q.barrier {
		if q.root == 0 {
			return ruin.Answer{}, ErrInfinite
		}
		q.constant = q.rate / (q.paying * q.root)
	}
	atOnce := 0.0
	if rule.IsBarrier() && u > rule.Level {
		atOnce, q.u = u-rule.Level, rule.Level
	}
	a, err := q.solve()
	a.Value += atOnce
	return a, err
}

// Ruin returns the probability of ruin ever under a rule, from the surplus u.
func Ruin(p ruin.Process, rule process.Dividends, u float64) (ruin.Answer, error) {
	q, err := newProblem(p, rule, 0, u)
	if err != nil {
		return ruin.Answer{}, err
	}
	if u < 0 || q.barrier || q.root > 0 {
		return ruin.Answer{Value: 1, Method: "the surplus cannot grow beyond the dividend level for long"}, nil
	}
	q.constant = q.classical(q.paying).Drift() / q.paying
	a, err := q.solve()
	a.Value, a.Error = min(max(1-a.Value, 0), 1), a.Error+1e-13
	return a, err
}

// Cost returns the size of the work of Value or Ruin, in units of about a nanosecond.
func Cost(p ruin.Process, rule process.Dividends, u float64) float64 {
	if _, _, ok := severity.PhaseType(p.Claim); ok && p.Interest == 0 && p.Volatility == 0 {
		return 1e5
	}
	return volterra.Cost(p.Claim, max(u, rule.Level))
}

func (q *problem) solve() (ruin.Answer, error) {
	if a, ok := q.closedForm(); ok {
		return a, nil
	}
	solve := q.equations()
	var values [3]float64
	for i, tolerance := range volterra.Tolerances {
		var err error
		if values[i], err = solve(tolerance); err != nil {
			return ruin.Answer{}, err
		}
	}
	err := volterra.Error(values, q.Volatility > 0) + 1e-6*values[2]
	if !num.Finite(err) {
		return ruin.Answer{}, volterra.ErrRange
	}
	return ruin.Answer{Value: values[2], Error: err, Method: "integro-differential equation, block by block"}, nil
}
