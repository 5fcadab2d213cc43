package fast

import (
	"slices"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/parallel"
	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/sim/internal/claims"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
	"github.com/ruinsim/ruinsim/sim/internal/path"
)

// A Batch has the plans of programs on the same claims. All workers read it, and it does not change.
type Batch struct {
	Model *claims.Model
	Plans []*Plan
	// limits are the points at which any program caps a claim. The sum of the
	// claims so capped is computed once a path, whichever programs need it. The first
	// is infinite, and one claim in 64 exceeds rare.
	limits []float64
	rare   float64
	// gains is about the gross premium of each cell.
	gains []float64
}

// A Plan is what the shortcuts work out about a program before the first path.
type Plan struct {
	Program *path.Program
	model   *claims.Model
	choice  *choice

	// timed is set where no cell, or hardly any, can be skipped on its totals: with interest,
	// with a diffusion under dividends, and where one cell's premium reaches a barrier.
	timed bool
	// income[c] is the net premium before cell c; lowest[c] and highest[c] bound it within.
	income, lowest, highest []float64
	// even[c] is set if it comes at one rate there.
	even []bool
	// uniform is set if all classes are treated alike. keep and cede are then the leading covers' split.
	uniform    bool
	keep, cede portion
	// lastToUse lists the limits, but for the first, by which no later plan keeps a part of the claims.
	lastToUse []int
	// steepest is the most that is kept of a unit more of claim.
	steepest float64
	// gains has each cell's premium, and shortfalls how far that and rounding may fall
	// below the steepest share of the batch's gain.
	gains, shortfalls []float64
	// takes has what each later cover takes of a gross claim. It is nil unless totals
	// are all that they need. strains bound what a unit so taken can add to the outgo.
	takes   []portion
	strains []float64
	// dated is set if what a claim costs under a later cover depends on its time.
	dated bool
	// settling is nil unless the later covers' periods matter for their settlements alone.
	settling *settling

	polynomials []func() *cellPolynomials
	curves      []cellCurves

	// company stands in place of all that for claims of the Kind BySource.
	company *companyPlan
}

// NewBatch chooses the shortcuts of each program.
func NewBatch(model *claims.Model, programs []*path.Program, workers int) *Batch {
	b := &Batch{Model: model}
	for _, program := range programs {
		b.Plans = append(b.Plans, &Plan{Program: program, model: model})
	}
	if model.Chunked() {
		b.prepareCells(workers)
	} else if model.Kind == claims.PooledClaims {
		for _, p := range b.Plans {
			p.surveyIncome(make([]float64, len(model.Grid.Cells)))
		}
	}
	if model.Kind == claims.BySource {
		parallel.Each(workers, len(programs), func(i int) { b.Plans[i].company = newCompanyPlan(programs[i], model) })
	}
	if model.Kind == claims.OwnTimes {
		for _, p := range b.Plans {
			b.compileCovers(p)
		}
	}
	for _, p := range b.Plans {
		p.choice = choose(p, shortcuts)
	}
	return b
}

func (b *Batch) prepareCells(workers int) {
	b.limits = []float64{num.Inf}
	b.rare = severity.InverseSurvival(b.Model.Book.Claim(), 1.0/64)
	for _, c := range b.Model.Grid.Cells {
		b.gains = append(b.gains, max(b.Plans[0].Program.Priced.Gross.At((c.Start+c.End)/2)*(c.End-c.Start), 0))
	}
	for _, p := range b.Plans {
		b.compileCovers(p)
		p.settling = b.newSettling(p)
	}
	used := map[int]bool{0: true}
	for _, p := range slices.Backward(b.Plans) {
		for _, j := range p.keep.limits {
			if !used[j] {
				p.lastToUse, used[j] = append(p.lastToUse, j), true
			}
		}
	}
	parallel.Each(workers, len(b.Plans), func(i int) {
		p := b.Plans[i]
		p.surveyIncome(b.gains)
		p.polynomials = fitPolynomials(p.Program, b.Model.Grid.Cells)
		p.curves = fitCurves(p.Program, b.Model)
	})
}

