package treaty

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
)

// A builder compiles a plan, one treaty after another.
type builder struct {
	*priced.Program
	plan Plan
	// treaty is the index of the one in hand, or -1 before the first. layer is the number, from 1, of a tower's layer.
	treaty, layer int
	warnings      []Warning
	// periodic is set once an earlier treaty has a period. What it leaves of a
	// claim then depends on the claims before, and has no law of its own.
	periodic bool
	// totalled is set once an earlier treaty applies to a period's total.
	totalled bool
}

// build prices the plan over a horizon. The plan's own is the default period.
func build(plan Plan, horizon float64) (*builder, error) {
	sums, _ := plan.Book.Classes()
	b := &builder{plan: plan, treaty: -1, Program: &priced.Program{
		Book: plan.Book, Surplus: plan.Surplus, Dividends: plan.Dividends, Horizon: horizon,
		Injections: plan.Injections, Penalty: plan.Penalty,
		Level: plan.Level, RiskAversion: plan.RiskAversion, ReinsurerInitial: plan.ReinsurerInitial,
		Ceding: priced.Flow{Arrivals: plan.Book.Arrivals},
		Keep:   slices.Repeat([]severity.Map{severity.Share(1)}, len(sums)),
		Cede:   slices.Repeat([]severity.Map{severity.Share(0)}, len(sums)),
	}}
	b.Over = func(horizon float64) (*priced.Program, error) {
		if err := plan.Book.Validate(horizon); err != nil {
			return nil, err
		}
		longer, err := build(plan, horizon)
		if err != nil {
			return nil, err
		}
		return longer.Program, nil
	}
	var err error
	if b.Gross, err = b.flow(plan.Premium, plan.Book.Claim()); err != nil {
		return nil, &Fault{Part: "premium", Err: fmt.Errorf("gross premium: %w", err)}
	}
	for i, contract := range plan.Treaties {
		b.treaty = i
		if err := b.add(contract); err != nil {
			return nil, &Fault{Part: "treaties", Treaty: i, Err: fmt.Errorf("treaty %d: %w", i+1, err)}
		}
	}
	b.Net = priced.Flow{Arrivals: plan.Book.Arrivals}.Plus(1-plan.Expenses, b.Gross).Plus(-1, b.Ceding)
	b.Retained = b.Book.Part(func(class int) severity.Map { return b.Keep[class] })
	b.Ceded = b.Book.Part(func(class int) severity.Map { return b.Cede[class] })
	return b, nil
}

func (b *builder) add(contract Contract) error {
	first := len(b.Covers)
	switch {
	case contract == nil:
		return errors.New("it is nil")
	case first > 0 && b.Covers[first-1].Largest > 0:
		return errors.New("a treaty after largest_claims is not supported, since what that leaves of a claim is known only when its period ends; put largest_claims last")
	}
	if err := contract.cede(b); err != nil {
		return err
	}
	added := b.Covers[first:]
	for _, c := range added {
		b.Ceding = b.Ceding.Plus(1, c.Premium)
		b.periodic = b.periodic || c.Period > 0
	}
	if b.periodic {
		return nil
	}
	for class, keep := range b.Keep {
		for _, c := range added {
			part := keep.Then(c.Take[class])
			b.Keep[class], b.Cede[class] = b.Keep[class].Plus(-1, part), b.Cede[class].Plus(1, part)
		}
	}
	b.Leading = len(b.Covers)
	return nil
}

// same returns one map for every class.
func (b *builder) same(m severity.Map) []severity.Map {
	return slices.Repeat([]severity.Map{m}, len(b.Keep))
}

// taken returns the law of what a cover takes of the claim left to it.
func (b *builder) taken(take []severity.Map) severity.Law {
	return b.Book.Part(func(class int) severity.Map { return b.Keep[class].Then(take[class]) })
}

// afterPeriodic is why a cover behind one with a period has no formulas.
const afterPeriodic = "follows a treaty with terms per period, so what reaches it depends on the order of the claims"

// name is what messages call the cover in hand.
func (b *builder) name() string {
	if b.layer > 0 {
		return fmt.Sprintf("layer %d of treaty %d", b.layer, b.treaty+1)
	}
	return fmt.Sprintf("treaty %d", b.treaty+1)
}

