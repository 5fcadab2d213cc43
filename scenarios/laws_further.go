package scenarios

import "github.com/ruinsim/ruinsim/process/severity"

// furtherLaws are those of Loss Models' inventory, with the parameters of R's
// actuar, and those that reinsurers' pricing uses.
func furtherLaws() []member[severity.Law] {
	shape := func(name string) key { return key{name, numeric{min: 0.01, max: 1e6}, "", ""} }
	power := func(name string) key { return key{name, numeric{min: 0.05, max: 1e4}, "", ""} }
	scale, largest := key{"scale", aboveZero, "", ""}, key{"max", aboveZero, "1", ""}
	return []member[severity.Law]{
		{form{
			name: "phase_type", doc: "the time until a Markov chain of up to 32 states ends",
			example: "{type: phase_type, initial: [0.7, 0.3, 0], generator: [[-3, 1.5, 0.5], [0, -1.2, 0.6], [0.2, 0, -0.8]]}",
			keys: []key{
				{"initial", listOf{fraction, 1}, "", "they add up to 1"},
				{"generator", listOf{listOf{anyNumber, 1}, 1}, "", "the sub-intensity matrix, row by row"},
			},
		}, func(f fields) (severity.Law, error) {
			return severity.NewPhaseType(f.numbers("initial"), f.rows("generator"))
		}},
		{form{
			name: "burr", doc: "survival `(1 + (x / scale)^shape2)^-shape1`", example: "{type: burr, shape1: 3.2, shape2: 1.7, scale: 4}",
			keys: []key{shape("shape1"), power("shape2"), scale},
		}, func(f fields) (severity.Law, error) {
			return severity.Burr{Shape1: f.number("shape1"), Shape2: f.number("shape2"), Scale: f.number("scale")}, nil
		}},
		{form{
			name: "loglogistic", aliases: []string{"log_logistic"}, doc: "survival `1 / (1 + (x / scale)^shape)`",
			example: "{type: loglogistic, shape: 4.6, scale: 1.8}", keys: []key{power("shape"), scale},
		}, func(f fields) (severity.Law, error) {
			return severity.Loglogistic{Shape: f.number("shape"), Scale: f.number("scale")}, nil
		}},
		{form{
			name: "inverse_gamma", doc: "`scale` over a gamma variable", example: "{type: inverse_gamma, shape: 5.2, scale: 8}",
			keys: []key{shape("shape"), scale},
		}, func(f fields) (severity.Law, error) {
			return severity.InverseGamma{Shape: f.number("shape"), Scale: f.number("scale")}, nil
		}},
		{form{
			name: "inverse_weibull", doc: "Fréchet's: distribution `exp(-(scale / x)^shape)`", example: "{type: inverse_weibull, shape: 4.6, scale: 1.7}",
			keys: []key{power("shape"), scale},
		}, func(f fields) (severity.Law, error) {
			return severity.InverseWeibull{Shape: f.number("shape"), Scale: f.number("scale")}, nil
		}},
		{form{
			name: "inverse_gaussian", doc: "variance `mean^3 / shape`", example: "{type: inverse_gaussian, mean: 2, shape: 3}",
			keys: []key{{"mean", aboveZero, "", ""}, {"shape", aboveZero, "", ""}},
		}, func(f fields) (severity.Law, error) {
			return severity.InverseGaussian{Mean: f.number("mean"), Shape: f.number("shape")}, nil
		}},
		{form{
			name: "transformed_gamma", doc: "`scale G^(1 / shape2)`, for a gamma variable G with `shape1`",
			example: "{type: transformed_gamma, shape1: 2.5, shape2: 0.7, scale: 0.5}", keys: []key{shape("shape1"), power("shape2"), scale},
		}, func(f fields) (severity.Law, error) {
			return severity.TransformedGamma{Shape1: f.number("shape1"), Shape2: f.number("shape2"), Scale: f.number("scale")}, nil
		}},
		{form{
			name: "transformed_beta", doc: "`scale (G3 / G1)^(1 / shape2)`, for gamma variables with `shape3` and `shape1`",
			example: "{type: transformed_beta, shape1: 3.5, shape2: 1.6, shape3: 0.8, scale: 5}",
			keys:    []key{power("shape1"), power("shape2"), power("shape3"), scale},
		}, func(f fields) (severity.Law, error) {
			return severity.TransformedBeta{Shape1: f.number("shape1"), Shape2: f.number("shape2"), Shape3: f.number("shape3"), Scale: f.number("scale")}, nil
		}},
		{form{
			name: "loggamma", aliases: []string{"log_gamma"}, doc: "the exponential of a gamma variable, so from 1",
			example: "{type: loggamma, shapelog: 2.5, ratelog: 5.4}", keys: []key{shape("shapelog"), shape("ratelog")},
		}, func(f fields) (severity.Law, error) {
			return severity.Loggamma{ShapeLog: f.number("shapelog"), RateLog: f.number("ratelog")}, nil
		}},
		{form{
			name: "beta", doc: "from 0 to `max`, with the mean `max shape1 / (shape1 + shape2)`", example: "{type: beta, shape1: 0.6, shape2: 2.4, max: 10}",
			keys: []key{shape("shape1"), shape("shape2"), largest},
		}, func(f fields) (severity.Law, error) {
			return severity.Beta{Shape1: f.number("shape1"), Shape2: f.number("shape2"), Max: f.number("max")}, nil
		}},
		{form{
			name: "table", doc: "grouped claims, spread evenly within each group", example: "{type: table, values: [0, 1, 2.5, 4, 9], cdf: [0, 0.35, 0.8, 0.8, 1]}",
			keys: []key{{"values", listOf{atLeastZero, 1}, "", "ascending"}, {"cdf", listOf{fraction, 1}, "", "the share of claims up to each, from 0 to 1"}},
		}, func(f fields) (severity.Law, error) { return severity.NewTable(f.numbers("values"), f.numbers("cdf")) }},
		{form{
			name: "shifted", doc: "`by` plus a claim of `law`", example: "{type: shifted, by: 0.6, law: {type: gamma, shape: 0.7, scale: 2}}",
			keys: []key{{"by", anyNumber, "", "negative only down to minus the least claim"}, {"law", laws, "", ""}},
		}, func(f fields) (severity.Law, error) {
			law, err := f.child("law").law()
			if err != nil {
				return nil, err
			}
			return severity.NewShifted(law, f.number("by"))
		}},
		{form{
			name: "piecewise_pareto", doc: "from each threshold on, survival falls as a `pareto1` with that shape does",
			example: "{type: piecewise_pareto, thresholds: [1, 2, 5], shapes: [1.2, 2, 4.5]}",
			keys: []key{
				{"thresholds", listOf{aboveZero, 1}, "", "ascending; the first is the least claim"},
				{"shapes", listOf{numeric{min: 0, max: 1e4}, 1}, "", "the last is above 0"},
			},
		}, func(f fields) (severity.Law, error) {
			return severity.NewPiecewisePareto(f.numbers("thresholds"), f.numbers("shapes"))
		}},
		{form{
			name: "mbbefd", doc: "`max` times Bernegger's damage ratio, a total loss with probability `1 / g`", example: "{type: mbbefd, c: 2, max: 9}",
			keys: []key{
				{"b", numeric{min: 0, max: 1e30}, "", ""}, {"g", numeric{min: 1, max: 1e30}, "", ""},
				{"c", numeric{min: 0, max: 20}, "", "1.5, 2, 3 and 4 give the Swiss Re curves, and 5 Lloyd's"}, largest,
			},
			either: [][]string{{"b", "g"}, {"c"}},
		}, func(f fields) (severity.Law, error) {
			if f.has("c") {
				return severity.SwissRe(f.number("c"), f.number("max")), nil
			}
			return severity.MBBEFD{B: f.number("b"), G: f.number("g"), Max: f.number("max")}, nil
		}},
	}
}
