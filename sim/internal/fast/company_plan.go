package fast

import (
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/sim/internal/claims"
	"github.com/ruinsim/ruinsim/sim/internal/path"
)

// A companyPlan is what lineTotals works out about a program before the first path.
type companyPlan struct {
	// lines go with the source's Bulk.
	lines []smallTerms
	cells []cellIncome
	// periodic lists the lines of which a cover with a period takes a part, and aggregates the Aggregate ones among those covers.
	periodic, aggregates []int
	// simple is set if there are no such lines, and only premiums move the surplus between claims.
	simple bool
}

// smallTerms say what becomes of a line's small claims: those of which every cover takes a fixed share.
type smallTerms struct {
	// below is the largest small claim.
	below float64
	// keep is the share that is left if every Aggregate cover pays nothing.
	keep float64
	// The shares taken by the covers with no period, and by those with one.
	always, periodic []coverShare
}

type coverShare struct {
	cover int
	share float64
}

// A cellIncome is what a cell does to a surplus x, without claims and dividends. It
// ends at growth x + gain, and on the way its income has come to between dip and rise.
type cellIncome struct {
	growth, gain, dip, rise float64
	// before is no more than what the income before each of the cell's parts is worth at any time after.
	before [claims.CellParts]float64
}

func newCompanyPlan(program *path.Program, model *claims.Model) *companyPlan {
	p := &companyPlan{cells: cellIncomes(program, model.Grid.Cells)}
	for i, line := range model.BulkLines() {
		terms := newSmallTerms(program.Priced, line.FirstClass)
		for class := 1; class < line.Classes; class++ {
			terms = terms.commonWith(newSmallTerms(program.Priced, line.FirstClass+class))
		}
		p.lines = append(p.lines, terms)
		if len(terms.periodic) > 0 {
			p.periodic = append(p.periodic, i)
		}
		for _, take := range terms.periodic {
			if program.Priced.Covers[take.cover].Aggregate && !slices.Contains(p.aggregates, take.cover) {
				p.aggregates = append(p.aggregates, take.cover)
			}
		}
	}
	p.simple = p.periodic == nil && !slices.ContainsFunc(program.Rules, func(rule path.Rule) bool {
		return rule != path.Periods && rule != path.ClaimTimes && rule != path.Penalty
	})
	return p
}

func newSmallTerms(p *priced.Program, class int) smallTerms {
	bulk := p.Bulk(class)
	t := smallTerms{below: bulk.Below}
	share := func(m severity.Map) float64 {
		if len(m) > 1 {
			t.below = min(t.below, m[1].From)
		}
		return m[0].Slope
	}
	t.keep = share(bulk.Keep)
	for i, take := range bulk.Takes {
		if take == nil {
			continue
		}
		switch own, cover := (coverShare{i, share(take)}), &p.Covers[i]; {
		case own.share == 0:
		case len(cover.Reinstatements) > 0: // their price changes from one claim to the next
			return smallTerms{}
		case cover.Period == 0:
			t.always = append(t.always, own)
		default:
			t.periodic = append(t.periodic, own)
		}
	}
	return t
}

// commonWith returns the terms that hold for two classes. Where their shares differ, no claim above 0 is small.
func (t smallTerms) commonWith(other smallTerms) smallTerms {
	if t.keep != other.keep || !slices.Equal(t.always, other.always) || !slices.Equal(t.periodic, other.periodic) {
		return smallTerms{}
	}
	t.below = min(t.below, other.below)
	return t
}

func cellIncomes(p *path.Program, cells []claims.Cell) []cellIncome {
	incomes, first := make([]cellIncome, len(cells)), 0
	income := func(t float64) float64 { return p.Priced.Net.At(t) + p.Interest*p.Priced.Surplus.Initial }
	stepwise := p.Priced.Net.Stepwise()
	for c := range cells {
		cell, own := &cells[c], &incomes[c]
		first = p.SegmentOf(cell, first)
		part := 1
		for i := first; i < len(p.Segments) && p.Segments[i].Start < cell.End; i++ {
			s := &p.Segments[i]
			from, to := max(s.Start, cell.Start), min(s.End, cell.End)
			for ; part < claims.CellParts && cell.PartEnd(part-1) <= to; part++ {
				own.before[part] = s.Move(own.gain, from, cell.PartEnd(part-1), 0)
			}
			own.gain = s.Move(own.gain, from, to, 0)
			if stepwise {
				own.dip += min(s.Income, 0) * (to - from)
				own.rise += max(s.Income, 0) * (to - from)
				continue
			}
			const loose, margin = 1e-4, 1.01
			own.dip += margin * num.IntegrateTo(func(t float64) float64 { return min(income(t), 0) }, loose, 0, from, to)
			own.rise += margin * num.IntegrateTo(func(t float64) float64 { return max(income(t), 0) }, loose, 0, from, to)
		}
		own.growth = math.Exp(p.Interest * (cell.End - cell.Start))
		own.dip *= max(own.growth, 1)
		own.rise *= max(own.growth, 1)
		for part, gain := range own.before {
			own.before[part] = min(gain, gain*own.growth)
		}
	}
	return incomes
}
