// Package treaty holds reinsurance contracts and premium principles, and prices
// a Plan into the Model that the simulation and the formulas both take.
package treaty

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
)

// DefaultLevel is the level of the risk measures where a Plan gives none.
const DefaultLevel = 0.995

// A Plan is a book with its premium, one reinsurance program and a dividend rule.
type Plan struct {
	Book *process.Book
	// Premium sets the gross premium, of which the share Expenses is spent.
	Premium  Principle
	Expenses float64
	// Treaties apply in order, each to what the one before it left.
	Treaties  []Contract
	Surplus   process.Surplus
	Dividends process.Dividends
	// ReinsurerInitial is the initial surplus of the reinsurers, who count as one.
	ReinsurerInitial float64
	Horizon          float64
	// Level is that of value at risk and required capital; 0 means DefaultLevel.
	Level float64
	// RiskAversion is the insurer's, for the certainty equivalent; 0 means none.
	RiskAversion float64
	Injections   process.Injections
	// Penalty, if not nil, is taken at ruin.
	Penalty process.Penalty

	// Lines has the premium of each line of a Company, in place of Premium and Expenses.
	Lines []LinePremium
	// LossModel asks for the claims alone. There is then no gross premium, a treaty
	// needs none, and nothing is said of the surplus.
	LossModel bool
	// Cache is optional.
	Cache *Cache
}

// A LinePremium sets a line's gross premium, of which the share Expenses is spent.
// A principle prices all that hits the line, events too, at the prices of the moment.
type LinePremium struct {
	Premium  Principle
	Expenses float64
}

// premiums returns that of each line of a valid plan.
func (p Plan) premiums() []LinePremium {
	switch {
	case p.LossModel:
		return make([]LinePremium, len(p.Book.LineNames()))
	case p.Book.Company == nil:
		return []LinePremium{{p.Premium, p.Expenses}}
	}
	return p.Lines
}

func (p Plan) validatePremiums() error {
	whole := p.Premium != nil || p.Expenses != 0
	switch {
	case p.LossModel:
		return demand(!whole && p.Lines == nil, "a loss model has no premium; remove it, or unset LossModel")
	case p.Book == nil || p.Book.Company == nil:
		return demand(p.Lines == nil, "the book has no lines; give its premium in Premium")
	}
	return demand(!whole && len(p.Lines) == len(p.Book.Company.Lines),
		"a company has a premium for each of its lines, in Lines, and none of its own")
}

// A Contract is one treaty: a QuotaShare, ExcessOfLoss, Tower, SurplusShare,
// StopLoss or LargestClaims.
type Contract interface {
	// cede adds the contract's covers.
	cede(*builder) error
	// periods returns those that it names, with 0 for the default.
	periods() []float64
}

// A Model is a priced Plan. It does not change, and is safe for concurrent use.
type Model struct {
	priced.Handle
	// Plan is what was priced, with its defaults filled in.
	Plan Plan
	// Cessions has an entry for each treaty, or for each layer of a tower.
	Cessions []Cession
	// Warnings point out what is legal but probably not meant.
	Warnings []Warning
}

// A Cession is what a treaty, or a layer of a tower, costs and pays.
type Cession struct {
	// Treaty is an index into the plan's treaties.
	Treaty int
	// Premium is the average base premium per unit of time, less commission.
	Premium float64
	// Payments and Reinstatements are the expected recoveries and reinstatement
	// premiums by the horizon, and Error is the numerical error of Payments. Under
	// dependent arrivals a per-claim treaty's Payments are at their long-run rate.
	Payments, Reinstatements, Error float64
	// Unknown, if not empty, says why those three have no value.
	Unknown string

	// Settlements is the expected premium, less commission, that falls due at the
	// ends of periods by the horizon. Unsettled, if not empty, says why it has no value.
	Settlements float64
	Unsettled   string
	// PilotPaths is above 0 where the Premium rests on a pilot simulation, with the
	// standard error PremiumError. Where no formula gives the Payments, they are the
	// pilot's too, and Error is their standard error.
	PilotPaths   int
	PremiumError float64
}

// A Warning is a remark on a Model, under a short Topic.
type Warning struct{ Topic, Text string }

// A Fault is what Price finds wrong with a Plan, and where.
type Fault struct {
	// Part is "claims", "premium", "lines", "surplus", "dividends", "injections", "simulation" or "treaties".
	Part string
	// Treaty is the index of the treaty at fault, if Part is "treaties".
	Treaty int
	// Err may wrap a *process.Fault, whose path is within the treaty if Part is "treaties".
	Err error
}

