package scenarios

import "github.com/ruinsim/ruinsim/process"

var growthKey = key{"growth", anyNumber, "0", "multiplies the intensity by `exp(growth t)`"}

var arrivals = &family[process.Arrivals]{noun: "arrivals", tag: "type", members: []member[process.Arrivals]{
	{form{
		name: "poisson", doc: "a steady intensity", example: "{type: poisson, rate: 8}",
		keys: []key{{"rate", atLeastZero, "", "claims per unit of time"}, growthKey},
	}, func(f fields) (process.Arrivals, error) {
		return process.Poisson{Rate: f.number("rate"), Growth: f.number("growth")}, nil
	}},
	{form{
		name: "piecewise", doc: "seasons, which repeat when the list ends", example: "{type: piecewise, rates: [12, 0, 5], width: 0.5}",
		keys: []key{{"rates", listOf{atLeastZero, 1}, "", "claims per unit of time in each season"}, {"width", aboveZero, "1", "the length of a season"}, growthKey},
	}, func(f fields) (process.Arrivals, error) {
		return process.Piecewise{Rates: f.numbers("rates"), Width: f.number("width"), Growth: f.number("growth")}, nil
	}},
	{form{
		name: "sinusoidal", doc: "the intensity `mean + amplitude sin(2π (t - phase) / period)`", example: "{type: sinusoidal, mean: 8, amplitude: 8, period: 1, growth: 0.1}",
		keys: []key{{"mean", atLeastZero, "", ""}, {"amplitude", anyNumber, "", "at most `mean`"}, {"period", aboveZero, "", ""}, {"phase", anyNumber, "0", ""}, growthKey},
	}, func(f fields) (process.Arrivals, error) {
		return process.Sinusoidal{Mean: f.number("mean"), Amplitude: f.number("amplitude"), Period: f.number("period"), Phase: f.number("phase"), Growth: f.number("growth")}, nil
	}},
	{form{
		name: "negative_binomial", doc: "an independent count for each unit of time, with mean `size (1 - prob) / prob`, at uniform times", example: "{type: negative_binomial, size: 2.5, prob: 0.25}",
		keys:   []key{{"size", aboveZero, "", ""}, {"prob", chance, "", ""}, {"mean", aboveZero, "", ""}, {"sd", aboveZero, "", ""}, {"variance", aboveZero, "", ""}},
		either: [][]string{{"size", "prob"}, {"mean", "sd"}, {"mean", "variance"}},
	}, negativeBinomial},
	{form{
		name: "binomial", doc: "likewise, with mean `trials prob`", example: "{type: binomial, trials: 12, prob: 0.6}",
		keys: []key{{"trials", wholeNumber(0, 1e12), "", ""}, {"prob", fraction, "", ""}},
	}, func(f fields) (process.Arrivals, error) {
		return process.Binomial(int(f.number("trials")), f.number("prob")), nil
	}},
	{form{
		name: "fixed", doc: "likewise, with the same count in every unit", example: "{type: fixed, count: 4}",
		keys: []key{{"count", wholeNumber(0, 1e12), "", ""}},
	}, func(f fields) (process.Arrivals, error) { return process.Fixed(int(f.number("count"))), nil }},
}}
