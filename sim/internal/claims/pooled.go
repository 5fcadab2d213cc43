package claims

import (
	"math"
	"sort"
	"sync"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
)

// PooledClaims is the Kind of a book whose small claims flow in pools. Its Source is a *Pooled.
const PooledClaims Kind = "pooled claims"

// A Flow is what a pool brings in one cell of a path.
type Flow struct {
	// Amount is all of it. Excess is that less the integral of the pool's MeanRate.
	Amount, Excess float64
	// Variance is that of the Amount, given the factors.
	Variance float64
}

// poolTables lay out the pools on the cells of a model.
type poolTables struct {
	large *Model
	pools []Pool
	// flows has an entry for each pool in each cell.
	flows []flowTable
}

// A flowTable has a flow's mean and standard deviation where the factors are 1, and its mean over them.
type flowTable struct{ mean, sd, overall float64 }

// WithPools returns the model of these claims, which Split has left, together with its pools.
func (m *Model) WithPools(pools []Pool) *Model {
	t := &poolTables{large: m, pools: pools}
	var cells []Cell
	for _, whole := range m.Grid.Cells {
		cuts := poolCuts(m, pools, whole.Start, whole.End)
		for j := 1; j < len(cuts); j++ {
			cells = append(cells, Cell{Start: cuts[j-1], End: cuts[j], Date: -1})
			for _, p := range pools {
				count := p.Source.Arrivals.Expected(cuts[j-1], cuts[j])
				prices := p.Source.Inflation.At((cuts[j-1] + cuts[j]) / 2)
				mean := count * prices * p.Moments[1]
				t.flows = append(t.flows, flowTable{mean, prices * math.Sqrt(count*p.Moments[2]), mean * p.Source.MeanRateFactor * p.Scales[1]})
			}
		}
	}
	pooled := *m
	pooled.Kind, pooled.pools = PooledClaims, t
	if len(cells) > len(m.Grid.Cells) {
		pooled.Grid = newGrid(cells, m.Grid.Dates)
	}
	return &pooled
}

// smoothCells is the least number of cells in a cycle of a smoothly changing claim rate, or in the horizon.
const smoothCells = 32

// poolCuts divides a stretch so that within each part the variance of every pool comes evenly, or nearly.
func poolCuts(m *Model, pools []Pool, from, to float64) []float64 {
	var cuts []float64
	if factors := m.Book.Factors; factors != nil {
		cuts = process.Pattern{Width: factors.Period}.Breaks(from, to)
	}
	pieces := 1.0
	for _, p := range pools {
		cuts = append(cuts, p.Source.Cuts(from, to)...)
		if pattern := p.Source.Arrivals.Pattern(); !pattern.Stepwise {
			cycle := m.Horizon
			if pattern.Cycle > 0 {
				cycle = min(cycle, pattern.Cycle)
			}
			pieces = max(pieces, math.Ceil((to-from)/cycle*smoothCells-1e-9))
		}
	}
	for i := 1.0; i < pieces; i++ {
		cuts = append(cuts, from+(to-from)*i/pieces)
	}
	return num.Cuts(from, to, cuts...)
}

// Chunked reports whether the claims that are drawn come in a Chunk, on the model's own cells.
func (m *Model) Chunked() bool {
	return m.Kind == CellCounts || m.Kind == PooledClaims && m.pools.large.Kind == CellCounts && m.pools.large.Grid == m.Grid
}

// normalShift lifts a normal variate to where a kernel.Table can hold it.
const normalShift = 12

var shiftedNormals = sync.OnceValue(func() *kernel.Table {
	return kernel.NewTable(func(q float64) float64 { return max(normalShift+num.NormalTailInverse(q), 0) }, 1)
})

// Pooled is the Source of a book with pools. Its occurrences are the claims that are not pooled.
type Pooled struct {
	Large Source
	// Flows has an entry for each pool in each cell.
	Flows []Flow

	model   *Model
	normals *Draws
	motions kernel.Counter
	motion  PooledMotion
	// held are the occurrences of one of Large's cells, or of none for -1.
	held     []Occurrence
	heldCell int
	byLine   []float64
}

// forPools labels the streams of the pools, apart from any that Large takes.
const forPools = 1 << 32

