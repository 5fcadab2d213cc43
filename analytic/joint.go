package analytic

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/ruinsim/ruinsim/analytic/internal/aggregate"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/quantity"
)

func (s *solver) cededTotal() aggregate.Total {
	return aggregate.Total{Arrivals: s.Book.Arrivals, Horizon: s.Horizon, Claim: s.Ceded}
}

// reinsurerRoom is the most that the reinsurers can pay and survive.
func (s *solver) reinsurerRoom() float64 {
	return s.ReinsurerInitial + s.Ceding.Total(0, s.Horizon) + s.Slack()
}

func (s *solver) reinsurerSurvival() (Value, error) {
	if !s.PerClaim() {
		return Value{}, s.periodic()
	}
	if err := s.afford(s.cededTotal().Cost(s.reinsurerRoom())); err != nil {
		return Value{}, err
	}
	return fromAggregate(s.cededTotal().CDF(s.reinsurerRoom())), nil
}

// margins returns the two parties' own probabilities of survival, and their joint error.
func (s *solver) margins() (insurer, reinsurer, err float64, failure error) {
	negative, failure := s.get(quantity.TerminalNegativeProbability)
	if failure != nil {
		return 0, 0, 0, failure
	}
	other, failure := s.get(quantity.ReinsurerSurvivalProbability)
	return 1 - negative.Value, other.Value, negative.Error + other.Error, failure
}

func (s *solver) jointLowerBound() (Value, error) {
	insurer, reinsurer, err, failure := s.margins()
	return Value{Value: insurer * reinsurer, Kind: Bound, Method: "product of the two aggregate distributions, whose totals are associated", Error: err}, failure
}

func (s *solver) jointSurvival() (Value, error) {
	if err := s.plain(); err != nil {
		return Value{}, err
	}
	_, single := s.cededTotal().Single()
	mapped := s.Keep != nil // both parts are functions of the gross claim
	together := mapped && (single || len(s.Keep[0]) == 1 && len(s.Cede[0]) == 1) && s.Book.Profile == nil && s.Surplus.Volatility == 0 && s.Surplus.Interest == 0
	apart := s.Total(s.Retained).Nil() || s.Total(s.Ceded).Nil()
	if !together && !apart {
		return Value{}, errors.New("joint survival has one for a single claim or a pure quota share only; see its bound and its approximation")
	}
	insurer, reinsurer, err, failure := s.margins()
	if apart {
		return Value{Value: insurer * reinsurer, Kind: Exact, Method: "one party has no claims", Error: err}, failure
	}
	return Value{Value: min(insurer, reinsurer), Kind: Exact, Method: "both totals rise together, so the lesser survival probability", Error: err}, failure
}

// bivariateGamma remarks on an approximation that is more than can be true.
func (s *solver) bivariateGamma() (Value, error) {
	v, err := s.fitBivariateGamma()
	if err != nil || s.options.Searching {
		return v, err
	}
	insurer, reinsurer, slack, failure := s.margins()
	if party, own := "insurer", insurer; failure == nil && v.Value > min(insurer, reinsurer)+slack {
		if reinsurer < insurer {
			party, own = "reinsurer", reinsurer
		}
		v.Remark = fmt.Sprintf("the bivariate gamma approximation, %.6g, exceeds the %s's own survival probability of %.6g, "+
			"which joint survival cannot", v.Value, party, own)
	}
	return v, nil
}

