package sim

import (
	"slices"
	"sync"

	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/process/severity"
)

// A course is a program laid out for walking. Surpluses on it are measured from
// the initial surplus, so that a large one does not swamp the claims.
type course struct {
	*priced.Program
	// ruinLevel and payLevel are the ruin and dividend levels, so measured.
	ruinLevel, payLevel float64
	slack               float64
	// reinsurer is the reinsurers' initial surplus plus their base premiums.
	reinsurer float64
	segments  []segment
	swells    []func() *swell
	legs      func() []leg
	// reflected is set under a barrier without interest. The surplus is then the one
	// without dividends, less the most by which that has passed the barrier.
	reflected bool
	// substep is the longest step of a diffusion, and infinite where any is exact.
	// finestep is the longest near a threshold.
	substep, finestep float64
	steps             int

	// The rest lets the fast engine pass a cell without the claims' times.

	// timed is set where no cell, or hardly any, can be passed: with interest, with a
	// diffusion under dividends, and where one cell's premium reaches a barrier.
	timed bool
	// plain is set if the surplus is a part of each claim, taken from a premium that
	// comes in step with the expected claims. The kernels then follow it alone.
	plain bool
	// sparse is set on a plain course with far fewer claims than cells.
	sparse bool
	// income[c] is the net premium before cell c; lowest[c] and highest[c] bound it within.
	income, lowest, highest []float64
	// uniform is set if all classes are treated alike. keep and cede are then the
	// leading covers' split.
	uniform    bool
	keep, cede portion
	// steepest is the most that is kept of a unit more of claim.
	steepest float64
	// On a plain course, gains has each cell's premium, and shortfalls how far that and
	// rounding may fall below the steepest share of the stage's gain.
	gains, shortfalls []float64
	// takes has what each later cover takes of a gross claim. It is nil unless totals
	// are all that they need. strains bound what a unit so taken can add to the outgo.
	takes   []portion
	strains []float64
}

func newCourse(s *stage, p *priced.Program, refinement int) *course {
	k := &course{
		Program: p, ruinLevel: -p.Surplus.Headroom(), payLevel: p.Dividends.Level - p.Surplus.Initial,
		slack: p.Slack(), reinsurer: p.ReinsurerInitial + p.Ceding.Total(0, p.Horizon), steps: len(s.dates),
		reflected: p.Dividends.IsBarrier() && p.Surplus.Interest == 0,
		timed:     p.Surplus.Interest != 0 || p.Surplus.Volatility > 0 && p.Dividends.Active,
	}
	k.segments = newSegments(k)
	k.substep, k.finestep = substeps(p, refinement)
	k.swells = newSwells(k, s.cells)
	k.legs = sync.OnceValue(func() []leg { return newLegs(k, s) })
	k.compile(s)
	if !k.timed {
		k.survey(s.cells)
		k.timed = p.Dividends.IsBarrier() && k.income[len(s.cells)]/float64(len(s.cells)) > (k.payLevel-k.ruinLevel)/2
	}
	k.plain = !k.timed && k.uniform && p.PerClaim() && !p.Dividends.Active && p.Surplus.Volatility == 0 && k.ruinLevel <= 0 && (p.Net.FollowsClaims() || p.Pattern().Stepwise)
	for c := 0; c < len(s.cells) && k.plain; c++ {
		gain := k.income[c+1] - k.income[c]
		k.plain, k.gains, k.shortfalls = gain >= 0, append(k.gains, gain), append(k.shortfalls, max(k.steepest*s.gains[c]-gain, 0)+k.slack)
	}
	k.sparse = k.plain && s.ruler != nil && s.ruler.claims <= fewClaims
	return k
}

func (k *course) compile(s *stage) {
	alike := func(maps []severity.Map) bool {
		return !slices.ContainsFunc(maps, func(m severity.Map) bool { return !slices.Equal(m, maps[0]) })
	}
	later, byTotals := k.Covers[k.Leading:], true
	k.uniform = alike(k.Keep)
	for _, c := range later {
		k.uniform, byTotals = k.uniform && alike(c.Take), byTotals && c.Largest == 0 && c.Treaty == later[0].Treaty
	}
	if !k.uniform {
		return
	}
	for _, segment := range k.Keep[0] {
		k.steepest = max(k.steepest, segment.Slope)
	}
	if k.keep, k.cede = s.compile(k.Keep[0]), s.compile(k.Cede[0]); !byTotals {
		return
	}
	k.takes, k.strains = make([]portion, len(later)), make([]float64, len(later))
	for i, c := range later {
		if k.takes[i] = s.compile(k.Keep[0].Then(c.Take[0])); len(c.Reinstatements) > 0 && c.Limit > 0 {
			k.strains[i] = max(slices.Max(c.Reinstatements)*slices.Max(c.Base)/c.Limit-c.Share, 0)
		}
	}
}

// survey finds the premium income at the ends of the cells and its extremes
// within them, which lie at the ends of segments.
func (k *course) survey(cells []cell) {
	k.income = make([]float64, 1, len(cells)+1)
	i, before := 0, 0.0 // the segment in hand, and the income at its start
	at := func(t float64) float64 { return k.segments[i].move(before, k.segments[i].start, t, 0) }
	for c := range cells {
		lowest, highest := k.income[c], k.income[c]
		for ; i+1 < len(k.segments) && k.segments[i].end < cells[c].end; i++ {
			before = at(k.segments[i].end)
			lowest, highest = min(lowest, before), max(highest, before)
		}
		last := at(cells[c].end)
		k.income, k.lowest, k.highest = append(k.income, last), append(k.lowest, min(lowest, last)), append(k.highest, max(highest, last))
	}
}
