package fast

import (
	"math"
	"slices"
	"sort"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
	"github.com/ruinsim/ruinsim/sim/internal/path"
	"github.com/ruinsim/ruinsim/sim/internal/tally"
)

// A settling describes a program whose covers all pay a fixed part of each claim, and whose
// periods matter only for what is settled when they end, as under a sliding commission. Its
// surplus is that of the running totals, but for a step at the end of some cells.
type settling struct {
	// net is the plan of the same program without its settlements.
	net *Plan
	// covers are those that settle.
	covers []settlingCover
	// ends marks the cells at whose ends any of them does.
	ends []bool
}

type settlingCover struct {
	*priced.Cover
	take portion
	// cells has the one that each period ends.
	cells []int
}

// newSettling returns nil unless a program is of that kind, with periods that end where cells do.
func (b *Batch) newSettling(p *Plan) *settling {
	program, cells := p.Program.Priced, b.Model.Grid.Cells
	aggregate := slices.ContainsFunc(program.Covers, func(c priced.Cover) bool { return c.Aggregate })
	if aggregate || !program.Settles() || !slices.Equal(p.Program.Rules, []path.Rule{path.Periods}) {
		return nil
	}
	bulk := program.Bulk(0)
	for class := range program.Classes {
		if other := program.Bulk(class); num.Finite(other.Below) || !slices.EqualFunc(other.Takes, bulk.Takes, slices.Equal) {
			return nil
		}
	}
	s := &settling{net: &Plan{Program: p.Program, model: p.model, uniform: true}, ends: make([]bool, len(cells))}
	for i := range program.Covers {
		c := settlingCover{Cover: &program.Covers[i]}
		if !c.Settles() {
			continue
		}
		c.take = b.compile(bulk.Takes[i])
		for k := 1.0; k*c.Period <= program.Horizon*(1+1e-12); k++ {
			cell := sort.Search(len(cells)-1, func(i int) bool { return cells[i].End >= k*c.Period*(1-1e-12) })
			if cells[cell].End > k*c.Period*(1+1e-12) {
				return nil
			}
			c.cells, s.ends[cell] = append(c.cells, cell), true
		}
		s.covers = append(s.covers, c)
	}
	s.net.keep, s.net.cede = b.compile(bulk.Keep), b.compile(severity.Share(1).Plus(-1, bulk.Keep))
	for _, segment := range bulk.Keep {
		s.net.steepest = max(s.net.steepest, segment.Slope)
	}
	s.net.surveyIncome(b.gains)
	return s
}

func (p *Plan) settlesLinearly() bool { return p.settling != nil && p.settling.net.linear() }

// settlements are those of a chunk's paths under one program.
type settlements struct {
	// plan is nil unless the job in hand has any.
	plan *settling
	// before and after are tables of the outgo by each cell's end, without and with what is settled then.
	before, after []float64
	// due has each path's settlements in all, and short the first cell after whose
	// settlement it is below the ruin level, or never.
	due   []float64
	short []int32
	// The rest is scratch.
	last, deficits, taken []float64
}

const never = math.MaxInt32

// settledTotals is runningTotals for a settling program.
func (r *Runner) settledTotals(j *Job) {
	if r.chunk.Slots == 0 {
		return
	}
	plan, o := j.plan.settling, &r.opened
	r.settle(plan)
	r.sumCeded(plan.net)
	r.sieve.Weight, r.sieve.Spent = 1, o.settled.before
	o.sizes, o.terms = r.chunk.Sizes, plan.net.keep.terms
	o.shared = len(r.batch.Plans) > 1
	o.settled.plan = plan
	net := &Job{plan: plan.net, recorder: j.recorder, walkers: j.walkers}
	r.tallyTotals(net, o, tally.Ends{Ceded: r.ceded[:r.chunk.Slots], Settled: o.settled.due})
	o.settled.plan = nil
}

