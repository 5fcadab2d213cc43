package scenarios

import (
	"fmt"

	"github.com/ruinsim/ruinsim/process"
)

// The arrivals that hold others, or a law, are added here to break a cycle in initialisation.
func init() {
	arrivals.members = append(arrivals.members, []member[process.Arrivals]{
		{form{
			name: "counts", doc: "a count for each unit of time, with the probabilities given",
			example: "{type: counts, probs: [0.1, 0, 0.2, 0.3, 0.4]}",
			keys:    []key{{"probs", listOf{fraction, 1}, "", "of 0, 1, 2, ... claims"}},
		}, func(f fields) (process.Arrivals, error) { return process.Counts(f.numbers("probs")...), nil }},
		{form{
			name: "zero_modified", doc: "likewise, with its own chance of no claim",
			example: "{type: zero_modified, zero: 0.3, arrivals: {type: poisson, rate: 9}}",
			keys: []key{
				{"zero", fraction, "", "the probability of no claim; 0 truncates"},
				{"arrivals", arrivals, "", "`poisson` with a steady rate, `negative_binomial` or `binomial`"},
			},
		}, func(f fields) (process.Arrivals, error) {
			base, err := arrivals.build(f.child("arrivals"))
			return process.ZeroModified(f.number("zero"), base), err
		}},
		{form{
			name: "renewal", doc: "independent waits between claims, the first like the others",
			example: "{type: renewal, waits: {type: erlang, shape: 2, rate: 14}}",
			keys:    []key{{"waits", laws, "", "any severity law with a finite mean above 0"}},
		}, func(f fields) (process.Arrivals, error) {
			waits, err := f.child("waits").law()
			return process.Renewal{Waits: waits}, err
		}},
		{form{
			name: "markov_modulated", doc: "Poisson, at the rate of the state of a Markov chain",
			example: "{type: markov_modulated, rates: [3, 15], generator: [[-1, 1], [2, -2]]}",
			keys: []key{
				{"rates", listOf{atLeastZero, 1}, "", "one for each state"},
				{"generator", listOf{listOf{anyNumber, 1}, 1}, "", "a row for each state, which adds up to 0"},
				{"start", wholeNumber(0, 1e6), optional, "a state, from 0; the stationary law by default"},
			},
		}, modulated},
		{form{
			name: "hawkes", doc: "the intensity is `baseline`, plus `jump exp(-decay age)` for each past claim",
			example: "{type: hawkes, baseline: 4, jump: 3, decay: 6}",
			keys:    []key{{"baseline", atLeastZero, "", ""}, {"jump", atLeastZero, "", "below `decay`"}, {"decay", aboveZero, "", ""}},
		}, func(f fields) (process.Arrivals, error) {
			return process.Hawkes{Baseline: f.number("baseline"), Jump: f.number("jump"), Decay: f.number("decay")}, nil
		}},
	}...)
}

func modulated(f fields) (process.Arrivals, error) {
	m := process.MarkovModulated{Rates: f.numbers("rates"), Generator: f.rows("generator")}
	if f.has("start") {
		m.Start = new(int(f.number("start")))
	}
	return m, nil
}

// negativeBinomial takes its size and prob, or its mean and a measure of spread.
func negativeBinomial(f fields) (process.Arrivals, error) {
	mean, variance := f.number("mean"), f.number("variance")+f.number("sd")*f.number("sd")
	switch {
	case f.has("size"):
		return process.NegativeBinomial(f.number("size"), f.number("prob")), nil
	case variance <= mean*(1+1e-9):
		return nil, fmt.Errorf("a negative binomial count has a variance above its mean, and here they are %.6g and %.6g; "+
			"for equal ones use poisson, and for a lower variance binomial", variance, mean)
	}
	return process.NegativeBinomial(mean*mean/(variance-mean), mean/variance), nil
}
