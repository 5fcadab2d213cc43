// Package optimum holds the optimal retentions that are known in closed form.
// Throughout, loading is the insurer's and cost the reinsurer's, both under the
// expected value principle unless said otherwise.
package optimum

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process/severity"
)

// DiffusionShare returns the quota share to keep for the least ruin in the
// diffusion approximation, for any claims: 2 (1 - loading / cost), from 0 to 1.
func DiffusionShare(loading, cost float64) float64 { return min(max(2*(1-loading/cost), 0), 1) }

// DiffusionRetention returns the excess of loss retention with the least ruin in
// the diffusion approximation, for exponential claims: the mean times the
// positive root of cost (1 - exp(-m)) = loading m. It is 0 unless cost exceeds loading.
func DiffusionRetention(mean, loading, cost float64) float64 {
	if cost <= loading {
		return 0
	}
	m, _ := num.RootAbove(func(m float64) float64 { return loading - cost*num.Accrual(-m, 1) }, cost/loading, num.Inf)
	return mean * m
}

// SchmidliShare returns the quota share to keep for the largest adjustment
// coefficient with exponential claims: (1 - loading / cost) (1 + 1 / √(1 + cost)),
// from 0 to 1.
func SchmidliShare(loading, cost float64) float64 {
	return min(max((1-loading/cost)*(1+1/math.Sqrt(1+cost)), 0), 1)
}

// LundbergRetention returns log(1 + cost) / coefficient. The excess of loss
// retention with the largest adjustment coefficient stands in this relation to
// that coefficient, for any claims.
func LundbergRetention(cost, coefficient float64) float64 { return math.Log1p(cost) / coefficient }

// UtilityShare returns the quota share to keep for the largest exponential
// utility, where the reinsurer prices by the exponential principle with a risk
// aversion of its own.
func UtilityShare(aversion, reinsurerAversion float64) float64 {
	return reinsurerAversion / (reinsurerAversion + aversion)
}

// UtilityRetention returns the excess of loss retention with the largest
// exponential utility: log(1 + cost) / aversion.
func UtilityRetention(aversion, cost float64) float64 { return LundbergRetention(cost, aversion) }

// DeFinettiShare returns the quota share to keep for the least variance at an
// expected profit, given the expected total of the claims. Above 1, that profit
// is out of reach.
func DeFinettiShare(total, loading, cost, profit float64) float64 {
	return max(1-(loading*total-profit)/(cost*total), 0)
}

// DeFinettiRetention is DeFinettiShare for an excess of loss, given the expected
// number of claims and their law. It reports false if the profit is out of reach.
func DeFinettiRetention(claims float64, law severity.Law, loading, cost, profit float64) (float64, bool) {
	mean := severity.Mean(law)
	ceded := mean * (1 - DeFinettiShare(claims*mean, loading, cost, profit))
	if ceded < 0 {
		return 0, false
	}
	return num.RootAbove(func(m float64) float64 { return ceded - severity.StopLoss(law, m) }, mean, num.Inf)
}
