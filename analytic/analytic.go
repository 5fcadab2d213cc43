// Package analytic computes a model's quantities by formulas and deterministic
// numerical methods. It shares no code with package sim beyond the model itself,
// so that their agreement means something.
package analytic

import (
	"errors"
	"fmt"
	"slices"

	"github.com/ruinsim/ruinsim/analytic/internal/aggregate"
	"github.com/ruinsim/ruinsim/analytic/internal/kolmogorov"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/parallel"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/treaty"
)

// A Kind says how a Value relates to the truth.
type Kind string

// The kinds.
const (
	Exact         Kind = "exact"
	Bound         Kind = "bound"
	Approximation Kind = "approximation"
)

// A Value is a quantity computed without simulation.
type Value struct {
	Value  float64 `json:"value"`
	Kind   Kind    `json:"kind"`
	Method string  `json:"method"`
	// Error estimates the absolute error of a numerical method.
	Error float64 `json:"error,omitempty"`
	// Remark is a warning about the value. A result has it among its notes.
	Remark string `json:"-"`
}

// A Result holds a model's values, and the reason for each that is absent.
type Result struct {
	Values map[quantity.Name]Value
	Absent map[quantity.Name]*Absence
	// Spreads holds, where known, the standard deviation that a simulated estimate
	// from one path would have. It is filled only if Options.Spreads is set.
	Spreads map[quantity.Name]float64
	// RuinCurve holds, where known, the probability of ruin by time 0 and by each of
	// Options.Steps even dates, to within about 1% of its last value.
	RuinCurve []float64
	// Exhibits is nil unless Options.Exhibits asked for them.
	Exhibits *Exhibits
}

// A Cause is why a quantity has no value.
type Cause string

// The causes.
const (
	// Nonexistent quantities are infinite or undefined for the model.
	Nonexistent Cause = "it does not exist"
	// Inapplicable quantities need something that the model does not have.
	Inapplicable Cause = "not applicable"
	// NoFormula means that only a simulation can give the quantity.
	NoFormula Cause = "no formula"
	// Skipped means that the work would exceed Options.Budget.
	Skipped Cause = "skipped"
)

// An Absence is the Cause of a missing value, with the particular reason.
type Absence struct {
	Cause  Cause
	Reason string
}

func (a *Absence) Error() string { return string(a.Cause) + ": " + a.Reason }

func absent(cause Cause, reason string) error { return &Absence{cause, reason} }

// Options say what to solve. The zero value asks for everything.
type Options struct {
	// Only, if not empty, lists the quantities wanted.
	Only []quantity.Name
	// Budget, if above 0, skips any quantity whose work is larger. Work is judged
	// from the size of the problem, in units of about a nanosecond. With a budget,
	// a method that refines its grids may stop at three digits.
	Budget float64
	// Searching is for comparing many models. It trades the error estimates of the
	// costly methods for speed, and skips what would still take long.
	Searching bool
	// Steps, if above 0, asks for Result.RuinCurve.
	Steps int
	// Exhibits, if not nil, asks for Result.Exhibits, and for the quantities of quantity.OfClaims.
	Exhibits *ExhibitOptions
	// Spreads asks for Result.Spreads.
	Spreads bool
	// Workers is the number of goroutines; the default is one for each core.
	Workers int
}

// Solve returns a result for each model. Models that differ only in their
// initial surplus share the solution of the equation for ruin ever.
func Solve(options Options, models ...*treaty.Model) []*Result {
	solvers := make([]*solver, len(models))
	for i, m := range models {
		solvers[i] = &solver{Program: priced.Of(m), options: options, result: newResult(), fellows: len(models)}
		if twin, err := solvers[i].Compound(); err == nil {
			solvers[i].Program = twin
		}
	}
	if len(options.Only) == 0 || slices.Contains(options.Only, quantity.UltimateRuinProbability) {
		shareCurves(solvers)
	}
	solveAhead(options, solvers)
	results := make([]*Result, len(models))
	if len(models) == 1 {
		results[0] = solvers[0].solve()
		return results
	}
	parallel.Each(options.Workers, len(models), func(i int) { results[i], solvers[i] = solvers[i].solve(), nil })
	return results
}