func (f *Fault) Error() string { return f.Err.Error() }

// Unwrap returns the cause.
func (f *Fault) Unwrap() error { return f.Err }

// Price checks a plan and prices it. Any error is a *Fault.
func Price(plan Plan) (*Model, error) {
	plan.Level = cmp.Or(plan.Level, DefaultLevel)
	if err := plan.validate(); err != nil {
		return nil, err
	}
	b, err := build(plan, plan.Horizon)
	if err != nil {
		return nil, err
	}
	m := &Model{Handle: priced.Wrap(b.Program), Plan: plan, Warnings: append(b.warnings, b.review()...)}
	for i := range b.Covers {
		m.Cessions = append(m.Cessions, cessionOf(&b.Covers[i], plan.Horizon))
	}
	return m, nil
}

func cessionOf(c *priced.Cover, horizon float64) Cession {
	o := c.Outlook
	s := Cession{
		Treaty: c.Treaty, Premium: c.Premium.Total(0, horizon) / horizon,
		Payments: o.Mean.Value, Error: o.Mean.Error, Reinstatements: o.Reinstatement.Value, Unknown: o.Unknown,
	}
	if c.Settles() && o.Unsettled != "" {
		s.Unsettled = o.Unsettled
	} else {
		s.Settlements = o.Settlement.Value
	}
	if c.Pilot != nil {
		s.PilotPaths, s.PremiumError = c.Pilot.Paths, c.Pilot.PremiumError/horizon
		if o.Unknown != "" && c.Pilot.Payments != (priced.Figure{}) {
			s.Payments, s.Error, s.Unknown = c.Pilot.Payments.Value, c.Pilot.Payments.Error, ""
		}
	}
	if !num.Finite(s.Payments) && o.Unknown == "" {
		s.Payments, s.Error, s.Unknown = 0, 0, "what "+c.Name+" pays has an infinite mean"
	}
	return s
}

func (p Plan) validate() error {
	for _, f := range []Fault{
		{Part: "claims", Err: p.Book.Validate(p.Horizon)},
		{Part: "surplus", Err: errors.Join(p.Surplus.Validate(),
			demand(math.Abs(p.Surplus.Interest*p.Horizon) <= 50, "interest of %g over a horizon of %g multiplies money by "+
				"more than e^50; give the force per unit of time, such as 0.03", p.Surplus.Interest, p.Horizon),
			demand(num.Finite(p.ReinsurerInitial), "the reinsurer's initial surplus must be finite"))},
		{Part: "dividends", Err: p.Dividends.Validate(p.Surplus)},
		{Part: "injections", Err: p.Injections.Validate(p.Surplus)},
		{Part: "surplus", Err: demand(p.Surplus.ReturnVolatility*p.Surplus.ReturnVolatility*p.Horizon <= 50,
			"a return_volatility of %g over a horizon of %g spreads money beyond what can be simulated; "+
				"give it per unit of time, such as 0.2", p.Surplus.ReturnVolatility, p.Horizon)},
		{Part: "premium", Err: p.validatePremiums()},
		{Part: "simulation", Err: errors.Join(
			demand(p.Level > 0 && p.Level < 1, "the level is %g; give a probability such as 0.995", p.Level),
			demand(p.RiskAversion >= 0 && num.Finite(p.RiskAversion), "the risk aversion is %g; it must be at least 0",
				p.RiskAversion))},
	} {
		if f.Err != nil {
			return &f
		}
	}
	return nil
}

// demand returns an error with the message unless ok.
func demand(ok bool, format string, args ...any) error {
	if ok {
		return nil
	}
	return fmt.Errorf(format, args...)
}

// Retained returns the law of what the insurer keeps of a claim, or of any of a
// company's occurrences. It reports false if there is no one such law, as where a
// treaty has terms per period.
func (m *Model) Retained() (severity.Law, bool) {
	p, err := priced.Of(m).Compound()
	if err != nil {
		return nil, false
	}
	return p.Retained, p.PerClaim()
}

// Ceded is Retained for the reinsurers' part.
func (m *Model) Ceded() (severity.Law, bool) {
	p, err := priced.Of(m).Compound()
	if err != nil {
		return nil, false
	}
	return p.Ceded, p.PerClaim()
}
