package scenarios

import (
	"math"

	"github.com/ruinsim/ruinsim/process/copula"
)

// A copulaOf makes a copula for a number of variables.
type copulaOf func(n int) copula.Copula

// numberOr is a value that is either a number or has another shape. isOther tells which.
type numberOr struct {
	number  numeric
	other   shape
	isOther func(*node) bool
	// written shows the other shape.
	written string
}

func (s numberOr) check(n *node, path string) error {
	if s.isOther(n) {
		return s.other.check(n, path)
	}
	return s.number.check(n, path)
}

func (s numberOr) schema() *schema {
	return &schema{AnyOf: []*schema{s.number.schema(), s.other.schema()}}
}

func (s numberOr) describe() string { return s.number.describe() + ", or " + s.written }

var (
	coefficient = numeric{min: -1, max: 1}

	survivalKey    = key{"survival", flag{}, "false", "turns each uniform u into 1 - u"}
	correlationKey = key{
		"correlation", numberOr{coefficient, listOf{listOf{coefficient, 1}, 1}, func(n *node) bool { return n.kind == list }, "a list of rows"},
		"", "one number for every pair, or the copula's own matrix in the order of the variables",
	}
)

func (f fields) correlation(n int) copula.Correlation {
	written := f.node.get("correlation")
	if written.kind != list {
		return copula.Equicorrelation(n, f.valueOf(written))
	}
	matrix := make(copula.Correlation, len(written.items))
	for i, row := range written.items {
		for _, entry := range row.items {
			matrix[i] = append(matrix[i], f.valueOf(entry))
		}
	}
	return matrix
}

func anySize(c copula.Copula) copulaOf { return func(int) copula.Copula { return c } }

// archimedean returns the member for a family with one parameter, which is at least least.
func archimedean[C copula.Copula](name, doc string, least float64, withTheta func(float64) C, withTau func(float64) (C, error)) member[copulaOf] {
	return member[copulaOf]{form{
		name: name, doc: doc, example: "{type: " + name + ", tau: 0.4}", either: [][]string{{"theta"}, {"tau"}},
		keys: []key{{"theta", numeric{min: least, max: 500}, "", ""}, {"tau", numeric{min: math.Max(math.Min(least, 0), -1), max: 1}, "", "Kendall's"}, survivalKey},
	}, func(f fields) (copulaOf, error) {
		if f.has("theta") {
			return anySize(withTheta(f.number("theta"))), nil
		}
		c, err := withTau(f.number("tau"))
		return anySize(c), err
	}}
}

var copulas = &family[copulaOf]{noun: "copula", tag: "type", members: []member[copulaOf]{
	{form{
		name: "gaussian", aliases: []string{"normal"}, doc: "no tail dependence", example: "{type: gaussian, correlation: 0.4}",
		keys: []key{correlationKey, survivalKey},
	}, func(f fields) (copulaOf, error) {
		return func(n int) copula.Copula { return copula.Gaussian{Correlation: f.correlation(n)} }, nil
	}},
	{form{
		name: "student", aliases: []string{"t"}, doc: "dependent in both tails", example: "{type: student, correlation: 0.4, df: 4}",
		keys: []key{correlationKey, {"df", numeric{min: 0.2, max: 1e6}, "", "degrees of freedom, which need not be whole"}, survivalKey},
	}, func(f fields) (copulaOf, error) {
		return func(n int) copula.Copula { return copula.Student{Correlation: f.correlation(n), DF: f.number("df")} }, nil
	}},
	archimedean("clayton", "dependent in the lower tail; negative only for two variables", -1,
		func(theta float64) copula.Clayton { return copula.Clayton{Theta: theta} }, copula.ClaytonWithTau),
	archimedean("gumbel", "dependent in the upper tail", 1,
		func(theta float64) copula.Gumbel { return copula.Gumbel{Theta: theta} }, copula.GumbelWithTau),
	archimedean("frank", "no tail dependence; negative only for two variables", -500,
		func(theta float64) copula.Frank { return copula.Frank{Theta: theta} }, copula.FrankWithTau),
	archimedean("joe", "dependent in the upper tail, more than Gumbel's at one tau", 1,
		func(theta float64) copula.Joe { return copula.Joe{Theta: theta} }, copula.JoeWithTau),
	{form{name: "independent", doc: "the default", example: "{type: independent}", keys: []key{survivalKey}},
		func(fields) (copulaOf, error) { return anySize(copula.Independent{}), nil }},
	{form{name: "comonotonic", doc: "every variable at the same quantile", example: "{type: comonotonic}", keys: []key{survivalKey}},
		func(fields) (copulaOf, error) { return anySize(copula.Comonotonic{}), nil }},
}}

// copula builds the table's copula of n variables, or nil if it has none.
func (f fields) copula(n int) (copula.Copula, error) {
	if f = f.child("copula"); f.node == nil {
		return nil, nil
	}
	of, err := copulas.build(f)
	if err != nil {
		return nil, err
	}
	c := of(n)
	switch c.(type) {
	case copula.Independent, copula.Comonotonic: // each is its own survival copula
		return c, nil
	}
	if survival := f.node.get("survival"); survival != nil && survival.text == "true" {
		return copula.Survival{Of: c}, nil
	}
	return c, nil
}
