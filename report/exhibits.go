package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/quantity"
)

// A place is an entry's own values, which have no name, or one of its exhibits.
type place struct {
	name string
	*campaign.Exhibit
}

func returnPeriod(period float64) string { return "1 in " + number(period) }

func places(e *campaign.Entry) []place {
	all := []place{{"", own(e)}}
	for i, l := range e.Lines {
		all = append(all, place{l.Name, &e.Lines[i].Exhibit})
	}
	for _, c := range cessionsOf(e) {
		if c.Exhibit != nil {
			all = append(all, place{c.name(), c.Exhibit})
		}
	}
	for i, l := range e.Losses {
		all = append(all, place{returnPeriod(l.ReturnPeriod), &e.Losses[i].Exhibit})
	}
	return all
}

func (v *view) placeLabel(e *campaign.Entry, p place) string {
	if p.name == "" {
		return v.label(e, "")
	}
	return v.label(e, "") + ", " + text.Printable(p.name)
}

// A cession is a treaty, or a layer of one. Both count from 1, and layer is 0 for a whole treaty.
type cession struct {
	treaty, layer int
	campaign.Treaty
}

func (c cession) name() string {
	if c.layer == 0 {
		return fmt.Sprint("treaty ", c.treaty)
	}
	return fmt.Sprintf("layer %d of treaty %d", c.layer, c.treaty)
}

func cessionsOf(e *campaign.Entry) (all []cession) {
	for i, t := range e.Treaties {
		all = append(all, cession{i + 1, 0, t})
		for k, layer := range t.Layers {
			all = append(all, cession{i + 1, k + 1, layer})
		}
	}
	return all
}

// briefExhibits compares the programs' exhibits, with at most so many return periods,
// and so many treaties and lines. A sweep has none.
func (v *view) briefExhibits(periods, rows int) []grid {
	entries := modelled(v.entries)
	if v.points() > 1 || len(entries) == 0 || len(entries) > mostPrograms {
		return nil
	}
	return filled(v.lossComparison(entries, periods), v.cessionComparison(entries).first(rows),
		v.lineComparison(entries, rows).first(rows))
}

// telling returns the positions of so many return periods: the one nearest the level
// of the risk measures, and then those furthest from the ones already taken.
func telling(e *campaign.Entry, most int) (taken []int) {
	apart := func(i int, period float64) float64 { return math.Abs(math.Log(e.Losses[i].ReturnPeriod / period)) }
	merit := func(i int) float64 {
		if taken == nil {
			return -apart(i, 1/(1-e.Model.Level))
		}
		nearest := math.Inf(1)
		for _, k := range taken {
			nearest = min(nearest, apart(i, e.Losses[k].ReturnPeriod))
		}
		return nearest
	}
	var left []int
	for i := range e.Losses {
		left = append(left, i)
	}
	for len(left) > 0 && len(taken) < most {
		best := slices.MaxFunc(left, func(a, b int) int { return cmp.Compare(merit(a), merit(b)) })
		taken = append(taken, best)
		left = slices.DeleteFunc(left, func(i int) bool { return i == best })
	}
	slices.Sort(taken)
	return taken
}

// lossComparison gives the claims at some return periods, gross and net of each program.
func (v *view) lossComparison(entries []*campaign.Entry, periods int) grid {
	first := entries[0]
	g := grid{Header: []string{"Return period", "Gross"}, Labels: 1}
	ceding := slices.DeleteFunc(slices.Clone(entries),
		func(e *campaign.Entry) bool { return len(e.Treaties) == 0 || len(e.Losses) != len(first.Losses) })
	for _, e := range ceding {
		g.Header = append(g.Header, "Net of "+text.Printable(e.Program))
	}
	for _, kind := range []struct {
		words      string
		gross, net quantity.Name
	}{
		{"all claims", quantity.GrossAggregate, quantity.NetAggregate},
		{"largest loss", quantity.GrossOccurrence, quantity.NetOccurrence},
	} {
		for _, i := range telling(first, periods) {
			row := []string{kind.words + ", " + returnPeriod(first.Losses[i].ReturnPeriod),
				leading(&first.Losses[i].Exhibit, kind.gross).marked()}
			for _, e := range ceding {
				row = append(row, leading(&e.Losses[i].Exhibit, kind.net).marked())
			}
			g.Rows = append(g.Rows, row)
		}
	}
	return g
}

// tailShare returns a line's share of the company's tail.
func tailShare(e *campaign.Entry, line int) figure {
	total := 0.0
	for i := range e.Lines {
		total += leading(&e.Lines[i].Exhibit, quantity.TailContribution).value
	}
	if !(total > 0) {
		return figure{}
	}
	return leading(&e.Lines[line].Exhibit, quantity.TailContribution).times(1 / total)
}

// lineOrder returns the positions of the lines: as written or, if there are more than
// some, by their share of the tail.
func lineOrder(e *campaign.Entry, most int) (lines []int) {
	var shares []float64
	for i := range e.Lines {
		lines = append(lines, i)
		shares = append(shares, leading(&e.Lines[i].Exhibit, quantity.TailContribution).value)
	}
	if len(lines) > most {
		slices.SortStableFunc(lines, func(a, b int) int { return cmp.Compare(shares[b], shares[a]) })
	}
	return lines
}