// formulas has a line for each quantity. Formulas call one another through it,
// which Go allows only if it is filled in init.
var formulas map[quantity.Name]formula

type formula = func(*solver) (Value, error)

func init() {
	formulas = map[quantity.Name]formula{
		quantity.RuinProbability:                  (*solver).finiteRuin,
		quantity.RuinProbabilityAtSteps:           simulatedOnly("ruin on some reporting date depends on the joint law of the surplus on all the dates"),
		quantity.UltimateRuinProbability:          (*solver).ultimateRuin,
		quantity.RuinTimeMean:                     (*solver).ruinTime,
		quantity.DeficitMean:                      (*solver).deficit,
		quantity.TerminalMean:                     (*solver).terminalMean,
		quantity.TerminalSD:                       (*solver).terminalSD,
		quantity.TerminalSkewness:                 (*solver).terminalSkewness,
		quantity.TerminalNegativeProbability:      (*solver).terminalNegative,
		quantity.ValueAtRisk:                      (*solver).valueAtRisk,
		quantity.TailValueAtRisk:                  (*solver).tailValueAtRisk,
		quantity.RequiredCapital:                  (*solver).requiredCapital,
		quantity.CertaintyEquivalent:              (*solver).certaintyEquivalent,
		quantity.DividendsValue:                   (*solver).dividendsByHorizon,
		quantity.UltimateDividendsValue:           (*solver).ultimateDividends,
		quantity.CededMean:                        (*solver).cededMean,
		quantity.CededSD:                          (*solver).cededSD,
		quantity.ReinsurerSurvivalProbability:     (*solver).reinsurerSurvival,
		quantity.JointSurvivalProbability:         (*solver).jointSurvival,
		quantity.NetPremium:                       (*solver).netPremium,
		quantity.ReinsurancePremium:               (*solver).reinsurancePremium,
		quantity.Drift:                            (*solver).drift,
		quantity.VarianceRate:                     (*solver).varianceRate,
		quantity.AdjustmentCoefficient:            (*solver).adjustmentCoefficient,
		quantity.LundbergBound:                    (*solver).lundbergBound,
		quantity.AdjustmentCoefficientBound:       (*solver).coefficientBound,
		quantity.FiniteTimeBound:                  (*solver).finiteTimeBound,
		quantity.DiffusionRuinProbability:         (*solver).diffusionFinite,
		quantity.DiffusionUltimateRuinProbability: (*solver).diffusionUltimate,
		quantity.DeVylderRuinProbability:          (*solver).deVylder,
		quantity.HeavyTailRuinProbability:         (*solver).heavyTail,
		quantity.JointSurvivalLowerBound:          (*solver).jointLowerBound,
		quantity.JointSurvivalBivariateGamma:      (*solver).bivariateGamma,
		quantity.ExpectedPenalty:                  (*solver).expectedPenalty,
		quantity.UltimateExpectedPenalty:          (*solver).ultimatePenalty,
		quantity.ParisianRuinProbability:          (*solver).parisianRuin,
		quantity.UltimateParisianRuinProbability:  (*solver).ultimateParisianRuin,
		quantity.InjectionsValue:                  (*solver).injectionsByHorizon,
		quantity.UltimateInjectionsValue:          (*solver).ultimateInjections,
		quantity.ShareholderValue:                 shareholderValue(quantity.DividendsValue, quantity.InjectionsValue),
		quantity.UltimateShareholderValue:         shareholderValue(quantity.UltimateDividendsValue, quantity.UltimateInjectionsValue),
		quantity.UltimateRequiredCapital:          (*solver).ultimateCapital,
	}
	features = listFeatures()
}

func simulatedOnly(reason string) func(*solver) (Value, error) {
	return func(*solver) (Value, error) { return Value{}, absent(NoFormula, reason) }
}

