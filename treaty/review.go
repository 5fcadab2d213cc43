package treaty

import (
	"fmt"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/process/severity"
)

// review returns the warnings on the program as a whole.
func (b *builder) review() (warnings []Warning) {
	for _, s := range b.Sources {
		if s.Profile == nil || s.Severity(0).Survival(1+1e-12) <= 1e-6 {
			continue
		}
		law, whose := s.Severity(0), ""
		if s.Name != "" {
			whose = fmt.Sprintf(" of the line %q", s.Name)
		}
		warnings = append(warnings, Warning{"profile", fmt.Sprintf(
			"with a profile the severity%s is a damage ratio, which multiplies the sum insured in every program; "+
				"%.3g%% of these ratios pass 1, and their median is %.4g. "+
				"If the severity is in money, give one of ratios instead", whose,
			100*law.Survival(1+1e-12), severity.Quantile(law, 0.5))})
	}
	if b.LossModel {
		return warnings
	}
	for line, terms := range b.plan.premiums() {
		if terms.Expenses > 0 && b.Lines[line].Total(0, b.Horizon) < 0 {
			warnings = append(warnings, Warning{"expenses",
				"a gross premium is negative, so its expenses, being a share of it, make the outflow smaller"})
		}
	}
	if drift, err := b.Drift(); err == nil && drift.Value <= 0 && b.Claims() > 0 {
		text := fmt.Sprintf("the net drift is %.4g, not positive: the net premium does not exceed the claims kept", drift.Value)
		if !num.Finite(drift.Value) {
			text = "the claims kept have an infinite mean, so no premium gives a positive drift"
		}
		warnings = append(warnings, Warning{"net_drift", text})
	}
	for i := range b.Covers {
		if text := b.risklessProfit(&b.Covers[i]); text != "" {
			return append(warnings, Warning{"riskless_profit", text})
		}
	}
	return warnings
}

// risklessProfit says so if, on a cover's own terms, all the claims of its lines would cost less than they bring in.
func (b *builder) risklessProfit(c *priced.Cover) string {
	cost, err := c.Receipts(b.Horizon)
	if err != nil || c.Outlook.Unknown != "" || c.Settles() { // what settles hands risk back
		return ""
	}
	covered := make([]bool, len(b.Lines))
	for class, k := range b.Classes {
		covered[k.Line] = covered[k.Line] || c.Sees(class)
	}
	var claims, income float64
	for line, terms := range b.plan.premiums() {
		if covered[line] {
			claims += b.expectedGross(line)
			income += (1 - terms.Expenses) * b.Lines[line].Total(0, b.Horizon)
		}
	}
	paid := c.Outlook.Mean.Value
	if !(income > 0 && paid > 1e-6*claims && cost.Value/paid*claims < income*(1-1e-6)) {
		return ""
	}
	return fmt.Sprintf("%s costs %.4g per unit of expected claims and the insurer takes in %.4g: on those terms, "+
		"ceding everything would be a riskless profit",
		c.Name, cost.Value/paid, income/claims)
}

// expectedGross returns the mean of a line's claims by the horizon.
func (b *builder) expectedGross(line int) float64 {
	mean, _ := b.Mean(priced.GrossPart(line), 0, b.Horizon) // a gross mean is always known
	return mean
}