// lineComparison gives each line's claims, and its share of the tail under each program.
// If there are more than will be shown, those with most of the tail come first.
func (v *view) lineComparison(entries []*campaign.Entry, shown int) grid {
	g := grid{Header: []string{"Line", describe(quantity.GrossClaimsMean).Label}, Labels: 1}
	for _, e := range entries {
		g.Header = append(g.Header, "Share of tail: "+text.Printable(e.Program))
	}
	for _, i := range lineOrder(entries[0], shown) {
		l := entries[0].Lines[i]
		row := []string{text.Printable(l.Name), leading(&l.Exhibit, quantity.GrossClaimsMean).marked()}
		for _, e := range entries {
			if row = append(row, ""); i < len(e.Lines) {
				row[len(row)-1] = percentCell(tailShare(e, i))
			}
		}
		g.Rows = append(g.Rows, row)
	}
	return g
}

// percentCell writes a figure that is a share of an amount.
func percentCell(f figure) string {
	if !f.point() {
		return ""
	}
	s := text.Fixed(100*f.value, 1) + "%"
	if f.source == simulated {
		s += " ± " + text.Fixed(math.Ceil(1000*f.err)/10, 1) + "%"
	}
	if f.doubtful {
		s += doubtfulMark
	}
	return s
}

// cessionComparison gives what each treaty, or each layer of a tower, receives and pays.
func (v *view) cessionComparison(entries []*campaign.Entry) grid {
	g := grid{Header: []string{"Treaty"}, Labels: 1}
	names := []quantity.Name{quantity.PremiumMean, quantity.PaymentsMean, quantity.AttachmentProbability,
		quantity.ExhaustionProbability}
	for _, name := range names {
		g.Header = append(g.Header, describe(name).Label)
	}
	// Programs often share a layer, which then has one row. A program is named only to tell rows apart.
	var programs []string
	covers := map[string]int{}
	for _, e := range entries {
		for _, c := range cessionsOf(e) {
			if c.Exhibit == nil || c.Layers != nil {
				continue
			}
			row := []string{slip{v, e}.cover(c.Terms)}
			for _, name := range names {
				row = append(row, leading(c.Exhibit, name).marked())
			}
			if e.Model.LossModel && c.Pricing == "" { // it has no premium
				row[1] = ""
			}
			if !slices.ContainsFunc(g.Rows, func(other []string) bool { return slices.Equal(row, other) }) {
				g.Rows = append(g.Rows, row)
				programs = append(programs, text.Printable(e.Program)+", "+c.name())
				covers[row[0]]++
			}
		}
	}
	for i, row := range g.Rows {
		if covers[row[0]] > 1 {
			row[0] += " (" + programs[i] + ")"
		}
	}
	return g
}

// fullExhibits gives every quantity of an entry's exhibits.
func (v *view) fullExhibits(e *campaign.Entry) []grid {
	var losses, lines, cessions []place
	for i, l := range e.Losses {
		losses = append(losses, place{returnPeriod(l.ReturnPeriod), &e.Losses[i].Exhibit})
	}
	for i, l := range e.Lines {
		lines = append(lines, place{text.Printable(l.Name), &e.Lines[i].Exhibit})
	}
	for _, c := range cessionsOf(e) {
		if c.Exhibit != nil {
			cessions = append(cessions, place{slip{v, e}.cover(c.Terms), c.Exhibit})
		}
	}
	of, ofLosses, ofLines := v.label(e, "")+": ", quantity.OfReturnPeriod(), quantity.OfLine()
	if len(e.Treaties) == 0 {
		ofLosses, ofLines = slices.DeleteFunc(ofLosses, sameAsGross), slices.DeleteFunc(ofLines, sameAsGross)
	}
	return filled(
		exhibitGrid(of+"claims at each return period", "Return period", ofLosses, losses),
		exhibitGrid(of+"each line", "Line", ofLines, lines),
		exhibitGrid(of+"each treaty and layer", "Treaty", quantity.OfTreaty(), cessions),
		correlationGrid(of+"correlations of the lines' gross claims", e),
	)
}

// sameAsGross reports whether a quantity repeats another where there are no treaties.
func sameAsGross(q quantity.Info) bool {
	return slices.Contains([]quantity.Name{quantity.NetAggregate, quantity.NetOccurrence, quantity.NetClaimsMean,
		quantity.NetClaimsSD}, q.Name)
}

func exhibitGrid(caption, corner string, quantities []quantity.Info, places []place) grid {
	g := grid{Caption: caption, Header: []string{corner}, Labels: 1}
	for _, q := range quantities {
		g.Header = append(g.Header, q.Label)
	}
	for _, p := range places {
		row := []string{p.name}
		for _, q := range quantities {
			row = append(row, leading(p.Exhibit, q.Name).marked())
		}
		g.Rows = append(g.Rows, row)
	}
	return g
}

func correlationGrid(caption string, e *campaign.Entry) grid {
	g := grid{Caption: caption, Header: []string{"Line"}, Labels: 1}
	for i, l := range e.Lines {
		g.Header = append(g.Header, text.Printable(l.Name))
		if len(e.Lines) < 2 || i >= len(e.Correlations) || len(e.Correlations[i]) != len(e.Lines) {
			continue
		}
		row := []string{text.Printable(l.Name)}
		for _, c := range e.Correlations[i] {
			if row = append(row, noFigure); c != nil {
				row[len(row)-1] = text.Fixed(*c, 2)
			}
		}
		g.Rows = append(g.Rows, row)
	}
	return g
}