// A solver works out one model's quantities, each at most once.
type solver struct {
	*priced.Program
	options Options
	result  Result
	curve   *sharedCurve
	tail    *aggregate.Tail
	memory  aggregate.Memory
	// root gives that of Lundberg's equation, once it is needed.
	root func() (float64, bool)
	// fellows is the number of models that are solved together.
	fellows int
	// outcomes hold the general solver's, without injections and with them.
	outcomes [2]*solvedOutcome
	// ownDates, if set, replace those of Options.Steps.
	ownDates []float64
	// counts are the cumulants of a renewal count, and penalty is the program's, once they are needed.
	counts  []priced.Figure
	penalty *kolmogorov.Penalty
	// sums are the totals of a company, on which so much of the budget has been spent.
	sums  map[priced.Part]*sum
	spent float64
}

func newResult() Result {
	return Result{Values: map[quantity.Name]Value{}, Absent: map[quantity.Name]*Absence{}, Spreads: map[quantity.Name]float64{}}
}

func (s *solver) solve() *Result {
	for _, name := range s.options.Only {
		_, _ = s.get(name) // the result holds both
	}
	for _, q := range quantity.All() {
		if len(s.options.Only) == 0 && (formulas[q.Name] != nil || s.options.Exhibits != nil) {
			_, _ = s.get(q.Name)
		}
	}
	if s.options.Exhibits != nil {
		s.result.Exhibits = s.exhibits()
	}
	if s.options.Spreads {
		s.findSpreads()
	}
	if s.options.Steps > 0 && !s.LossModel {
		s.result.RuinCurve = s.ruinCurve()
	}
	result := s.result
	return &result
}

// get returns a quantity, computing and recording it the first time.
func (s *solver) get(name quantity.Name) (Value, error) {
	if v, ok := s.result.Values[name]; ok {
		return v, nil
	}
	if a := s.result.Absent[name]; a != nil {
		return Value{}, a
	}
	if s.LossModel && !quantity.OfLossModel(name) {
		err := absent(Inapplicable, "there is no premium, and a loss model says nothing of surplus or ruin")
		if slices.Contains(s.options.Only, name) {
			return s.result.record(name, Value{}, err)
		}
		return Value{}, err
	}
	v, err := Value{}, absent(Inapplicable, fmt.Sprintf("there is no quantity %q", name))
	if formula := s.formulaFor(name); formula != nil {
		v, err = formula(s)
	}
	return s.result.record(name, v, err)
}

// record keeps a quantity's value or the reason why it has none, and returns the same.
func (r *Result) record(name quantity.Name, v Value, err error) (Value, error) {
	if err == nil && !num.Finite(v.Value+v.Error) {
		err = errRange
	}
	if err == nil {
		if v.Value == 0 {
			v.Value = 0 // not the negative one
		}
		r.Values[name] = v
		return v, nil
	}
	a := &Absence{NoFormula, err.Error()}
	errors.As(err, &a)
	r.Absent[name] = a
	return Value{}, a
}

// afford says that work of a size is skipped, unless it is within the budget.
func (s *solver) afford(cost float64) error {
	if s.options.Budget > 0 && cost > s.options.Budget {
		return errSkipped
	}
	return nil
}

var errSkipped = absent(Skipped, "the formula would take long beside this simulation; `ruinsim solve` gives it")

// plain says why the surplus is not premiums less a part of each claim, if it is not.
func (s *solver) plain() error {
	switch {
	case s.Dividends.Active:
		return absent(NoFormula, "dividends make the surplus depend on its whole path")
	case !s.PerClaim():
		return s.periodic()
	}
	return nil
}

// periodic names the first treaty with terms per period, as the reason why there is no formula.
func (s *solver) periodic() error {
	return absent(NoFormula, s.Covers[s.Leading].Name+" has terms per period")
}

func exact(f priced.Figure, method string) Value {
	return Value{Value: f.Value, Kind: Exact, Method: method, Error: f.Error}
}
