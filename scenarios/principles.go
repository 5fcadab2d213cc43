package scenarios

import (
	"slices"

	"github.com/ruinsim/ruinsim/treaty"
)

func loaded(name, doc, loading string, build func(loading float64) treaty.Principle) member[treaty.Principle] {
	return member[treaty.Principle]{
		form{name: name, doc: doc, example: "{principle: " + name + ", loading: " + loading + "}", keys: []key{{"loading", numeric{min: -1, max: largest}, "", "such as 0.1"}}},
		func(f fields) (treaty.Principle, error) { return build(f.number("loading")), nil },
	}
}

// untaggedPremiums are known by their one key.
var untaggedPremiums = []string{"rate", "rate_on_line", "of_premium"}

// premiums are those of treaties.
var premiums = &family[treaty.Principle]{
	noun: "premium", tag: "principle",
	untagged: func(n *node) string {
		for _, name := range untaggedPremiums {
			if n.get(name) != nil {
				return name
			}
		}
		if n.get("commission") != nil {
			return ""
		}
		return "expected_value"
	},
	members: []member[treaty.Principle]{
		loaded("expected_value", "`(1 + loading) E[S]`; the default, so `{loading: 0.1}` will do", "0.2", func(l float64) treaty.Principle { return treaty.ExpectedValue{Loading: l} }),
		loaded("variance", "`E[S] + loading Var[S]`", "0.02", func(l float64) treaty.Principle { return treaty.Variance{Loading: l} }),
		loaded("modified_variance", "`E[S] + loading Var[S] / E[S]`", "0.5", func(l float64) treaty.Principle { return treaty.ModifiedVariance{Loading: l} }),
		loaded("standard_deviation", "`E[S] + loading sd[S]`", "0.3", func(l float64) treaty.Principle { return treaty.StandardDeviation{Loading: l} }),
		loaded("exponential", "`log E[exp(loading S)] / loading`", "0.05", func(l float64) treaty.Principle { return treaty.Exponential{Loading: l} }),
		{form{
			name: "zero_utility", doc: "the P with `u(wealth) = E[u(wealth + P - S)]`", example: "{principle: zero_utility, utility: quadratic, risk_aversion: 0.01, wealth: 20}",
			keys: []key{
				{"utility", choice{"exponential", "quadratic"}, "exponential", "`-exp(-a x)` or `x - a x² / 2`"},
				{"risk_aversion", aboveZero, "", "a"}, {"wealth", anyNumber, "0", "under exponential utility every wealth gives the same price"},
			},
		}, func(f fields) (treaty.Principle, error) {
			if f.text("utility") == "quadratic" {
				return treaty.QuadraticUtility{RiskAversion: f.number("risk_aversion"), Wealth: f.number("wealth")}, nil
			}
			return treaty.Exponential{Loading: f.number("risk_aversion")}, nil
		}},
		{form{
			name: "proportional_hazard", doc: "`∫ P(S > x)^exponent dx`", example: "{principle: proportional_hazard, exponent: 0.8}",
			keys: []key{{"exponent", chance, "", ""}},
		}, func(f fields) (treaty.Principle, error) {
			return treaty.ProportionalHazard{Exponent: f.number("exponent")}, nil
		}},
		{form{
			name: "rate", doc: "a constant flow, written without `principle`; the gross one may be negative", example: "{rate: 20}",
			keys: []key{{"rate", atLeastZero, "", "per unit of time"}},
		}, func(f fields) (treaty.Principle, error) { return treaty.Rate(f.number("rate")), nil }},
		{form{
			name: "proportional", doc: "for `quota_share` and `surplus_share`: the ceded share of the subject premium, less commission", example: "{principle: proportional, commission: 0.2}",
			keys: []key{{"commission", fraction, "0", ""}},
		}, func(f fields) (treaty.Principle, error) {
			return treaty.Proportional{Commission: f.number("commission")}, nil
		}},
		{form{
			name: "rate_on_line", doc: "for a layer or a stop loss: `rate_on_line limit share` for each period, paid evenly; written without `principle`",
			example: "{rate_on_line: 0.05}", keys: []key{{"rate_on_line", atLeastZero, "", ""}},
		}, func(f fields) (treaty.Principle, error) { return treaty.RateOnLine(f.number("rate_on_line")), nil }},
		{form{
			name: "of_premium", doc: "for a treaty: `of_premium share` of the subject premium, as that flows; written without `principle`",
			example: "{of_premium: 0.06}", keys: []key{{"of_premium", atLeastZero, "", ""}},
		}, func(f fields) (treaty.Principle, error) { return treaty.OfPremium(f.number("of_premium")), nil }},
	},
}

var expensesKey = key{"expenses", fraction, "0", "the share of the gross premium that is spent"}

// grossPremiums are the same, with expenses, and with a rate that may be negative.
var grossPremiums = func() *family[treaty.Principle] {
	gross := *premiums
	gross.members = slices.Clone(gross.members)
	for i := range gross.members {
		m := &gross.members[i]
		m.keys = append(slices.Clone(m.keys), expensesKey)
		if rate := m.key("rate"); rate != nil {
			rate.shape = anyNumber
		}
	}
	return &gross
}()
