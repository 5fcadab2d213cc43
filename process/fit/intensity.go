package fit

import (
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/ruinsim/ruinsim/internal/num"
)

// An intensity is a Poisson regression of monthly counts, with or without a
// rate for each calendar month and a trend.
type intensity struct {
	// rates are claims a year at the end of the period, from January.
	rates, claims [12]float64
	growth        float64
	// information is that on the growth.
	information       float64
	deviance, pearson float64
	// freedom is the number of months less that of the parameters.
	freedom float64
}

func (r *intensity) expected(m Month) float64 {
	return r.rates[m.Month-1] * math.Exp(-r.growth*m.age) * m.exposed
}

// regress fits an intensity. For a given growth the rates have a closed form.
func regress(months []Month, seasonal, growing bool) *intensity {
	r, groups := &intensity{}, 1
	if seasonal {
		groups = 12
	}
	score := func(growth float64) (sum float64) {
		var claims, exposure, ages, squares [12]float64
		for _, m := range months {
			g, e := int(m.Month-1)%groups, m.exposed*math.Exp(-growth*m.age)
			claims[g], exposure[g], ages[g], squares[g] = claims[g]+m.Claims, exposure[g]+e, ages[g]+e*m.age, squares[g]+e*m.age*m.age
			sum -= m.Claims * m.age
		}
		r.growth, r.information = growth, 0
		for i := range r.rates {
			g := i % groups
			if r.rates[i], r.claims[i] = claims[g]/max(exposure[g], 1e-300), claims[g]; i == g && exposure[g] > 0 {
				sum, r.information = sum+r.rates[g]*ages[g], r.information+r.rates[g]*(squares[g]-ages[g]*ages[g]/exposure[g])
			}
		}
		return sum
	}
	r.freedom = float64(len(months) - groups)
	if steepest := 30 / months[0].age; growing && score(-steepest) > 0 && score(steepest) < 0 {
		score(num.Root(score, -steepest, steepest))
		r.freedom--
	} else {
		score(0)
	}
	for _, m := range months {
		if mean := r.expected(m); mean > 0 {
			r.pearson += (m.Claims - mean) * (m.Claims - mean) / mean
			r.deviance += 2 * m.Claims * math.Log(max(m.Claims, 1)/mean)
		}
	}
	return r
}

// dispersion returns the variance of the counts over their mean, at least 1.
func (r *intensity) dispersion() float64 {
	if r.freedom < 1 {
		return 1
	}
	return max(r.pearson/r.freedom, 1)
}

// A Test asks whether an effect is there.
type Test struct {
	// Statistic is a likelihood ratio, or Pearson's for overdispersion.
	Statistic float64 `json:"statistic"`
	Freedom   float64 `json:"degrees_of_freedom"`
	// Probability is the p-value, and Found says that it is below 5%.
	Probability float64 `json:"p_value"`
	Found       bool    `json:"found"`
}

func newTest(statistic, freedom, probability float64) *Test {
	return &Test{statistic, freedom, probability, probability < 0.05}
}

// overdispersion tests whether the counts scatter more than Poisson counts do.
func (r *intensity) overdispersion() *Test {
	if r.freedom < 6 {
		return nil
	}
	return newTest(r.pearson, r.freedom, num.GammaTail(r.freedom/2, r.pearson/2))
}

// against tests an intensity against a simpler one. Where the counts are
// overdispersed it is the F test, lest scatter pass for an effect.
func (r *intensity) against(simpler *intensity) *Test {
	ratio, freedom := max(simpler.deviance-r.deviance, 0), simpler.freedom-r.freedom
	if freedom < 1 {
		return nil
	}
	p := num.GammaTail(freedom/2, ratio/2)
	if d := r.dispersion(); d > 1 {
		p = max(p, mathext.RegIncBeta(r.freedom/2, freedom/2, r.freedom/(r.freedom+ratio/d)))
	}
	return newTest(ratio, freedom, p)
}
