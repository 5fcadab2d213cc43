package fast

import (
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/sim/internal/claims"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
	"github.com/ruinsim/ruinsim/sim/internal/path"
)

// companyRules are those that lineTotals knows. A cover that reads the time of a claim gets no small ones.
var companyRules = append([]path.Rule{path.ClaimTimes}, cellRules...)

// companyRunner is a Runner's state for claims of the Kind BySource.
type companyRunner struct {
	splits map[splitKey]*split
	walks  map[*Plan]*companyWalk
}

// A companyWalk takes one program along one worker's paths.
type companyWalk struct {
	plan   *companyPlan
	source *claims.Company
	level  kernel.Level
	splits []*split
	// kept has what is kept of each cell's small claims, if every Aggregate cover pays nothing. grown is that with interest.
	kept, grown []float64
	// pooled has each line's small claims that the covers with no period have yet to be given.
	pooled []float64
	// shares has what is kept of each line's small claims in the cell in hand.
	shares []float64
	// outgos has the time of each of the cell's single occurrences, with its outgo as the amount.
	large, outgos []claims.Occurrence
	// Once the cell is looked at in parts, firsts has each line's claims in them, and spent their outgo.
	firsts [][claims.CellParts + 1]int32
	spent  [claims.CellParts]float64
	due    []claims.Occurrence
	// sums is scratch, and begins with 0.
	sums []float64
}

func (r *Runner) companyWalk(p *Plan) *companyWalk {
	if walk := r.company.walks[p]; walk != nil {
		return walk
	}
	if r.company.walks == nil {
		r.company = companyRunner{splits: map[splitKey]*split{}, walks: map[*Plan]*companyWalk{}}
	}
	source, _ := r.Source.(*claims.Company)
	rows, lines := (len(source.Cells())+3)&^3, len(source.Bulk)
	walk := &companyWalk{
		plan: p.company, source: source, level: r.engine.Level,
		kept: make([]float64, rows), pooled: make([]float64, lines), shares: make([]float64, lines),
		firsts: make([][claims.CellParts + 1]int32, lines),
	}
	if walk.grown = walk.kept; p.Program.Interest != 0 {
		walk.grown = make([]float64, rows)
	}
	for i, terms := range p.company.lines {
		key := splitKey{source.Bulk[i], terms.below, p.Program.Interest}
		if r.company.splits[key] == nil {
			r.company.splits[key] = newSplit(key)
		}
		walk.splits = append(walk.splits, r.company.splits[key])
	}
	r.company.walks[p] = walk
	return walk
}

// lineTotals passes events and large claims through the ledger one by one, and each line's
// small claims as a total for each cell. Their times are drawn only for interest, and in
// a cell where their order could matter.
func (r *Runner) lineTotals(p *Plan, w *path.Walker) {
	walk := r.companyWalk(p)
	singles := walk.begin(w)
	if w.Random() {
		w.Motion = walk.source.Motion()
	}
	cells := walk.source.Cells()
	for c := 0; c < len(cells); c++ {
		if walk.plan.simple {
			if c = walk.passQuietCells(w, c, singles); c == len(cells) {
				break
			}
		}
		cell, own := &cells[c], 0
		if w.Random() {
			w.Motion.Enter(c, cell.End-cell.Start, w.Program.Interest)
		}
		for own < len(singles) && singles[own].Time <= cell.End {
			own++
		}
		if walk.poolable(w, c, singles[:own]) {
			walk.pool(w, c, singles[:own])
		} else {
			walk.oneByOne(w, c)
		}
		singles = singles[own:]
		if w.Finish(cell); w.Decided() {
			return
		}
	}
	walk.end(w)
}

// passQuietCells takes a simple program through the cells, from one on, that have nothing but small claims
// and no need of their order. It returns the first other.
func (k *companyWalk) passQuietCells(w *path.Walker, c int, singles []claims.Occurrence) int {
	cells, x, watch, until := k.source.Cells(), w.X, w.Watch(), w.Ledger.Next*(1-1e-11)
	if len(singles) > 0 {
		until = min(until, singles[0].Time)
	}
	incomes, kept, dates := k.plan.cells[:len(cells)], k.kept[:len(cells)], w.Dates
	for ; c < len(cells) && cells[c].End < until; c++ {
		if x+incomes[c].dip-kept[c] < watch {
			break
		}
		x = x + incomes[c].gain - kept[c]
		if w.Time = cells[c].End; cells[c].Date >= 0 {
			dates[cells[c].Date] = x
		}
	}
	w.X = x
	return c
}

