package scenarios

import (
	"slices"

	"github.com/ruinsim/ruinsim/quantity"
)

// quantities returns the names of the quantities that pass a test.
func quantities(keep func(quantity.Info) bool) (names choice) {
	for _, q := range quantity.All() {
		if keep(q) {
			names = append(names, string(q.Name))
		}
	}
	return names
}

var (
	anyQuantity = quantities(func(quantity.Info) bool { return true })

	boundsForm = &form{keys: []key{{"min", anyNumber, optional, ""}, {"max", anyNumber, optional, ""}}}

	constraintsForm = func() *form {
		f := &form{}
		for _, name := range anyQuantity {
			f.keys = append(f.keys, key{name, boundsForm, optional, ""})
		}
		return f
	}()

	optimizeForm = &form{name: "optimize", doc: "chooses the program's `between` numbers", either: [][]string{{"minimize"}, {"maximize"}}, keys: []key{
		{"minimize", anyQuantity, "", ""}, {"maximize", anyQuantity, "", ""},
		{"subject_to", constraintsForm, optional, "`{quantity: {min, max}}`"},
		{"by", choice{"formula", "simulation"}, optional, "formula where there is one"},
		{"paths", wholeNumber(1000, 1e9).unswept(), "50000", "for each candidate of a search by simulation, and at most for each point of a simulated curve"},
	}}

	programForm = &form{name: "programs", doc: "a list; without it there is one program, `gross`, with no treaty", keys: []key{
		{"name", phrase{}, "", "its own name"}, {"treaties", listOf{contracts, 0}, optional, "in the order in which they apply"},
		{"dividends", dividendRules, optional, "replaces the scenario's rule"}, {"optimize", optimizeForm, optional, ""},
		{"injections", injectionsForm, optional, "replace the scenario's"},
	}}

	claimsForm = &form{name: "claims", doc: "the gross risk, or a line's", keys: slices.Concat([]key{
		{"arrivals", arrivals, "", "such as {type: poisson, rate: 8}"}, {"severity", laws, "", "such as {type: exponential, mean: 2}"},
		{"profile", profileForm, optional, "{sums_insured, weights}: each claim is a sum insured times the severity, which is then a damage ratio"},
	}, scalingKeys, policyKeys)}

	surplusForm = &form{name: "surplus", doc: "the insurer's", keys: []key{
		{"initial", anyNumber, "0", ""}, {"interest", anyNumber, "0", "a force of interest, also on a negative surplus"},
		{"volatility", atLeastZero, "0", "of a Brownian motion that treaties do not scale; a paper's D is `volatility² / 2`"}, {"ruin_level", anyNumber, "0", ""},
		{"return_volatility", atLeastZero, "0", "of random returns on the surplus, whose drift is `interest`"},
		{"grace", atLeastZero, optional, "how long the surplus may stay below the ruin level before Parisian ruin"},
	}}

	reinsurerForm = &form{name: "reinsurer", doc: "all of a program's treaties count as one reinsurer", keys: []key{{"initial", anyNumber, "0", ""}}}

	precisionForm = &form{name: "precision", doc: "stops each program once it is reached; `paths` is then the cap", keys: []key{
		{"quantity", quantities(func(q quantity.Info) bool { return q.Simulated }), "", ""},
		{"relative_error", numeric{max: 1, openMin: true, fixed: true}, "", "standard error over value"},
	}}

	simulationForm = &form{name: "simulation", doc: "how far, and how much", keys: []key{
		{"horizon", aboveZero, "1", ""}, {"steps", wholeNumber(1, 10000).unswept(), "50", "evenly spaced reporting dates; ruin is found between them too"},
		{"paths", wholeNumber(1, mostPaths).unswept(), "100000", ""}, {"seed", wholeNumber(0, 9e15).unswept(), "1", ""},
		{"level", numeric{max: 1, openMin: true, openMax: true}, "0.995", "of value at risk and required capital"},
		{"ultimate", flag{}, "false", "also estimate the `ultimate_*` quantities, and importance-sample a rare `ruin_probability`"},
		{"precision", precisionForm, optional, ""}, exhibitsKey, returnPeriodsKey, poolKey,
		{"refinement", wholeNumber(1, 4096).unswept(), "1", "divides the step used for random returns, and for volatility with interest, dividends or a smooth premium"},
	}}

	scenarioForm = &form{name: "top level", doc: "the keys of a scenario", keys: []key{
		{"name", phrase{}, optional, "the file's name by default"}, {"currency", phrase{}, optional, "labels amounts, such as EUR"}, {"time_unit", phrase{}, optional, "labels times, such as month"},
		{"claims", claimsForm, optional, "arrivals and severity; needed without `lines`"},
		{"premium", grossPremiums, optional, "such as {loading: 0.1}; with none at all, the scenario is a loss model"},
		{"lines", listOf{lineForm, 1}, optional, "in place of `claims` and `premium`"},
		{"factors", factorsForm, optional, ""}, {"events", listOf{eventForm, 1}, optional, "they need `lines`"},
		{"surplus", surplusForm, optional, ""}, {"reinsurer", reinsurerForm, optional, ""}, {"dividends", dividendRules, optional, ""},
		{"risk_aversion", aboveZero, optional, "the insurer's, for `certainty_equivalent`"},
		{"programs", listOf{programForm, 1}, optional, ""}, {"simulation", simulationForm, optional, ""},
		{"injections", injectionsForm, optional, ""},
		{"penalty", phrase{}, optional, "an expression in `time`, `deficit` and `surplus_before`, taken at ruin"},
		{"formulas", listOf{formulaForm, 1}, optional, ""}, {"points", pointsForm, optional, ""},
		{"charts", chartsShape{chartsForm}, optional, "how the result is drawn"},
		{"$schema", phrase{}, optional, "where an editor finds the JSON Schema"},
	}}
)
