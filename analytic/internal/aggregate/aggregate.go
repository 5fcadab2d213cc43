// Package aggregate gives the distribution of the total of claims over a time.
//
// Claims on a lattice are summed exactly, by Panjer's recursion or the fast
// Fourier transform. Others are spread over three grids, each summed by a
// transform that is tilted against wrap-around, and the results are extrapolated.
package aggregate

import (
	"errors"
	"math"

	"github.com/ruinsim/ruinsim/internal/lattice"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
)

// A Total is the sum S of the claims that arrive by the Horizon, plus a normal
// variate with mean 0 and the standard deviation Noise.
type Total struct {
	Arrivals process.Arrivals
	Horizon  float64
	Claim    severity.Law
	Noise    float64
	// Memory, if not nil, lets Tail use the distribution that CDF made for this same total.
	Memory *Memory
}

// A Memory holds a distribution.
type Memory struct{ distribution *lattice.Distribution }

// recall returns the distribution if it reaches about as far beyond a middle as top does, so that its grids are as fine.
func (m *Memory) recall(middle, top float64) *lattice.Distribution {
	if m == nil || m.distribution == nil {
		return nil
	}
	d := m.distribution
	if m.distribution = nil; d.Top <= middle || d.Top-middle > 2*(top-middle) {
		return nil
	}
	return d
}

// An Answer is a computed value.
type Answer struct {
	Value float64
	// Error estimates the absolute numerical error, and is 0 for a closed form.
	Error  float64
	Method string
}

func (t Total) sum() lattice.Sum {
	return lattice.Sum{Count: lattice.CountOf(t.Arrivals, 0, t.Horizon), Claim: t.Claim, Noise: t.Noise}
}

// Single returns the chance of a claim, and whether there can be no more than
// one. S is then that claim or 0, but for noise.
func (t Total) Single() (chance float64, ok bool) {
	count := t.sum().Count
	if count.Poisson > 0 || len(count.Terms) != 1 || count.Terms[0].Trials != 1 || count.Terms[0].Law != nil {
		return 0, false
	}
	return count.Terms[0].Prob, true
}

const (
	noClaims = "no claim is kept"
	oneClaim = "the law of the one claim"
)

// CDF returns P(S <= x).
func (t Total) CDF(x float64) Answer {
	s := t.sum()
	chance, single := t.Single()
	switch {
	case s.Nil() && t.Noise > 0:
		return Answer{Value: num.NormalTail(-x / t.Noise), Method: "normal law"}
	case x < 0 && t.Noise == 0:
		return Answer{Method: "claims are not negative"}
	case s.Nil():
		return Answer{Value: 1, Method: noClaims}
	case single && t.Noise == 0:
		return Answer{Value: 1 - chance*t.Claim.Survival(x), Method: oneClaim}
	case x > 4*s.Reach(1e-12):
		return Answer{1, 1e-11, "far beyond the reach of the claims"}
	}
	d := s.UpTo(x)
	if t.Memory != nil {
		t.Memory.distribution = d
	}
	p, err := d.CDF(x)
	return Answer{p, err, d.Method()}
}

// Cost returns the size of the work of CDF(x), in units of about a nanosecond.
func (t Total) Cost(x float64) float64 {
	if _, single := t.Single(); single && t.Noise == 0 || t.sum().Nil() {
		return 0
	}
	return t.sum().Cost(min(x, 4*t.sum().Reach(1e-12)))
}

// TailCost is Cost for Tail.
func (t Total) TailCost(level float64) float64 { return t.Cost(t.sum().Reach(1 - level)) }

// A Tail describes the outcomes beyond a quantile.
type Tail struct {
	// Quantile is the value at risk. Mean is the tail value at risk, which may be infinite.
	Quantile, Mean Answer
	// ExcessSD is the standard deviation of max(S - Quantile, 0), which may be infinite.
	ExcessSD float64
}

// Tail returns the risk measures at a level between 0 and 1.
func (t Total) Tail(level float64) (Tail, error) {
	s := t.sum()
	if s.Nil() {
		z := num.NormalTailInverse(1 - level)
		mean := math.Exp(-z*z/2) / math.Sqrt(2*math.Pi) / (1 - level)
		return Tail{Quantile: Answer{Value: z * t.Noise, Method: noClaims}, Mean: Answer{Value: mean * t.Noise, Method: noClaims}}, nil
	}
	if chance, single := t.Single(); single && t.Noise == 0 {
		v := 0.0
		if 1-level < chance {
			v = severity.InverseSurvival(t.Claim, (1-level)/chance*(1+1e-12))
		}
		first, second := chance*severity.StopLoss(t.Claim, v), 2*chance*severity.Integral(t.Claim, 1, 0, v, num.Inf)
		return Tail{Answer{Value: v, Method: oneClaim}, Answer{Value: v + first/(1-level), Method: oneClaim}, spread(first, second)}, nil
	}
	top := s.Reach(1 - level)
	d := t.Memory.recall(s.Reach(0.5), top)
	for range 40 {
		if d == nil {
			d = s.UpTo(top)
			top += max(top-s.Reach(0.5), top/8)
		}
		v, err, ok := d.Quantile(level)
		if !ok {
			d = nil
			continue
		}
		// What lies above v is the whole less what lies below, so no tail is cut off.
		c := s.Cumulants(2)
		short, shortErr := d.Expect(func(x float64) float64 { return max(v-x, 0) })
		square, _ := d.Expect(func(x float64) float64 { return max(v-x, 0) * max(v-x, 0) })
		first := max(c[0]-v+short, 0)
		return Tail{
			Quantile: Answer{v, err, d.Method()}, Mean: Answer{v + first/(1-level), shortErr/(1-level) + err, d.Method()},
			ExcessSD: spread(first, c[1]+(c[0]-v)*(c[0]-v)-square),
		}, nil
	}
	return Tail{}, errors.New("the level lies too far in the tail for the aggregate distribution")
}

func spread(first, second float64) float64 {
	if !num.Finite(second) {
		return num.Inf
	}
	return math.Sqrt(max(second-first*first, 0))
}
