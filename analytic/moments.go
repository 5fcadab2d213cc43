package analytic

import (
	"cmp"
	"math"

	"github.com/ruinsim/ruinsim/internal/lattice"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/treaty"
)

// A stretch is a time whose claims are independent of all others. Its count is
// that of its whole unit; weigh returns the mean, over one such claim, of a
// function of the interest that the claim forgoes by the horizon.
type stretch struct {
	count lattice.Count
	weigh func(f func(growth float64) float64) float64
}

// stretches splits the horizon of a program with interest.
func (s *solver) stretches() []stretch {
	arrivals, cuts := s.Book.Arrivals, num.Cuts(0, s.Horizon, s.Pattern().Breaks(0, s.Horizon)...)
	over := func(count lattice.Count, cuts ...float64) stretch {
		return stretch{count, func(f func(float64) float64) float64 {
			return num.Integrate(func(t float64) float64 {
				return arrivals.Intensity(t) * f(math.Exp(s.Surplus.Interest*(s.Horizon-t)))
			}, cuts...) / count.Mean()
		}}
	}
	switch {
	case s.Claims() == 0:
		return nil
	case !s.Pattern().Counted:
		return []stretch{over(lattice.Count{Poisson: s.Claims()}, cuts...)}
	}
	var units []stretch
	for i := 1; i < len(cuts); i++ {
		units = append(units, over(lattice.CountOf(arrivals, 0, 1), cuts[i-1], cuts[i]))
	}
	return units
}

// noise returns the standard deviation of the diffusion's part of the final surplus.
func (s *solver) noise() float64 {
	return s.Surplus.Volatility * math.Sqrt(num.Accrual(2*s.Surplus.Interest, s.Horizon))
}

// income returns what the surplus would gain by the horizon without claims.
func (s *solver) income() float64 {
	interest := s.Surplus.Interest
	return s.Net.Accumulated(0, s.Horizon, interest) + s.Surplus.Initial*math.Expm1(interest*s.Horizon)
}

// outgo returns the first n cumulants of the value at the horizon of the claims
// kept under the leading covers, with the diffusion.
func (s *solver) outgo(n int) []float64 {
	total := s.Total(s.Retained)
	if total.Noise = s.noise(); s.Surplus.Interest == 0 {
		return total.Cumulants(n)
	}
	cumulants, plain, grown := lattice.Sum{Claim: s.Retained, Noise: total.Noise}.Cumulants(n), make([]float64, n), make([]float64, n)
	for k := range plain {
		plain[k] = severity.Moment(s.Retained, k+1)
	}
	for _, part := range s.stretches() {
		for k := range grown {
			grown[k] = plain[k] * part.weigh(func(growth float64) float64 { return math.Pow(growth, float64(k+1)) })
		}
		for k, c := range part.count.Cumulants(grown) {
			cumulants[k] += c
		}
	}
	return cumulants
}

func (s *solver) terminalMean() (Value, error) {
	if err := s.keptHas(1); err != nil {
		return Value{}, err
	}
	if !s.PerClaim() && !s.Dividends.Active && s.Surplus.Interest == 0 {
		drift, err := s.Drift()
		return exact(priced.Figure{Value: s.Surplus.Initial}.Plus(s.Horizon, drift), s.momentMethod()), err
	}
	return exact(priced.Figure{Value: s.Surplus.Initial + (s.income() - s.outgo(1)[0])}, s.momentMethod()), s.plain()
}

func (s *solver) terminalSD() (Value, error) {
	if err := s.keptHas(2); err != nil {
		return Value{}, err
	}
	if !s.PerClaim() && !s.Dividends.Active && s.Surplus.Interest == 0 {
		variance, err := s.keptVariance()
		variance.Value += s.noise() * s.noise()
		return exact(root(variance), s.momentMethod()), err
	}
	return exact(priced.Figure{Value: math.Sqrt(s.outgo(2)[1])}, s.momentMethod()), s.plain()
}

func (s *solver) terminalSkewness() (Value, error) {
	if err := cmp.Or(s.keptHas(3), s.plain()); err != nil {
		return Value{}, err
	}
	c := s.outgo(3)
	if c[1] <= 1e-14*c[0]*c[0] {
		return Value{}, absent(Nonexistent, "the final surplus is certain, so it has no skewness")
	}
	return exact(priced.Figure{Value: -c[2] / math.Pow(c[1], 1.5)}, s.momentMethod()), nil
}

