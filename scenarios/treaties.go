package scenarios

import (
	"slices"

	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/treaty"
)

var (
	premiumKey = key{"premium", premiums, optional, "such as {loading: 0.2} or {rate: 5}; needed but in a loss model"}
	periodKey  = key{"period", aboveZero, optional, "the contract period; the horizon by default"}
	limitKey   = key{"limit", limit.choosable(), "inf", ""}

	layerKeys = slices.Concat([]key{
		{"retention", limit.choosable(), "", ""}, limitKey,
		{"aggregate_deductible", atLeastZero.choosable(), "0", "per period"}, {"aggregate_limit", limit.choosable(), "inf", "per period"},
		{"reinstatements", listOf{atLeastZero.choosable(), 0}, optional, "the price of each as a share of the base premium; `[]` for none; free and unlimited if left out"},
		{"share", fraction.choosable(), "1", "the share placed"}, periodKey, premiumKey,
	}, layerTermKeys)

	profileForm = &form{name: "profile", doc: "makes each claim, in every program, a sum insured times the severity, which is then a damage ratio", keys: []key{
		{"sums_insured", listOf{aboveZero, 1}, "", ""}, {"weights", listOf{atLeastZero, 1}, "", "how often each sum has a claim"},
	}}
)

// premium returns nil for a treaty without one, which only a loss model allows.
func (f fields) premium() (treaty.Principle, error) {
	if !f.has("premium") {
		return nil, nil
	}
	return premiums.build(f.child("premium"))
}

func layer(f fields) (treaty.ExcessOfLoss, error) {
	premium, err := f.premium()
	x := treaty.ExcessOfLoss{
		Retention: f.number("retention"), Limit: f.number("limit"), Share: f.number("share"),
		AggregateDeductible: f.number("aggregate_deductible"), AggregateLimit: f.number("aggregate_limit"),
		Reinstatements: f.numbers("reinstatements"), Period: f.number("period"), Premium: premium,
	}
	f.addLayerTerms(&x)
	return x, err
}

