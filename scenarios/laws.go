package scenarios

import (
	"errors"
	"fmt"
	"math"

	"github.com/ruinsim/ruinsim/process/severity"
)

var laws = &family[severity.Law]{noun: "severity", tag: "type"}

// law builds and validates the severity in a table.
func (f fields) law() (severity.Law, error) {
	law, err := laws.build(f)
	if err != nil {
		return nil, err
	}
	return law, f.blame(severity.Validate(law))
}

func gammaLaw(f fields) (severity.Law, error) {
	if f.has("rate") {
		return severity.Gamma{Shape: f.number("shape"), Scale: 1 / f.number("rate")}, nil
	}
	return severity.Gamma{Shape: f.number("shape"), Scale: f.number("scale")}, nil
}

func truncatedLaw(f fields) (severity.Law, error) {
	law, err := f.child("law").law()
	switch {
	case err != nil:
		return nil, err
	case !f.has("above") && !f.has("below"):
		return nil, errors.New("a truncated law needs a bound; give above, below or both")
	case f.has("above") && f.has("below") && f.number("below") <= f.number("above"):
		return nil, fmt.Errorf("no claim is above %g and below %g; below must be the larger", f.number("above"), f.number("below"))
	case f.has("above"):
		law, err = severity.NewTruncated(law, f.number("above"))
	}
	if err != nil || !f.has("below") {
		return law, err
	}
	return severity.NewAtMost(law, f.number("below"))
}