// A portion is a part of each claim, as terms. limits has the index of each term's limit in the batch.
type portion struct {
	terms  []kernel.Term
	limits []int
}

// compile writes a map as a portion with at least one term.
func (b *Batch) compile(m severity.Map) (p portion) {
	for i, segment := range m {
		t := kernel.Term{Weight: segment.Slope, Limit: num.Inf}
		if i+1 < len(m) {
			t = kernel.Term{Weight: segment.Slope - m[i+1].Slope, Limit: m[i+1].From}
		}
		if t.Weight == 0 && (i+1 < len(m) || p.terms != nil) {
			continue
		}
		if !slices.Contains(b.limits, t.Limit) {
			b.limits = append(b.limits, t.Limit)
		}
		p.terms = append(p.terms, t)
		p.limits = append(p.limits, slices.Index(b.limits, t.Limit))
	}
	return p
}

func (b *Batch) compileCovers(p *Plan) {
	alike := func(maps []severity.Map) bool {
		return !slices.ContainsFunc(maps, func(m severity.Map) bool { return !slices.Equal(m, maps[0]) })
	}
	priced := p.Program.Priced
	later := priced.Covers[priced.Leading:]
	byTotals := true
	p.uniform = alike(priced.Keep)
	for _, c := range later {
		p.uniform = p.uniform && alike(c.Take)
		byTotals = byTotals && c.Largest == 0 && c.Index == nil && c.Treaty == later[0].Treaty
		p.dated = p.dated || c.ProRataTime
	}
	if !p.uniform {
		return
	}
	for _, segment := range priced.Keep[0] {
		p.steepest = max(p.steepest, segment.Slope)
	}
	p.keep, p.cede = b.compile(priced.Keep[0]), b.compile(priced.Cede[0])
	if !byTotals {
		return
	}
	p.takes, p.strains = make([]portion, len(later)), make([]float64, len(later))
	for i, c := range later {
		p.takes[i] = b.compile(priced.Keep[0].Then(c.Take[0]))
		if len(c.Reinstatements) > 0 && c.Limit > 0 {
			p.strains[i] = max(slices.Max(c.Reinstatements)*slices.Max(c.Base)/c.Limit-c.Share, 0)
		}
	}
}

// surveyIncome finds the premium income at the ends of the cells and its extremes
// within them, which lie at the ends of segments.
func (p *Plan) surveyIncome(grossGains []float64) {
	program, cells := p.Program, p.model.Grid.Cells
	p.timed = program.Interest != 0 || program.Volatility > 0 && program.Dividends.Active
	if p.timed {
		return
	}
	p.income = make([]float64, 1, len(cells)+1)
	segments := program.Segments // from the one in hand
	before := 0.0                // the income at its start
	at := func(t float64) float64 { return segments[0].Move(before, segments[0].Start, t, 0) }
	for c := range cells {
		lowest, highest := p.income[c], p.income[c]
		first := program.SegmentOf(&cells[c], len(program.Segments)-len(segments))
		p.even = append(p.even, program.Segments[first].Steady(&cells[c]))
		for ; len(segments) > 1 && segments[0].End < cells[c].End; segments = segments[1:] {
			before = at(segments[0].End)
			lowest, highest = min(lowest, before), max(highest, before)
		}
		last := at(cells[c].End)
		p.income = append(p.income, last)
		p.lowest, p.highest = append(p.lowest, min(lowest, last)), append(p.highest, max(highest, last))
		p.gains = append(p.gains, last-p.income[c])
		p.shortfalls = append(p.shortfalls, max(p.steepest*grossGains[c]-p.gains[c], 0)+program.Slack)
	}
	perCell := p.income[len(cells)] / float64(len(cells))
	p.timed = program.Dividends.IsBarrier() && perCell > (program.PayLevel-program.RuinLevel)/2
}