// unpredictable says why the treaty in hand has no expected payments.
func (b *builder) unpredictable() string {
	return fmt.Sprintf("the expected payments of treaty %d have no formula, because it %s", b.treaty+1, afterPeriodic)
}

// perClaim adds a cover that pays a part of each claim.
func (b *builder) perClaim(take []severity.Map, premium Principle) (err error) {
	if b.totalled {
		return errors.New("per-claim treaties come before per-period ones; move it above the stop_loss")
	}
	c := priced.Cover{Treaty: b.treaty, Name: b.name(), Take: take}
	if b.periodic {
		c.Outlook.Unknown = b.unpredictable()
		c.Premium, err = b.quoted(premium)
	} else {
		law := b.taken(take)
		c.Outlook.Mean.Value = b.Total(law).Cumulants(1)[0]
		c.Premium, err = b.flow(premium, law)
	}
	b.Covers = append(b.Covers, c)
	return err
}

// quoted returns the premium of a cover that no principle can price.
func (b *builder) quoted(premium Principle) (priced.Flow, error) {
	if _, ok := premium.(Rate); !ok {
		return priced.Flow{}, errors.New("no principle can price it, because it " + afterPeriodic + "; give its premium as a rate, or move it up")
	}
	return b.flow(premium, nil)
}

// period checks a contract's period and fills in its default.
func (b *builder) period(period float64) (float64, error) {
	period = cmp.Or(period, b.plan.Horizon)
	if !(period > 0 && num.Finite(period)) || b.Horizon/period > process.MostBreaks {
		return 0, fmt.Errorf("a period of %g is not possible; it must be above 0, with at most %g in the horizon", period, process.MostBreaks)
	}
	end := float64(priced.Periods(period, b.Horizon)) * period
	if end > b.Horizon*(1+1e-9) {
		b.warn("period", "its last period ends at %g, after the horizon: it is priced whole, and what is due later is not received", end)
	}
	return period, b.Book.Validate(end)
}

// warn adds a warning on the treaty in hand.
func (b *builder) warn(topic, format string, args ...any) {
	if b.layer > 0 {
		topic = fmt.Sprintf("layers.%d.%s", b.layer-1, topic)
	}
	b.warnings = append(b.warnings, Warning{fmt.Sprintf("treaties.%d.%s", b.treaty, topic), b.name() + ": " + fmt.Sprintf(format, args...)})
}

// review returns the warnings on the program as a whole.
func (b *builder) review() (warnings []Warning) {
	if law := b.Book.Severity; b.Book.Profile != nil && law.Survival(1+1e-12) > 1e-6 {
		warnings = append(warnings, Warning{"profile", fmt.Sprintf(
			"with a profile the severity is a damage ratio, which multiplies the sum insured in every program; %.3g%% of these ratios pass 1, "+
				"and their median is %.4g. If the severity is in money, give one of ratios instead", 100*law.Survival(1+1e-12), severity.Quantile(law, 0.5))})
	}
	if b.plan.Expenses > 0 && b.Gross.Total(0, b.Horizon) < 0 {
		warnings = append(warnings, Warning{"expenses", "the gross premium is negative, so expenses, being a share of it, make the outflow smaller"})
	}
	if drift, err := b.Drift(); err == nil && drift.Value <= 0 && b.Claims() > 0 {
		text := fmt.Sprintf("the net drift is %.4g, not positive: the net premium does not exceed the claims kept", drift.Value)
		if !num.Finite(drift.Value) {
			text = "the claims kept have an infinite mean, so no premium gives a positive drift"
		}
		warnings = append(warnings, Warning{"net_drift", text})
	}
	// On each cover's own terms, what would all the claims cost?
	claims := b.Total(b.Book.Claim()).Cumulants(1)[0]
	income := (1 - b.plan.Expenses) * b.Gross.Total(0, b.Horizon)
	for _, c := range b.Covers {
		paid, cost := c.Outlook.Mean.Value, c.Premium.Total(0, b.Horizon)+c.Outlook.Reinstatement.Value
		if paid > 1e-6*claims && cost/paid*claims < income*(1-1e-6) {
			return append(warnings, Warning{"riskless_profit", fmt.Sprintf(
				"%s costs %.4g per unit of expected claims and the insurer takes in %.4g: on those terms, ceding everything would be a riskless profit",
				c.Name, cost/paid, income/claims)})
		}
	}
	return warnings
}
