package scenarios

import (
	"slices"

	"github.com/ruinsim/ruinsim/process"
)

// The forms of lines, factors and events.
var (
	inflationRate = numeric{min: -1, max: 1e3, openMin: true}
	inflationForm = &form{name: "inflation", doc: "multiplies sizes by `(1 + rate)^floor(t / period)`", keys: []key{
		{"rate", inflationRate, "", "such as 0.03"}, {"period", aboveZero, "1", ""},
	}}

	scalingKeys = []key{
		{"inflation", numberOr{inflationRate, inflationForm, func(n *node) bool { return n.get("rate") != nil || n.get("period") != nil }, "{rate, period}"},
			optional, "multiplies sizes by `(1 + rate)^floor(t / period)`; the period is 1 by default"},
		{"rate_factor", phrase{}, optional, "the name of a factor that multiplies a Poisson intensity"},
		{"size_factor", phrase{}, optional, "the name of a factor that multiplies the sizes"},
	}

	policyKeys = []key{
		{"deductible", atLeastZero, "0", "the policy's, taken after size factor and inflation"},
		{"limit", limit, "inf", "the policy's, on what the deductible leaves"},
		{"franchise", flag{}, "false", "a claim above the deductible is paid without it"},
	}

	lineForm = &form{name: "lines", doc: "a list, in place of `claims` and `premium`; one surplus serves all", keys: []key{
		{"name", phrase{}, "", "its own name"},
		{"claims", claimsForm, optional, "may be left out where events hit the line"},
		{"premium", grossPremiums, optional, "a principle prices all that hits the line; give every line one, or none"},
	}}

	variableForm = &form{name: "variables", doc: "the factors, a list", keys: []key{
		{"name", phrase{}, "", "its own name"}, {"law", laws, "", "any severity; its mean need not be 1"},
	}}

	factorsForm = &form{name: "factors", doc: "random multipliers, drawn together and independently between periods", keys: []key{
		{"variables", listOf{variableForm, 1}, "", "a list of {name, law}"},
		{"copula", copulas, optional, "independent by default"},
		{"period", aboveZero, optional, "they are drawn at the start of each; once a path by default"},
	}}

	lossForm = &form{name: "losses", doc: "what an event does to each line that it hits", either: [][]string{{"severity"}, {"share"}}, keys: []key{
		{"line", phrase{}, "", "the name of a line"},
		{"severity", laws, "", "with `arrivals`"},
		{"probability", fraction, "1", "with `arrivals`: of being hit, independently of all else"},
		{"share", atLeastZero, "", "with a table: of the event's loss; shares need not add up to 1"},
	}}

	eventForm = &form{
		name: "events", doc: "a list; each hits several lines at one instant, and no line's own factors, inflation or policy terms apply",
		either: [][]string{{"arrivals"}, {"table"}, {"years"}},
		keys: slices.Concat([]key{
			{"name", phrase{}, "", "its own name"},
			{"losses", listOf{lossForm, 1}, "", "an entry for each line that it hits"},
			{"arrivals", arrivals, "", "of common shocks"},
			{"copula", copulas, optional, "with `arrivals`: joins the sizes of the losses, in their order"},
			{"table", eventTableForm, "", "an event loss table"},
			{"years", yearTableForm, "", "a year loss table"},
		}, scalingKeys),
	}
)

func (f fields) scaling() process.Scaling {
	s := process.Scaling{RateFactor: f.text("rate_factor"), SizeFactor: f.text("size_factor")}
	switch n := f.node.get("inflation"); {
	case n == nil:
	case n.kind == table:
		inflation := fields{n, inflationForm, f.values, f.from}
		s.Inflation = process.Inflation{Rate: inflation.number("rate"), Period: inflation.number("period")}
	default:
		s.Inflation.Rate = f.valueOf(n)
	}
	if s.Inflation.Rate == 0 {
		s.Inflation = process.Inflation{}
	}
	return s
}

func (f fields) policy() (*process.Policy, error) {
	p := &process.Policy{Deductible: f.number("deductible"), Limit: f.number("limit"), Franchise: f.text("franchise") == "true"}
	switch {
	case p.Franchise && !f.has("deductible"):
		return nil, f.node.get("franchise").errorf("a franchise needs a deductible; give one, or remove franchise")
	case p.Deductible == 0 && p.Limit > largest:
		return nil, nil
	}
	return p, nil
}

func (f fields) factors() (*process.Factors, error) {
	if f.node == nil {
		return nil, nil
	}
	factors := &process.Factors{Period: f.number("period")}
	for _, v := range f.children("variables") {
		law, err := v.child("law").law()
		if err != nil {
			return nil, err
		}
		factors.Variables = append(factors.Variables, process.Factor{Name: v.text("name"), Law: law})
	}
	var err error
	factors.Copula, err = f.copula(len(factors.Variables))
	return factors, err
}

func (f fields) event() (e process.Event, err error) {
	e = process.Event{Name: f.text("name"), Scaling: f.scaling()}
	for _, item := range f.children("losses") {
		loss, err := item.loss(f.has("arrivals"))
		if err != nil {
			return e, err
		}
		e.Losses = append(e.Losses, loss)
	}
	if e.Copula, err = f.copula(len(e.Losses)); err != nil {
		return e, err
	}
	switch table, years := f.child("table"), f.child("years"); {
	case table.node != nil:
		e.Period, e.Seasons = table.number("period"), table.numbers("seasons")
		e.Table, err = table.eventTable()
	case years.node != nil:
		e.Period = years.number("period")
		e.Years, err = years.yearTable()
	default:
		e.Arrivals, err = arrivals.build(f.child("arrivals"))
	}
	return e, err
}

func (f fields) loss(shock bool) (loss process.Loss, err error) {
	loss.Line = f.text("line")
	switch {
	case shock && f.has("share"):
		err = f.node.get("share").errorf("a share is of a table's loss, and this event has arrivals; give the line a severity")
	case shock:
		loss.Spared = 1 - f.number("probability")
		loss.Severity, err = f.child("severity").law()
	case f.has("severity") || f.has("probability"):
		err = f.node.errorf("this event's loss comes from its table, so a line takes a share, and no severity or probability")
	default:
		loss.Share = f.number("share")
	}
	return loss, err
}