// The table refers to itself, for mixtures and splices, so it is filled in init.
func init() {
	shapeKey, scaleKey, rateKey := key{"shape", numeric{min: 1e-3, max: 1e8}, "", ""}, key{"scale", aboveZero, "", ""}, key{"rate", aboveZero, "", "`1 / scale`"}
	laws.members = []member[severity.Law]{
		{form{
			name: "exponential", doc: "survival `exp(-x / mean)`", example: "{type: exponential, mean: 2}",
			keys: []key{{"mean", aboveZero, "", ""}, {"rate", aboveZero, "", "`1 / mean`"}}, either: [][]string{{"mean"}, {"rate"}},
		}, func(f fields) (severity.Law, error) {
			if f.has("rate") {
				return severity.Exponential{Mean: 1 / f.number("rate")}, nil
			}
			return severity.Exponential{Mean: f.number("mean")}, nil
		}},
		{form{
			name: "gamma", doc: "mean `shape scale`", example: "{type: gamma, shape: 0.4, scale: 5}",
			keys: []key{shapeKey, scaleKey, rateKey}, either: [][]string{{"scale"}, {"rate"}},
		}, gammaLaw},
		{form{
			name: "erlang", doc: "a gamma law with a whole shape", example: "{type: erlang, shape: 3, rate: 1.5}",
			keys: []key{{"shape", wholeNumber(1, 1e8), "", ""}, scaleKey, rateKey}, either: [][]string{{"scale"}, {"rate"}},
		}, gammaLaw},
		{form{
			name: "lognormal", aliases: []string{"log_normal"}, doc: "given by the logarithm's mean and standard deviation, or by its own", example: "{type: lognormal, meanlog: 0.3, sdlog: 0.9}",
			keys:   []key{{"meanlog", numeric{min: -69, max: 69}, "", ""}, {"sdlog", numeric{min: 1e-6, max: 10}, "", ""}, {"mean", aboveZero, "", ""}, {"sd", aboveZero, "", ""}},
			either: [][]string{{"meanlog", "sdlog"}, {"mean", "sd"}},
		}, func(f fields) (severity.Law, error) {
			if !f.has("mean") {
				return severity.Lognormal{MeanLog: f.number("meanlog"), SDLog: f.number("sdlog")}, nil
			}
			variance := math.Log1p(math.Pow(f.number("sd")/f.number("mean"), 2))
			return severity.Lognormal{MeanLog: math.Log(f.number("mean")) - variance/2, SDLog: math.Sqrt(variance)}, nil
		}},
		{form{
			name: "pareto", aliases: []string{"lomax"}, doc: "Lomax, from 0: survival `(scale / (scale + x))^shape`", example: "{type: pareto, shape: 4.5, scale: 7}",
			keys: []key{shapeKey, scaleKey},
		}, func(f fields) (severity.Law, error) {
			return severity.Pareto{Shape: f.number("shape"), Scale: f.number("scale")}, nil
		}},
		{form{
			name: "pareto1", doc: "type I, from `min`: survival `(min / x)^shape`", example: "{type: pareto1, shape: 3.6, min: 1.5}",
			keys: []key{shapeKey, {"min", aboveZero, "", ""}},
		}, func(f fields) (severity.Law, error) {
			return severity.Pareto1{Shape: f.number("shape"), Min: f.number("min")}, nil
		}},
		{form{
			name: "generalized_pareto", aliases: []string{"generalised_pareto"}, doc: "survival `(1 + xi (x - location) / scale)^(-1 / xi)`", example: "{type: generalized_pareto, xi: -0.3, scale: 2, location: 0.5}",
			keys: []key{{"xi", numeric{min: -100, max: 100}, "", ""}, scaleKey, {"location", atLeastZero, "0", ""}},
		}, func(f fields) (severity.Law, error) {
			return severity.GeneralizedPareto{Xi: f.number("xi"), Scale: f.number("scale"), Location: f.number("location")}, nil
		}},
		{form{
			name: "spliced", doc: "one law up to a threshold and another above it",
			example: "{type: spliced, body: {type: lognormal, meanlog: 0, sdlog: 1}, threshold: 4, tail_probability: 0.1, tail: {type: generalized_pareto, xi: 0.2, scale: 2}}",
			keys: []key{
				{"body", laws, "", "conditioned to be at most `threshold`"}, {"threshold", aboveZero, "", ""},
				{"tail_probability", fraction, "", ""}, {"tail", laws, "", "added to `threshold`"},
			},
		}, func(f fields) (severity.Law, error) {
			body, err := f.child("body").law()
			if err != nil {
				return nil, err
			}
			tail, err := f.child("tail").law()
			if err != nil {
				return nil, err
			}
			return severity.NewSpliced(body, f.number("threshold"), f.number("tail_probability"), tail)
		}},
		{form{
			name: "truncated", doc: "the claims of `law` that lie within bounds, whole", example: "{type: truncated, above: 0.5, law: {type: lognormal, meanlog: 0, sdlog: 0.8}}",
			keys: []key{
				{"above", atLeastZero, optional, "a reporting threshold, which the claims exceed"},
				{"below", aboveZero, optional, "larger claims are left out, not capped"}, {"law", laws, "", ""},
			},
		}, truncatedLaw},
		{form{
			name: "weibull", doc: "survival `exp(-(x / scale)^shape)`", example: "{type: weibull, shape: 0.7, scale: 1.5}",
			keys: []key{{"shape", numeric{min: 0.05, max: 1e4}, "", ""}, scaleKey},
		}, func(f fields) (severity.Law, error) {
			return severity.Weibull{Shape: f.number("shape"), Scale: f.number("scale")}, nil
		}},
		{form{
			name: "uniform", doc: "even from `min` to `max`", example: "{type: uniform, min: 0.5, max: 4}",
			keys: []key{{"min", atLeastZero, "", ""}, {"max", aboveZero, "", ""}},
		}, func(f fields) (severity.Law, error) {
			return severity.Uniform{Min: f.number("min"), Max: f.number("max")}, nil
		}},
		{form{
			name: "hypoexponential", doc: "a sum of up to 32 exponential stages", example: "{type: hypoexponential, means: [0.3, 0.7, 1.2]}",
			keys: []key{{"means", listOf{aboveZero, 1}, "", ""}},
		}, func(f fields) (severity.Law, error) { return severity.Hypoexponential{Means: f.numbers("means")}, nil }},
		{form{
			name: "mixture", doc: "one of several laws, chosen by weight",
			example: "{type: mixture, weights: [0.7, 0.3], components: [{type: exponential, mean: 1}, {type: discrete, values: [2, 6], probs: [0.5, 0.5]}]}",
			keys:    []key{{"weights", listOf{fraction, 1}, "", "they add up to 1"}, {"components", listOf{laws, 1}, "", ""}},
		}, func(f fields) (severity.Law, error) {
			m := severity.Mixture{Weights: f.numbers("weights")}
			for _, component := range f.children("components") {
				law, err := component.law()
				if err != nil {
					return nil, err
				}
				m.Components = append(m.Components, law)
			}
			return m, nil
		}},
		{form{
			name: "discrete", doc: "a few values", example: "{type: discrete, values: [0, 1.5, 9], probs: [0.2, 0.65, 0.15]}",
			keys: []key{{"values", listOf{atLeastZero, 1}, "", ""}, {"probs", listOf{fraction, 1}, "", "they add up to 1"}},
		}, func(f fields) (severity.Law, error) {
			return severity.NewDiscrete(f.numbers("values"), f.numbers("probs"))
		}},
		{form{
			name: "discrete_uniform", doc: "0, 1, ..., `max`, equally often", example: "{type: discrete_uniform, max: 4}",
			keys: []key{{"max", wholeNumber(0, 1e12), "", ""}},
		}, func(f fields) (severity.Law, error) { return severity.DiscreteUniform(int(f.number("max"))), nil }},
		{form{
			name: "geometric", doc: "`P(X = k) = prob (1 - prob)^k`, for k from 0", example: "{type: geometric, prob: 0.3}",
			keys: []key{{"prob", numeric{min: 1e-12, max: 1}, "", ""}},
		}, func(f fields) (severity.Law, error) { return severity.Geometric(f.number("prob")), nil }},
		{form{
			name: "discrete_pareto", doc: "the whole part of a `pareto`", example: "{type: discrete_pareto, shape: 4.5, scale: 8}",
			keys: []key{shapeKey, scaleKey},
		}, func(f fields) (severity.Law, error) {
			return severity.DiscretePareto(f.number("shape"), f.number("scale")), nil
		}},
		{form{
			name: "empirical", doc: "resamples a claims listing; zero amounts stay in, negative and missing ones are counted and left out", example: "{type: empirical, file: claims.csv, column: Amount}",
			keys: []key{
				{"file", phrase{}, "", "relative to the scenario, or to the working folder for standard input"},
				{"column", phrase{}, optional, "its name or position; needed if several hold amounts"},
				{"sheet", phrase{}, optional, "of a workbook"}, {"decimal", choice{"point", "comma"}, optional, "needed if the amounts do not show it"},
				{"weights", phrase{}, optional, "a column; each claim is drawn in proportion to it"},
			},
		}, func(f fields) (severity.Law, error) { return f.from.empirical(f) }},
	}
	laws.members = append(laws.members, furtherLaws()...)
}