var contracts = &family[treaty.Contract]{noun: "treaty", tag: "type", members: []member[treaty.Contract]{
	{form{
		name: "quota_share", doc: "pays `(1 - retained) X`", example: "{type: quota_share, retained: 0.6, premium: {loading: 0.25}}",
		keys: slices.Concat([]key{
			{"retained", fraction.choosable(), "", "the share that the insurer keeps"}, premiumKey, coversKey, excludesKey, eventLimitKey,
		}, quotaTermKeys),
	}, func(f fields) (treaty.Contract, error) {
		premium, err := f.premium()
		q := treaty.QuotaShare{Retained: f.number("retained"), Premium: premium, Scope: f.scope(), EventLimit: f.given("event_limit")}
		f.addQuotaTerms(&q)
		return q, err
	}},
	{form{
		name: "excess_of_loss", doc: "pays `min(limit, max(X - retention, 0))`, subject to its terms per period",
		example: "{type: excess_of_loss, retention: 3, limit: 4, reinstatements: [1, 0.5], period: 1, premium: {loading: 0.3}}",
		keys:    slices.Concat(layerKeys, []key{coversKey, excludesKey, perKey}),
	}, func(f fields) (treaty.Contract, error) {
		x, err := layer(f)
		x.Scope, x.PerEvent = f.scope(), f.text("per") == "event"
		return x, err
	}},
	{form{
		name: "tower", doc: "applies every layer to the same claim",
		example: "{type: tower, layers: [{retention: 2, limit: 2, aggregate_deductible: 1, premium: {loading: 0.3}}, {retention: 4, premium: {loading: 0.4}}]}",
		keys:    []key{{"layers", listOf{towerLayerForm, 1}, "", "each with the keys of an `excess_of_loss`, but for the next three"}, coversKey, excludesKey, perKey},
	}, func(f fields) (treaty.Contract, error) {
		t := treaty.Tower{Scope: f.scope(), PerEvent: f.text("per") == "event"}
		for _, item := range f.children("layers") {
			x, err := layer(item)
			if err != nil {
				return nil, err
			}
			t.Layers = append(t.Layers, x)
		}
		return t, nil
	}},
	{form{
		name: "surplus_share", doc: "pays the fraction `min(max(sum - line, 0), lines line) / sum`",
		example: "{type: surplus_share, line: 1, lines: 2, profile: {sums_insured: [0.5, 2, 4], weights: [0.6, 0.3, 0.1]}, premium: {principle: proportional, commission: 0.1}}",
		keys: []key{
			{"line", aboveZero.choosable(), "", ""}, {"lines", limit.choosable(), "", ""}, {"profile", profileForm, optional, "needed unless `claims` has it"},
			premiumKey, coversKey, excludesKey, eventLimitKey,
		},
	}, func(f fields) (treaty.Contract, error) {
		premium, err := f.premium()
		return treaty.SurplusShare{
			Line: f.number("line"), Lines: f.number("lines"), Premium: premium, Scope: f.scope(), EventLimit: f.given("event_limit"),
		}, err
	}},
	{form{
		name: "stop_loss", doc: "pays the period's retained total above the retention", example: "{type: stop_loss, loss_ratio: 0.9, limit: 10, period: 1, premium: {principle: standard_deviation, loading: 0.2}}",
		keys: []key{
			{"retention", amountOrShare{atLeastZero.choosable()}, "", "an amount or, with %, a share of the period's subject premium"},
			{"loss_ratio", atLeastZero.choosable(), "", "the retention as a multiple of that premium"},
			{"limit", amountOrShare{limit.choosable()}, "inf", "an amount or, with %, a share of that premium"},
			{"share", fraction.choosable(), "1", "the share placed"}, periodKey, premiumKey, coversKey, excludesKey,
		}, either: [][]string{{"retention"}, {"loss_ratio"}},
	}, func(f fields) (treaty.Contract, error) {
		premium, err := f.premium()
		s := treaty.StopLoss{Period: f.number("period"), Premium: premium, Coinsurance: 1 - f.number("share"), Scope: f.scope()}
		s.Retention, s.LossRatio = f.amountOrShare("retention")
		s.Limit, s.LimitRatio = f.amountOrShare("limit")
		s.LossRatio += f.number("loss_ratio")
		return s, err
	}},
	{form{
		name: "largest_claims", doc: "pays the period's `count` largest claims when it ends", example: "{type: largest_claims, count: 2, period: 1, premium: {principle: standard_deviation, loading: 0.2}}",
		keys: []key{{"count", wholeNumber(1, 1000).choosable(), "", ""}, periodKey, premiumKey, coversKey, excludesKey},
	}, func(f fields) (treaty.Contract, error) {
		premium, err := f.premium()
		return treaty.LargestClaims{Count: int(f.number("count")), Period: f.number("period"), Premium: premium, Scope: f.scope()}, err
	}},
}}

var (
	levelKey    = key{"level", anyNumber.choosable(), "", "a surplus"}
	discountKey = key{"discount", atLeastZero, "0", "the force at which dividends are discounted"}
)

var dividendRules = &family[process.Dividends]{noun: "dividends", tag: "type", members: []member[process.Dividends]{
	{form{
		name: "barrier", doc: "pays at once all that is above `level`", example: "{type: barrier, level: 14, discount: 0.05}", keys: []key{levelKey, discountKey},
	}, func(f fields) (process.Dividends, error) {
		return process.Barrier(f.number("level"), f.number("discount")), nil
	}},
	{form{
		name: "threshold", doc: "pays `rate` while the surplus is at or above `level`; if the income there is less, the surplus stays and pays that", example: "{type: threshold, level: 12, rate: 1, discount: 0.05}",
		keys: []key{levelKey, {"rate", atLeastZero.choosable(), "", "per unit of time"}, discountKey},
	}, func(f fields) (process.Dividends, error) {
		return process.Threshold(f.number("level"), f.number("rate"), f.number("discount")), nil
	}},
	{form{name: "none", doc: "lets a program opt out of the scenario's rule", example: "{type: none}"},
		func(fields) (process.Dividends, error) { return process.Dividends{}, nil }},
}}
