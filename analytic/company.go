package analytic

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/analytic/internal/company"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/quantity"
)

// companyFeature has the formulas of a book whose occurrences are not one compound process.
func companyFeature() feature {
	const reason = "the claims are not one compound process"
	return feature{
		present: func(s *solver) bool { return !s.Book.Plain() },
		reason:  reason,
		known:   premiums,
		own: map[quantity.Name]formula{
			quantity.TerminalMean:                (*solver).companyMean,
			quantity.TerminalSD:                  (*solver).companySD,
			quantity.TerminalNegativeProbability: (*solver).companyNegative,
			quantity.ValueAtRisk:                 (*solver).companyValueAtRisk,
			quantity.TailValueAtRisk:             (*solver).companyTailValue,
			quantity.RuinProbability:             (*solver).companyRuin,
			quantity.CededMean:                   (*solver).companyCededMean,
			quantity.CededSD:                     (*solver).companyCededSD,
			quantity.UltimateRuinProbability: func(s *solver) (Value, error) {
				if probability, why := s.Fate(); why != "" {
					return Value{Value: probability, Kind: Exact, Method: why}, nil
				}
				return Value{}, absent(NoFormula, reason)
			},
		},
	}
}

var keptPart = priced.KeptPart(priced.AllLines)

// fixedPremiums says why what the insurer pays for reinsurance depends on the claims, if it does.
func (s *solver) fixedPremiums() error {
	if i := slices.IndexFunc(s.Covers, func(c priced.Cover) bool { return c.Settles() || len(c.Reinstatements) > 0 }); i >= 0 {
		return errors.New(s.Covers[i].Name + " has terms per period")
	}
	return nil
}

// finalOutgo returns the claims kept, grown to the horizon, if the final surplus is the income less that and noise.
func (s *solver) finalOutgo() (company.Total, error) {
	total := s.sumOf(keptPart).Total
	total.Interest = s.Surplus.Interest
	switch {
	case s.Dividends.Active:
		return total, errors.New("dividends make the surplus depend on its whole path")
	case s.Surplus.ReturnVolatility > 0:
		return total, errors.New("returns are random")
	}
	return total, s.fixedPremiums()
}

func (s *solver) companyMean() (Value, error) {
	if err := cmp.Or(s.keptHas(1), s.steadyMeans(priced.AllLines)); err != nil {
		return Value{}, err
	}
	start := priced.Figure{Value: s.Surplus.Initial}
	if !s.Dividends.Active && s.Surplus.Interest == 0 {
		drift, err := s.Drift()
		return exact(s.inexact(start.Plus(s.Horizon, drift), s.Gross.Size(s.Horizon)+math.Abs(s.Horizon*drift.Value)), s.companyMethod()), err
	}
	outgo, err := s.finalOutgo()
	if err != nil {
		return Value{}, err
	}
	mean, err := outgo.Mean()
	start.Value += s.income()
	return exact(start.Plus(-1, mean), s.companyMethod()), err
}

func (s *solver) companySD() (Value, error) {
	outgo, err := s.finalOutgo()
	if err = cmp.Or(s.keptHas(2), err); err != nil {
		return Value{}, err
	}
	variance, err := outgo.Variance()
	variance.Value += s.noise() * s.noise()
	return exact(root(variance), s.companyMethod()), err
}

func (s *solver) companyCededMean() (Value, error) {
	if err := cmp.Or(exists(s.TailOf(priced.CededPart()), 1), s.steadyMeans(priced.AllLines)); err != nil {
		return Value{}, err
	}
	var mean priced.Figure
	for _, c := range s.Covers {
		if c.Outlook.Unknown != "" {
			return Value{}, errors.New(c.Outlook.Unknown)
		}
		mean = mean.Plus(1, c.Outlook.Mean)
	}
	return exact(s.inexact(mean, mean.Value), s.companyMethod()), nil
}

func (s *solver) companyCededSD() (Value, error) {
	if len(s.Covers) == 1 {
		return coverFormulas(0)[quantity.PaymentsSD](s)
	}
	return s.sumSD(priced.CededPart())
}

