package report

import (
	"cmp"
	"fmt"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/internal/text"
)

// mostFaults is how many failed cross-checks are listed.
const mostFaults = 20

// addFaults lists an entry's cross-checks that failed.
func (v *view) addFaults(e *campaign.Entry) {
	add := func(who, fault string) {
		if len(v.faults) < mostFaults {
			v.faults = append(v.faults, who+": "+fault)
		}
	}
	for _, p := range places(e) {
		for _, c := range p.Checks {
			if c.Verdict == campaign.Disagrees {
				add(v.placeLabel(e, p), fmt.Sprintf("%s is %s by formula, against %s simulated (z = %.1f)",
					c.Quantity, solvedFigure(p.Exhibit, c.Quantity), simulatedFigure(p.Exhibit, cmp.Or(c.Against, c.Quantity)), c.Z))
			}
		}
	}
	if o := e.Optimum; o != nil && o.Confirmation != nil && o.Confirmation.Verdict == campaign.Disagrees {
		add(v.label(e, ""), e.Notes[campaign.OptimumTopic])
	}
}

// verdict says whether the cross-checks agree.
func (v *view) verdict() string {
	agree, disagree := v.Verdicts()
	switch {
	case v.Run.Paths == 0 && v.formulas != nil:
		return "Nothing was simulated: your formulas are held against ruinsim's own."
	case v.Run.Paths == 0:
		return "Nothing was simulated, so nothing is cross-checked."
	case agree+disagree == 0:
		return "No simulated figure could be cross-checked against a formula."
	case disagree == 0 && v.formulas != nil:
		return fmt.Sprintf("ruinsim's own formulas agree in %s (one would fail beyond %.2f standard errors).",
			text.Count(agree, "cross-check"), v.Run.Threshold)
	case disagree == 0:
		return fmt.Sprintf("Formulas and simulation agree in %s (one would fail beyond %.2f standard errors).",
			text.Count(agree, "cross-check"), v.Run.Threshold)
	}
	return fmt.Sprintf("DISAGREEMENT: %d of %d cross-checks failed. Do not rely on these figures.", disagree, agree+disagree)
}