// settle works out the settlements of the chunk's paths.
func (r *Runner) settle(plan *settling) {
	s, level, stride := &r.opened.settled, r.engine.Level, r.totals.stride
	size := r.chunk.Rows * stride
	s.after = zeroed(s.after, size)
	for i := range plan.covers {
		r.addDues(&plan.covers[i])
	}
	s.before, s.due = zeroed(s.before, size), zeroed(s.due, stride)
	weight, spent := r.mix(plan.net.keep)
	kernel.AddScaled(level, s.before, weight, spent)
	s.short = s.short[:0]
	for range r.chunk.Slots {
		s.short = append(s.short, never)
	}
	danger, begun := plan.net.Program.Danger(), false
	for c, ends := range plan.ends {
		before, after := s.before[c*stride:][:stride], s.after[c*stride:][:stride]
		if begun {
			kernel.AddScaled(level, before, 1, s.due)
		}
		if !ends {
			copy(after, before)
			continue
		}
		begun = true
		for slot, due := range after[:r.chunk.Slots] {
			s.due[slot] += due
			if after[slot] = before[slot] + due; plan.net.income[c+1]-after[slot] < danger {
				s.short[slot] = min(s.short[slot], int32(c))
			}
		}
	}
}

// addDues adds a cover's settlements to the rows of the table after in which its periods end.
func (r *Runner) addDues(c *settlingCover) {
	s, stride := &r.opened.settled, r.totals.stride
	s.last, s.deficits = zeroed(s.last, stride), zeroed(s.deficits, stride)
	for period, cell := range c.cells {
		s.taken = zeroed(s.taken, stride)
		for i, t := range c.take.terms {
			kernel.AddScaled(r.engine.Level, s.taken, t.Weight, r.totals.capped(c.take.limits[i])[cell*stride:][:stride])
		}
		dues := s.after[cell*stride:]
		for slot, total := range s.taken[:r.chunk.Slots] {
			var due float64
			due, s.deficits[slot] = c.Settlement(max(total-s.last[slot], 0), period, s.deficits[slot])
			dues[slot] += due
		}
		s.last, s.taken = s.taken, s.last
	}
}

func zeroed(values []float64, n int) []float64 {
	values = slices.Grow(values[:0], n)[:n]
	clear(values)
	return values
}

// claimRuinsFirst reports whether a ruin within a cell comes before any by a settlement, which it then cancels.
func (s *settlements) claimRuinsFirst(slot, cell int32) bool {
	if s.plan == nil {
		return true
	}
	if cell > s.short[slot] {
		return false
	}
	s.short[slot] = never
	return true
}

// mindSettlements takes the sieve's Lows down to the surpluses after settlements, and tallies the
// ruin of each path that one of those ruined before any claim did.
func (r *Runner) mindSettlements(j *Job, o *openedCells) {
	s, sieve := &o.settled, &r.sieve
	surplus := func(slot, c int) float64 { return sieve.Income[c+1] - s.after[c*sieve.Stride+slot] }
	for c, ends := range s.plan.ends {
		for slot := 0; ends && slot < r.chunk.Slots; slot++ {
			sieve.Lows[slot] = min(sieve.Lows[slot], surplus(slot, c))
		}
	}
	for slot, c := range s.short {
		if c != never {
			j.recorder.Ruin(r.grid.Cells[c].End, j.plan.Program.RuinLevel-surplus(slot, int(c)), r.onDates(j, o, slot), 1)
		}
	}
}

// reachesCover reports whether a claim of a cell may reach a cover with a period.
func (r *Runner) reachesCover(p *Plan, w *path.Walker, c int) bool {
	first, next := r.chunk.Span(r.chunk.Slot, c)
	quiet := w.Ledger.Quiet(p.Program.Priced.Leading)
	return slices.ContainsFunc(r.chunk.Sizes[first:next], func(size float64) bool { return size > quiet })
}
