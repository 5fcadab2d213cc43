package treaty

import (
	"cmp"
	"math"

	"github.com/ruinsim/ruinsim/internal/lattice"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/process/severity"
)

// LargestClaims pays each period's Count largest claims when the period ends,
// and all of them if there are fewer. Each line's loss from an event is a claim. No
// later treaty may see what it sees.
type LargestClaims struct {
	Count int
	// Period is the length of the contract period; 0 means the horizon.
	Period  float64
	Premium Principle
	Scope   *Scope
}

// mostLargest bounds the count, with whose square the work of pricing grows.
const mostLargest = 1000

func (l LargestClaims) periods() []float64 { return []float64{l.Period} }

func (l LargestClaims) cede(b *builder) error {
	c := priced.Cover{Share: 1, Aggregate: true, Largest: l.Count}
	if err := cmp.Or(
		demand(l.Count >= 1 && l.Count <= mostLargest, "the count is %d; give one from 1 to %d", l.Count, mostLargest),
		b.enter(l.Scope, false), b.setPeriod(&c, l.Period),
	); err != nil {
		return err
	}
	premium, err := b.quote(l.Premium, placement{share: 1})
	if err != nil {
		return err
	}
	c.Take = b.same(severity.Share(1))
	b.mark(func(state *classState) { state.ranked = true })
	return b.price(b.place(c), premium)
}

// largest is the sum L of the r largest claims. With N(x) the number of claims
// above x, L is the integral of min(N(x), r), so its first two moments are
// single integrals over x.
type largest struct{ first, second float64 }

func newLargest(r int, claims lattice.Sum) largest {
	law, count := claims.Claim, claims.Count
	if claims.Nil() {
		return largest{}
	}
	// At x: E[min(N, r)], and the sum over i < r of (r - i) i P(N = i) over P(X > x).
	terms := func(x float64) (kept, lack float64) {
		s := law.Survival(x)
		if count.Mean()*s < 1e-7 {
			return count.Mean() * s, float64(r-1) * count.Mean()
		}
		above := count.Thin(s)
		atLeast := -math.Expm1(above.LogPGF(-1))
		kept = atLeast
		for i, p := range above.Probabilities(r)[1:] {
			atLeast -= p
			kept, lack = kept+max(atLeast, 0), lack+float64((r-i-1)*(i+1))*p/s
		}
		return kept, lack
	}
	end := min(law.Tail().Max, severity.InverseSurvival(law, min(1e-7/count.Mean(), 1e-7)))
	cuts := severity.Breaks(law, 0, end)
	for q := law.Survival(0) / 2; q > 1e-7/max(count.Mean(), 1); q /= 8 {
		cuts = append(cuts, severity.InverseSurvival(law, q))
	}
	cuts = num.Cuts(0, end, cuts...)
	// Beyond end two claims are all but impossible, and N(x) stands for min(N(x), r).
	far1, far2 := severity.StopLoss(law, end), severity.Integral(law, 1, 0, end, num.Inf)
	l := largest{second: num.Inf}
	l.first = count.Mean()*far1 + num.IntegrateTo(func(x float64) float64 { kept, _ := terms(x); return kept }, 1e-9, 0,
		cuts...)
	if num.Finite(far2) {
		excess := lattice.SurvivalCurve(law, 0, end).Remainder(far1)
		l.second = 2*count.Mean()*(far2+float64(r)*end*far1) + 2*num.IntegrateTo(func(x float64) float64 {
			kept, lack := terms(x)
			return float64(r)*x*kept - lack*excess.At(x)
		}, 1e-9, 0, cuts...)
	}
	return l
}

func (l largest) mean() float64 { return l.first }

func (l largest) variance() float64 {
	if !num.Finite(l.second) {
		return num.Inf
	}
	return max(l.second-l.first*l.first, 0)
}

func (l largest) outlook() priced.Outlook {
	o := unknownSpread
	o.Mean, o.Variance = priced.Figure{Value: l.first, Error: 1e-8 * l.first},
		priced.Figure{Value: l.variance(), Error: 1e-7 * l.second}
	return o
}

func (largest) logMGF(float64) (float64, error) { return 0, errMomentsOnly }

func (largest) hazard(float64) (float64, error) { return 0, errMomentsOnly }