// begin splits the path's claims, and returns the occurrences that are taken singly.
func (k *companyWalk) begin(w *path.Walker) []claims.Occurrence {
	clear(k.kept)
	clear(k.grown)
	k.large = k.large[:0]
	for i, s := range k.splits {
		s.update(k.source, k.level)
		k.large = append(k.large, s.large...)
		terms := &k.plan.lines[i]
		k.shares[i], k.pooled[i] = terms.keep, 0
		kernel.AddScaled(k.level, k.kept, terms.keep, s.totals)
		if w.Program.Interest != 0 {
			kernel.AddScaled(k.level, k.grown, terms.keep, s.grown)
		}
		if terms.always != nil {
			sum := 0.0
			for _, total := range s.totals {
				sum += total
			}
			k.pooled[i] = sum
		}
	}
	return k.source.WithSingles(k.large)
}

// end gives the covers with no period their share of the small claims.
func (k *companyWalk) end(w *path.Walker) {
	for i, s := range k.splits {
		terms := &k.plan.lines[i]
		for _, take := range terms.always {
			w.Ledger.Pool(take.cover, s.bulk.Line, take.share*max(k.pooled[i], 0))
		}
		if terms.periodic == nil {
			w.LargestNet = max(w.LargestNet, terms.keep*s.largestSmall)
		}
	}
}

// poolable reports whether every cover treats all of a cell's small claims alike: no period
// ends within it, and no aggregate term begins or ceases to bite.
func (k *companyWalk) poolable(w *path.Walker, c int, singles []claims.Occurrence) bool {
	if w.Ledger.Next < k.source.Cells()[c].End*(1-1e-12) {
		return false
	}
	if k.plan.aggregates == nil {
		return true
	}
	most := 0.0
	for i := range singles {
		most += singles[i].Gross
	}
	for _, line := range k.plan.periodic {
		most += k.splits[line].totals[c]
	}
	for _, cover := range k.plan.aggregates {
		if !w.Ledger.Even(cover, most) {
			return false
		}
	}
	return true
}

func (k *companyWalk) oneByOne(w *path.Walker, c int) {
	occurrences := k.source.Occurrences(c)
	for i := range occurrences {
		w.Occur(&occurrences[i])
	}
	for i, s := range k.splits {
		k.pooled[i] -= s.totals[c]
	}
}

// pool takes the ledger through a cell, and then the surplus: in one step if nothing can happen to it on the way.
func (k *companyWalk) pool(w *path.Walker, c int, singles []claims.Occurrence) {
	cell, interest := &k.source.Cells()[c], w.Program.Interest
	spent, grown := k.kept[c], k.grown[c]
	for _, line := range k.plan.periodic {
		relief := k.poolPeriodic(w, line, c)
		spent -= relief * k.splits[line].totals[c]
		grown -= relief * k.splits[line].grown[c]
	}
	k.outgos = k.outgos[:0]
	for i := range singles {
		o := &singles[i]
		outgo := w.Pass(o)
		k.outgos = append(k.outgos, claims.Occurrence{Time: o.Time, Gross: outgo})
		spent += outgo
		grown += outgo
		if interest != 0 {
			grown += outgo * interest * num.Accrual(interest, cell.End-o.Time)
		}
	}
	income := &k.plan.cells[c]
	lo, hi, dividends := w.Clearance(cell)
	// room is what may be spent at once, and most bounds the surplus from above.
	room, most := w.X+income.dip-lo, w.X+income.rise
	if interest != 0 {
		room = min(w.X, income.growth*w.X) + income.dip - lo
		most = max(w.X, income.growth*w.X) + income.rise
		spent *= max(income.growth, 1)
	}
	switch steady := most < hi && dividends == 0 && !w.Random(); {
	case w.Program.Priced.LossModel || steady && (spent <= room || k.clearByParts(c, room)):
		w.Time, w.X = cell.End, income.growth*w.X+income.gain-grown
	case steady && interest == 0 && w.Program.Priced.Surplus.Grace == nil && !w.Program.Priced.Injections.Active && !w.Paying:
		k.payByParts(w, c)
	default:
		k.payAll(w, c)
	}
}

// poolPeriodic gives the covers with a period their share of a line's small claims in a cell.
// It returns the share that the Aggregate ones paid.
func (k *companyWalk) poolPeriodic(w *path.Walker, line, c int) (relief float64) {
	s, terms := k.splits[line], &k.plan.lines[line]
	total := s.totals[c]
	if total == 0 {
		return 0
	}
	for _, take := range terms.periodic {
		if paid, _ := w.Ledger.Pool(take.cover, s.bulk.Line, take.share*total); w.Program.Priced.Covers[take.cover].Aggregate {
			relief += paid / total
		}
	}
	share := max(terms.keep-relief, 0)
	if k.shares[line] = share; share*s.largestSmall > w.LargestNet {
		first, next := s.bulk.Span(c)
		w.LargestNet = max(w.LargestNet, share*kernel.Largest(k.level, s.bulk.Amounts[first:next], s.below))
	}
	return relief
}