// logMGF returns log E[exp(a outgo)], which may be infinite.
func (s *solver) logMGF(a float64) float64 {
	total := s.Total(s.Retained)
	if total.Noise = s.noise(); s.Surplus.Interest == 0 {
		return total.LogMGF(a)
	}
	if s.Claims() > 0 && !s.Retained.Tail().HasMGF(a*math.Exp(max(s.Surplus.Interest*s.Horizon, 0))) {
		return num.Inf
	}
	sum := a * a * total.Noise * total.Noise / 2
	for _, part := range s.stretches() {
		sum += part.count.LogPGF(part.weigh(func(growth float64) float64 {
			return a * growth * severity.Integral(s.Retained, 0, a*growth, 0, num.Inf)
		}))
	}
	return sum
}

func (s *solver) certaintyEquivalent() (Value, error) {
	a := s.RiskAversion
	if a == 0 {
		return Value{}, absent(Inapplicable, "no risk_aversion is given")
	}
	infinite := absent(Nonexistent, "at this risk aversion the claims kept make expected utility infinitely bad")
	if kept, _ := s.Tails(); !kept.HasMGF(a) {
		return Value{}, infinite
	}
	if err := s.plain(); err != nil {
		return Value{}, err
	}
	cost := s.logMGF(a) / a
	if !num.Finite(cost) {
		return Value{}, infinite
	}
	return exact(priced.Figure{Value: s.Surplus.Initial + (s.income() - cost)}, "the moment generating function"), nil
}

// Means returns the exact mean surplus at ascending times within the horizon. It
// reports false where there is no formula: with dividends or terms per period.
func Means(model *treaty.Model, times []float64) ([]float64, bool) {
	p, err := priced.Of(model).Compound()
	if err != nil || p.Injections.Active || p.Pattern().Dependent {
		return nil, false
	}
	if p.Dividends.Active || !p.PerClaim() || p.Claims() > 0 && !p.Retained.Tail().HasMoment(1) {
		return nil, false
	}
	gain, interest := p.Net, p.Surplus.Interest
	if p.Claims() > 0 {
		gain.PerClaim -= severity.Mean(p.Retained)
	}
	means, change, before := make([]float64, len(times)), 0.0, 0.0
	for i, t := range times {
		change += (p.Surplus.Initial+change)*math.Expm1(interest*(t-before)) + gain.Accumulated(before, t, interest)
		means[i], before = p.Surplus.Initial+change, t
	}
	return means, true
}

// findSpreads records how widely the simulated moments should scatter.
func (s *solver) findSpreads() {
	s.result.spreadMeans()
	if !s.Book.Plain() || s.Pattern().Dependent || s.Surplus.ReturnVolatility > 0 {
		return
	}
	record := func(name quantity.Name, spread float64) {
		if _, known := s.result.Values[name]; known && num.Finite(spread) && spread > 0 {
			s.result.Spreads[name] = spread
		}
	}
	mean, sd, skewness := spreads(s.outgo(6))
	cededMean, cededSD, _ := spreads(s.Total(s.Ceded).Cumulants(6))
	if !s.PerClaim() {
		// Standard deviations add at most, so their sum errs on the safe side.
		sd, cededSD = 0, 0
		for _, c := range s.Covers[s.Leading:] {
			own := math.Sqrt(c.Outlook.Variance.Value)
			mean, cededMean = mean+own, cededMean+own
		}
		if v, ok := s.result.Values[quantity.TerminalSD]; ok {
			mean = v.Value
		}
	}
	record(quantity.TerminalMean, mean)
	record(quantity.TerminalSD, sd)
	record(quantity.TerminalSkewness, skewness)
	record(quantity.CededMean, cededMean)
	record(quantity.CededSD, cededSD)
	if s.tail != nil {
		record(quantity.TailValueAtRisk, s.tail.ExcessSD/(1-s.Level))
	}
	if _, known := s.result.Values[quantity.CertaintyEquivalent]; known {
		a := s.RiskAversion
		record(quantity.CertaintyEquivalent, math.Sqrt(math.Expm1(min(s.logMGF(2*a)-2*s.logMGF(a), 600)))/a)
	}
}

// spreads is num.Spreads from six cumulants.
func spreads(c []float64) (mean, sd, skewness float64) {
	if !num.Finite(c[1]) {
		return 0, 0, 0
	}
	return num.Spreads([7]float64{
		2: c[1], 3: c[2], 4: c[3] + 3*c[1]*c[1], 5: c[4] + 10*c[2]*c[1],
		6: c[5] + 15*c[3]*c[1] + 10*c[2]*c[2] + 15*c[1]*c[1]*c[1],
	})
}
