package severity

import (
	"fmt"
	"math"
	"math/rand/v2"
	"sync"

	"github.com/ruinsim/ruinsim/internal/num"
)

// Product returns the law of a claim times an independent factor.
func Product(claim, factor Law) Law {
	const fewAtoms = 64
	for _, pair := range [2][2]Law{{claim, factor}, {factor, claim}} {
		d, ok := pair[1].(*Discrete)
		if !ok || len(d.values) > fewAtoms {
			continue
		}
		scaled := make([]Law, len(d.values))
		for i, v := range d.values {
			scaled[i] = Share(v).Of(pair[0])
		}
		if len(scaled) == 1 {
			return scaled[0]
		}
		return Mixture{Weights: d.probs, Components: scaled}
	}
	if _, ok := claim.(*Discrete); ok { // a sum over its atoms is exact, and an integral across them is not
		claim, factor = factor, claim
	}
	return product{claim, factor, newAverager(factor)}
}

type product struct {
	claim, factor Law
	over          *averager
}

// kinks returns the factors at which one of the amounts meets a break of the claim's law.
func (p product) kinks(amounts ...float64) (factors []float64) {
	const most = 50
	breaks := Breaks(p.claim, 1e-300, num.Inf)
	for _, x := range amounts {
		for _, b := range append(breaks[:min(len(breaks), most)], Typical(p.claim)) {
			factors = append(factors, x/b)
		}
	}
	return factors
}

func (p product) Survival(x float64) float64 {
	if x <= 0 {
		return p.claim.Survival(0) * p.factor.Survival(0)
	}
	return min(p.over.mean(func(f float64) float64 {
		if !num.Finite(x / f) {
			return 0
		}
		return p.claim.Survival(x / f)
	}, p.kinks(x)), 1)
}

func (p product) Tail() Tail {
	a, b := p.claim.Tail(), p.factor.Tail()
	if num.Finite(a.Max) {
		a, b = b, a
	}
	switch {
	case b.Max == 0 || a.Max == 0:
		return Bounded(0)
	case num.Finite(a.Max):
		return Bounded(a.Max * b.Max)
	case num.Finite(b.Max):
		return Tail{num.Inf, a.Rate / b.Max, a.Index}
	}
	// Two tails that are each lighter than the normal's would make a light one. No formula is lost by denying it.
	return Heavy(min(a.Index, b.Index))
}

func (p product) String() string { return fmt.Sprintf("%v times %v", p.claim, p.factor) }

func (p product) validate() error {
	if err := Validate(p.claim); err != nil {
		return err
	}
	return Validate(p.factor)
}

func (p product) integral(n int, r, a, b float64) float64 {
	if a == 0 && b >= p.Tail().Max && r == 0 {
		return Moment(p.claim, n+1) * Moment(p.factor, n+1) / float64(n+1)
	}
	return p.over.mean(func(f float64) float64 {
		if !(f > 1e-100) {
			return 0
		}
		return math.Pow(f, float64(n+1)) * Integral(p.claim, n, r*f, a/f, b/f)
	}, p.kinks(a, b))
}

func (p product) draw(source rand.Source) float64 {
	return Draw(p.claim, source) * Draw(p.factor, source)
}

// Expect returns E[f(X)], for an f that is smooth but at the kinks given.
func Expect(law Law, f func(x float64) float64, kinks ...float64) float64 {
	return newAverager(law).mean(f, kinks)
}

// An averager integrates over a law by its normal score, which reaches far into
// both tails. It keeps the quantiles, since most panels recur between integrals.
type averager struct {
	law       Law
	mutex     sync.Mutex
	quantiles map[float64]float64
}

func newAverager(law Law) *averager { return &averager{law: law, quantiles: map[float64]float64{}} }

func (a *averager) quantile(score float64) float64 {
	a.mutex.Lock()
	x, known := a.quantiles[score]
	a.mutex.Unlock()
	if known {
		return x
	}
	x = InverseSurvival(a.law, num.NormalTail(score))
	a.mutex.Lock()
	defer a.mutex.Unlock()
	if len(a.quantiles) < 1<<14 {
		a.quantiles[score] = x
	}
	return x
}

func (a *averager) mean(f func(float64) float64, kinks []float64) (sum float64) {
	if d, ok := a.law.(*Discrete); ok {
		for i, v := range d.values {
			sum += d.probs[i] * f(v)
		}
		return sum
	}
	const mostBreaks = 200
	scores := []float64{-4, -2, 0, 2, 4, 8, 16}
	breaks := Breaks(a.law, 0, num.Inf)
	for _, x := range breaks[:min(len(breaks), mostBreaks)] {
		kinks = append(kinks, x, x*(1-1e-12))
	}
	for _, x := range kinks {
		if num.Finite(x) {
			scores = append(scores, num.NormalTailInverse(a.law.Survival(x)))
		}
	}
	return num.IntegrateTo(func(z float64) float64 {
		x := a.quantile(z)
		if !(x < 1e70) {
			return 0
		}
		return f(x) * math.Exp(-z*z/2) / math.Sqrt(2*math.Pi)
	}, 1e-9, 0, num.Cuts(-8, 32, scores...)...)
}