// fromFinalOutgo returns what a function finds of the distribution of the claims kept, with the diffusion.
func (s *solver) fromFinalOutgo(find func(*company.Distribution) (priced.Figure, error)) (Value, error) {
	outgo, err := s.finalOutgo()
	if err != nil {
		return Value{}, err
	}
	if s.noise() == 0 && outgo.Interest == 0 {
		return s.sumOf(keptPart).fromDistribution(find)
	}
	d, err := outgo.Distribution(s.noise())
	if err != nil {
		return Value{}, err
	}
	f, err := find(d)
	return exact(f, d.Method()), err
}

func (s *solver) companyNegative() (Value, error) {
	v, err := s.fromFinalOutgo(func(d *company.Distribution) (priced.Figure, error) {
		return d.CDF(s.Surplus.Headroom() + s.income() + s.Slack())
	})
	v.Value = max(1-v.Value, 0)
	return v, err
}

func (s *solver) companyValueAtRisk() (Value, error) {
	v, err := s.fromFinalOutgo(func(d *company.Distribution) (priced.Figure, error) { return d.Quantile(s.Level) })
	v.Value -= s.income()
	return v, err
}

func (s *solver) companyTailValue() (Value, error) {
	mean, err := s.sumMean(keptPart)
	if err != nil {
		return Value{}, err
	}
	v, err := s.fromFinalOutgo(func(d *company.Distribution) (priced.Figure, error) {
		return d.TailMean(s.Level, priced.Figure{Value: mean.Value, Error: mean.Error})
	})
	v.Value -= s.income()
	return v, err
}

// classicalGivenFactor says why a company is no plain book with steady rates once its factors are known, if it is none.
// A premium that follows the seasons makes them a mere change of clock.
func (s *solver) classicalGivenFactor() error {
	_, merged := priced.Merge(s.Sources)
	onItsOwnClock := s.Net.FollowsClaims() && s.Surplus.Interest == 0 && s.Surplus.Volatility == 0 &&
		s.Surplus.ReturnVolatility == 0 && !s.Dividends.Active
	pattern := s.Pattern()
	inStep := pattern.Steady && s.Net.Steady() || merged && onItsOwnClock
	switch {
	case pattern.Counted || slices.ContainsFunc(s.Sources, func(source *process.Source) bool { return source.Years != nil }):
		return errors.New("the claims are not all Poisson")
	case slices.ContainsFunc(s.Sources, func(source *process.Source) bool { return source.Inflation.Rate != 0 }),
		slices.ContainsFunc(s.Covers, func(c priced.Cover) bool { return c.Index != nil }):
		return errors.New("claims change with inflation, or treaties with an index")
	case !inStep:
		return errors.New("the lines, the events and the premium do not keep the same seasons")
	}
	return s.fixedPremiums()
}

// companyRuin integrates the ruin probability of a plain book over the one factor.
func (s *solver) companyRuin() (Value, error) {
	factor, law, err := s.sumOf(keptPart).Factor()
	if err = cmp.Or(err, s.classicalGivenFactor()); err != nil {
		return Value{}, err
	}
	// Without a budget, one still keeps the dozens of solutions to some seconds.
	options := Options{Budget: cmp.Or(s.options.Budget, 1e10) / company.MixtureNodes, Searching: s.options.Searching}
	if law == nil {
		law, options.Budget = severity.Map{{Value: 1}}.Of(nil), s.options.Budget
	}
	method := ""
	given := company.NewMixture(law, func(value float64) (priced.Figure, error) {
		kept, err := s.SumGiven(keptPart, 0, s.Horizon, factor, value)
		if err != nil {
			return priced.Figure{}, err
		}
		plain := solver{Program: s.Steadied(kept), options: options, result: newResult(), fellows: 1}
		v, err := plain.get(quantity.RuinProbability)
		if a, ok := errors.AsType[*Absence](err); ok && a.Cause == Skipped && s.options.Budget == 0 {
			err = errors.New("ruin would take too long to solve for each value of the factor")
		}
		method = cmp.Or(method, v.Method)
		return priced.Figure{Value: v.Value, Error: v.Error}, err
	})
	ruin, err := given.Refine(func(f priced.Figure) priced.Figure { return f })
	if ruin.Value = min(ruin.Value, 1); factor >= 0 {
		method = "integral over the factor of: " + method
	}
	return exact(ruin, method), err
}