// fitBivariateGamma fits Mathai and Moschopoulos's law, in which each total is a
// shift plus a multiple of a common gamma variate and one of its own. Seven
// parameters match the third moments too; where that gives a shape that is not
// positive, both own shapes are 1.
func (s *solver) fitBivariateGamma() (Value, error) {
	kept, ceded := s.Total(s.Retained), s.Total(s.Ceded)
	if s.PerClaim() && (kept.Nil() || ceded.Nil()) {
		return Value{}, absent(Inapplicable, "one party has no claims")
	}
	if err := cmp.Or(s.plain(), exists(s.Retained.Tail(), 2), exists(s.Ceded.Tail(), 2)); err != nil {
		return Value{}, err
	}
	if s.Surplus.Interest != 0 || s.Surplus.Volatility > 0 {
		return Value{}, errors.New("the bivariate gamma approximation has no interest or volatility")
	}
	if s.Keep == nil {
		return Value{}, errors.New("the bivariate gamma approximation is for one book without policy terms")
	}
	c := [2][]float64{kept.Cumulants(3), ceded.Cumulants(3)}
	room := [2]float64{s.Surplus.Headroom() + s.income(), s.reinsurerRoom()}
	covariance := kept.Count.Mean()*s.crossMoment() + kept.Count.Factorial(2)*c[0][0]*c[1][0]/math.Pow(kept.Count.Mean(), 2)
	correlation := covariance / math.Sqrt(c[0][1]*c[1][1])
	if !(correlation > 0) {
		return Value{}, absent(Nonexistent, "the two totals are not positively correlated")
	}
	scales := [2]float64{c[0][2] / (2 * c[0][1]), c[1][2] / (2 * c[1][1])}
	common := covariance / (scales[0] * scales[1])
	own := [2]float64{c[0][1]/(scales[0]*scales[0]) - common, c[1][1]/(scales[1]*scales[1]) - common}
	v := Value{Kind: Approximation, Method: "translated bivariate gamma, seven parameters"}
	if !(min(scales[0], scales[1]) > 0 && min(own[0], own[1]) > 1e-9*common) {
		v.Method = "translated bivariate gamma, five parameters"
		if correlation > 1-1e-7 { // the common shape is then endless, and the law normal
			v.Value = num.NormalTail(max((c[0][0]-room[0])/math.Sqrt(c[0][1]), (c[1][0]-room[1])/math.Sqrt(c[1][1])))
			return v, nil
		}
		common, own = correlation/(1-correlation), [2]float64{1, 1}
		scales = [2]float64{math.Sqrt(c[0][1] * (1 - correlation)), math.Sqrt(c[1][1] * (1 - correlation))}
	}
	for i := range room {
		room[i] = (room[i]-c[i][0])/scales[i] + common + own[i]
	}
	v.Value = bothBelow(common, own, room)
	return v, nil
}

// crossMoment returns the mean product of a claim's kept and ceded parts, from
// the derivative of that product on each stretch where both are linear.
func (s *solver) crossMoment() (sum float64) {
	sums, probs := s.Book.Classes()
	for class, insured := range sums {
		law, keep, cede := severity.Share(insured).Of(s.Book.Severity), s.Keep[class], s.Cede[class]
		for i, k := range keep {
			end := num.Inf
			if i+1 < len(keep) {
				end = keep[i+1].From
			}
			part := (k.Slope*cede.At(k.From) + (1-k.Slope)*k.Value) * severity.Integral(law, 0, 0, k.From, end)
			if both := 2 * k.Slope * (1 - k.Slope); both > 0 {
				part += both * severity.Integral(law, 1, 0, k.From, end)
			}
			sum += probs[class] * part
		}
	}
	return sum
}

// bothBelow returns P(V + V₀ <= limits[0], V + V₁ <= limits[1]) for independent
// standard gamma variates with the shapes common and own.
func bothBelow(common float64, own, limits [2]float64) float64 {
	top := min(limits[0], limits[1])
	if top <= 0 {
		return 0
	}
	// A shape below 1 has a density with a pole, which v = w^(1 / power) removes.
	power := min(common, 1)
	density := func(w float64) float64 {
		v := math.Pow(w, 1/power)
		p := math.Exp(-v-num.LogGamma(common)) / power
		if common > 1 {
			p = math.Exp((common-1)*math.Log(v) - v - num.LogGamma(common))
		}
		return p * (1 - num.GammaTail(own[0], limits[0]-v)) * (1 - num.GammaTail(own[1], limits[1]-v))
	}
	sd := math.Sqrt(common)
	cuts := num.Cuts(0, top, common-8*sd, common, common+8*sd, common+8*sd+40, top-own[0]-own[1]-30)
	for i, v := range cuts {
		cuts[i] = math.Pow(v, power)
	}
	return min(num.IntegrateTo(density, 1e-10, 1e-13, cuts...), 1)
}