func newPooled(m *Model, large Source, level kernel.Level) *Pooled {
	normals := Sampler{parts: []part{{table: shiftedNormals()}}}
	s := &Pooled{Large: large, Flows: make([]Flow, len(m.pools.flows)), model: m, normals: normals.NewDraws(level)}
	s.motion = PooledMotion{Bridge: NewBridge(level), all: s.Flows, pools: len(m.pools.pools)}
	return s
}

// Start begins the streams of a block.
func (s *Pooled) Start(key kernel.Counter) {
	s.Large.Start(key)
	s.normals.Start(key.Child(forPools))
	s.motions = key.Child(forPools + 1)
}

// Next draws a path.
func (s *Pooled) Next() {
	s.Large.Next()
	s.motions = s.motions.Skip(1)
	s.heldCell = -1
	tables, normals := s.model.pools.flows, s.normals.Take(len(s.Flows))
	if s.model.Book.Factors == nil {
		for i, t := range tables {
			excess := t.sd * (normals[i] - normalShift)
			s.Flows[i] = Flow{t.mean + excess, excess, t.sd * t.sd}
		}
		return
	}
	pools, factors := s.model.pools.pools, s.Large.(factored).drawnFactors()
	for c, cell := range s.Cells() {
		period := factors.periods.of((cell.Start + cell.End) / 2)
		for j := range pools {
			i := c*len(pools) + j
			rate, size := factors.in(period, pools[j].Source.RateFactor), factors.in(period, pools[j].Source.SizeFactor)
			sd := tables[i].sd * math.Sqrt(rate) * size
			amount := tables[i].mean*rate*size + sd*(normals[i]-normalShift)
			s.Flows[i] = Flow{amount, amount - tables[i].overall, sd * sd}
		}
	}
}

// factored is the source of a book with factors.
type factored interface{ drawnFactors() *factorDraws }

func (c *Company) drawnFactors() *factorDraws { return c.factors }

func (r *companyReference) drawnFactors() *factorDraws { return r.factors }

// Gross adds the pools to what Large gives, which must be ByLine. No pooled claim counts as the largest.
func (s *Pooled) Gross() (byLine []float64, largest float64) {
	byLine, largest = s.Large.(ByLine).Gross()
	s.byLine = append(s.byLine[:0], byLine...)
	pools := s.model.pools.pools
	for first := 0; first < len(s.Flows); first += len(pools) {
		for j := range pools {
			s.byLine[pools[j].Source.Hits[0].Line] += s.Flows[first+j].Amount
		}
	}
	return s.byLine, largest
}

// Cells are those of the model.
func (s *Pooled) Cells() []Cell { return s.model.Grid.Cells }

// Occurrences returns the claims of a cell that are not pooled.
func (s *Pooled) Occurrences(c int) []Occurrence {
	cell, cells := &s.model.Grid.Cells[c], s.Large.Cells()
	whole := sort.Search(len(cells)-1, func(i int) bool { return cells[i].End >= cell.End*(1-1e-12) })
	if whole != s.heldCell {
		s.held, s.heldCell = s.Large.Occurrences(whole), whole
	}
	// after returns the first that comes later than a time within the larger cell.
	after := func(t float64) int { return sort.Search(len(s.held), func(i int) bool { return s.held[i].Time > t }) }
	first, next := 0, len(s.held)
	if cell.Start > cells[whole].Start*(1+1e-12) {
		first = after(cell.Start)
	}
	if cell.End < cells[whole].End*(1-1e-12) {
		next = after(cell.End)
	}
	return s.held[first:next]
}

// Motion returns a *PooledMotion.
func (s *Pooled) Motion() Motion {
	s.motion.start(s.motions)
	return &s.motion
}

// A PooledMotion is a Brownian motion that comes with the flows of the cell last entered. A
// walker adds its shares of them to the Rest, and so follows their sum on one bridge.
type PooledMotion struct {
	Bridge
	Flows []Flow
	all   []Flow
	pools int
}

// Enter begins a cell.
func (m *PooledMotion) Enter(c int, length, interest float64) {
	m.Bridge.Enter(c, length, interest)
	m.Flows = m.all[c*m.pools:][:m.pools]
}
