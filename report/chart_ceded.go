package report

import (
	"fmt"
	"slices"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/internal/chart"
)

// mostResponses is how many of a program's treaties get their result drawn.
const mostResponses = 4

// cededResult draws how each treaty with variable terms turns out against the loss ratio.
func (v *view) cededResult(e *campaign.Entry) *chart.Chart {
	c := &chart.Chart{
		Title: "Ceded result against the loss ratio", Subtitle: "For one period. What the reinsurer gains, the insurer loses",
	}
	drawn := slices.DeleteFunc(cessionsOf(e), func(one cession) bool { return !drawable(one.Response) })
	if len(drawn) == 0 {
		return nil
	}
	if len(drawn) > mostResponses {
		c.Footer = fmt.Sprintf("; the first %d of %d treaties", mostResponses, len(drawn))
	}
	for _, one := range drawn[:min(len(drawn), mostResponses)] {
		r := one.Response
		p := &chart.Panel{
			Title: fmt.Sprintf("%s; %s %s", capitalised(slip{v, e}.cover(one.Terms), ""), r.BaseName, money(r.Base)),
			X:     chart.Axis{Label: "Losses to the treaty, as a share of the " + r.BaseName, Percent: true, Tight: true},
			Y:     chart.Axis{Label: "Share of the " + r.BaseName, Percent: true, Zero: true},
		}
		p.Add(chart.Layer{Shape: chart.Level, Y: []float64{0}, Style: chart.Style{Color: chart.Grey, Width: 0.8}})
		p.Add(chart.Layer{Label: "Claims paid", X: r.LossRatios, Y: r.Paid, Style: v.theme.Series(1)})
		if slices.Max(r.Commission) > 0 {
			p.Add(chart.Layer{Label: "Commission", X: r.LossRatios, Y: r.Commission, Style: v.theme.Series(2)})
		}
		if slices.Min(r.Premium) < slices.Max(r.Premium) {
			p.Add(chart.Layer{Label: "Premium", X: r.LossRatios, Y: r.Premium, Style: v.theme.Series(3)})
		}
		result := chart.Layer{Label: "Reinsurer's result", X: r.LossRatios, Y: r.Result, Style: v.theme.Series(0)}
		result.Width = 2.8
		p.Add(result)
		c.Panels = append(c.Panels, p)
	}
	return c
}

func drawable(r *campaign.Response) bool {
	if r == nil || len(r.LossRatios) < 2 {
		return false
	}
	return !slices.ContainsFunc([][]float64{r.Paid, r.Premium, r.Commission, r.Result}, func(line []float64) bool {
		return len(line) != len(r.LossRatios)
	})
}
