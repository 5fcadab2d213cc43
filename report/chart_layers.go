package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/internal/chart"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/scenarios"
)

// mostTreaties is how many of a program's treaties are drawn.
const mostTreaties = 8

// layersChart draws what each treaty takes of a loss. One plain treaty needs no picture.
func (v *view) layersChart(e *campaign.Entry) *chart.Chart {
	if len(e.Treaties) == 0 || len(cessionsOf(e)) == 1 && e.Treaties[0].Exhibit == nil {
		return nil
	}
	c := &chart.Chart{Title: "The layers of the program"}
	if len(e.Treaties) > 1 {
		c.Subtitle = "Each treaty applies to what those before it leave"
	}
	if len(e.Treaties) > mostTreaties {
		c.Footer = fmt.Sprintf("; the first %d of %d treaties", mostTreaties, len(e.Treaties))
	}
	for i, t := range e.Treaties[:min(len(e.Treaties), mostTreaties)] {
		p := slip{v, e}.picture(t)
		p.Title = strings.TrimSpace(capitalised(strings.ReplaceAll(t.Type, "_", " "), "") + " " + scope(t.Terms))
		if len(e.Treaties) > 1 {
			p.Title = fmt.Sprintf("%d. %s", i+1, p.Title)
		}
		c.Panels = append(c.Panels, p)
	}
	return c
}

func valueOr(n *scenarios.Number, fallback float64) float64 {
	if n == nil {
		return fallback
	}
	return float64(*n)
}

// picture draws a treaty: across is the share that it takes, and up the part of the loss.
func (s slip) picture(t campaign.Treaty) *chart.Panel {
	p := &chart.Panel{X: chart.Axis{Label: "Share", Percent: true, Tight: true}, Y: s.lossAxis(t.Terms)}
	parts := t.Layers
	if parts == nil {
		parts = []campaign.Treaty{t}
	}
	var boxes []chart.Box
	var edges []float64
	for _, part := range parts {
		box := extentOf(part.Terms)
		box.Text = s.caption(part)
		boxes = append(boxes, box)
		edges = append(edges, box.Bottom, box.Top)
	}
	edges = slices.DeleteFunc(edges, func(x float64) bool { return x == 0 || math.IsInf(x, 1) })
	top, unlimited := 1.0, slices.ContainsFunc(boxes, func(b chart.Box) bool { return math.IsInf(b.Top, 1) })
	switch {
	case len(edges) == 0:
		p.Y.Bare = true
	case slices.Max(edges) > 25*slices.Min(edges) && len(boxes) > 1: // or the low layers would be lines
		p.Y.Log = true
		p.Y.Min = new(slices.Min(edges) / 2)
		top = 1.3 * slices.Max(edges)
	default:
		top = 1.1 * slices.Max(edges)
	}
	if unlimited {
		top *= 2
	}
	ceded := chart.Layer{Shape: chart.Boxes, Label: "Ceded", Style: chart.Style{Color: s.v.theme.Tint(1, 3), Width: 0.8}}
	for _, box := range sideBySideBoxes(boxes) {
		box.Top = min(box.Top, top)
		ceded.Boxes = append(ceded.Boxes, box)
	}
	kept := chart.Layer{Shape: chart.Boxes, Label: "Kept", Boxes: []chart.Box{{Right: 1, Top: top}},
		Style: chart.Style{Color: chart.Pale}}
	p.Add(kept, ceded)
	return p
}

// sideBySideBoxes moves apart the layers that share a part of the claim. Those that
// share it in time, by their aggregate terms, are narrowed to fit.
func sideBySideBoxes(boxes []chart.Box) []chart.Box {
	widest := 1.0
	for i := range boxes {
		width := boxes[i].Right
		for _, before := range boxes[:i] {
			if before.Bottom < boxes[i].Top && boxes[i].Bottom < before.Top {
				boxes[i].Left = max(boxes[i].Left, before.Right)
			}
		}
		boxes[i].Right = boxes[i].Left + width
		widest = max(widest, boxes[i].Right)
	}
	for i := range boxes {
		boxes[i].Left /= widest
		boxes[i].Right /= widest
	}
	return boxes
}

// extentOf returns the part of a loss that a treaty or a layer takes. Its top may be infinite.
func extentOf(t scenarios.Terms) chart.Box {
	box := chart.Box{Right: valueOr(t.Share, 1), Top: math.Inf(1)}
	switch t.Type {
	case "quota_share":
		box.Right = 1 - valueOr(t.Retained, 0)
	case "surplus_share":
		box.Bottom = valueOr(t.Line, 0)
		box.Top = box.Bottom * (1 + valueOr(t.Lines, 0))
	default:
		box.Bottom = valueOr(cmp.Or(t.Retention, t.LossRatio), 0)
		if !mixedBases(t) {
			box.Top = box.Bottom + valueOr(cmp.Or(t.Limit, t.LimitRatio), math.Inf(1))
		}
	}
	return box
}

// mixedBases reports whether one of a stop loss's retention and limit is an amount
// and the other a share of the premium, so that no one axis has both.
func mixedBases(t scenarios.Terms) bool {
	return t.LossRatio != nil && t.Limit != nil || t.Retention != nil && t.LimitRatio != nil
}

func (s slip) lossAxis(t scenarios.Terms) chart.Axis {
	label := "Each claim"
	switch {
	case t.LossRatio != nil:
		return chart.Axis{Label: "Loss ratio of the period", Percent: true, Tight: true}
	case t.Type == "quota_share":
		return chart.Axis{Label: label, Tight: true}
	case t.Type == "largest_claims":
		return chart.Axis{Label: "Each of those claims", Tight: true}
	case t.Type == "stop_loss":
		label = "Total of the period"
	case t.Per == "event":
		label = "Each event"
	case t.Type == "surplus_share":
		label = "Sum insured"
	}
	return chart.Axis{Label: s.v.titled(label, quantity.Money), Tight: true}
}

// caption says what a layer is, and as much about it as its box has room for.
func (s slip) caption(t campaign.Treaty) string {
	lines := []string{s.cover(t.Terms), s.worth(t, false)}
	if t.Exhibit != nil && t.Type != "quota_share" {
		if f := leading(t.Exhibit, quantity.AttachmentProbability); f.known() {
			lines = append(lines, "attaches with probability "+f.rounded())
		}
	}
	if t.Reinstatements != nil {
		lines = append(lines, s.reinstatements(t.Terms))
	}
	return strings.Join(slices.DeleteFunc(lines, func(line string) bool { return line == "" }), "\n")
}
