package claims

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/lattice"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
)

// countTables give the claims of each cell, in one of three ways.
type countTables struct {
	// Each cell draws its own count;
	cells []kernel.Alias
	// or each unit of time draws one, and each claim picks its cell;
	units []unitTables
	// or, where claims are fewer than cells, each is placed by its distance from the last.
	sparse *cellFinder
}

type unitTables struct{ count, cell kernel.Alias }

func newCountTables(arrivals process.Arrivals, g *Grid) *countTables {
	expected := make([]float64, len(g.Cells))
	for i, c := range g.Cells {
		expected[i] = arrivals.Expected(c.Start, c.End)
	}
	made := map[float64]kernel.Alias{}
	table := func(count lattice.Count) kernel.Alias {
		mean := count.Mean()
		if _, ok := made[mean]; !ok {
			made[mean] = countTable(count)
		}
		return made[mean]
	}
	t := &countTables{}
	horizon := g.Dates[len(g.Dates)-1]
	switch total := arrivals.Expected(0, horizon); {
	case total == 0:
	case arrivals.Pattern().Counted:
		units := num.Cuts(0, horizon, arrivals.Pattern().Breaks(0, horizon)...)
		for i, first := 1, 0; i < len(units); i++ {
			next := g.ending(units[i]) + 1
			count := table(lattice.CountOf(arrivals, units[i-1], units[i]))
			t.units = append(t.units, unitTables{count, kernel.NewAlias(expected[first:next], first)})
			first = next
		}
	case total < float64(len(g.Cells)):
		t.sparse = newCellFinder(expected)
	default:
		for _, mean := range expected {
			t.cells = append(t.cells, table(lattice.Count{Poisson: roundBits(mean)}))
		}
	}
	return t
}

// draw sets the claims of one path up to the end of each cell. It returns them all, and the counter moved on.
func (t *countTables) draw(level kernel.Level, ends []int32, counter kernel.Counter) (int32, kernel.Counter) {
	if t.cells != nil {
		return kernel.PickEach(level, ends, t.cells, counter), counter.Skip(len(t.cells))
	}
	clear(ends)
	for i := range t.units {
		for range t.units[i].count.Pick(counter.Uint64()) {
			ends[t.units[i].cell.Pick(counter.Uint64())]++
		}
	}
	total := int32(0)
	for c, n := range ends {
		total += n
		ends[c] = total
	}
	return total, counter
}

// roundBits clears the bits in which the means of like cells differ by rounding,
// so that they share a table.
func roundBits(x float64) float64 {
	return math.Float64frombits((math.Float64bits(x) + 1<<11) >> 12 << 12)
}

// countTable tabulates a count, leaving out less than 1e-18 of it.
func countTable(count lattice.Count) kernel.Alias {
	mean := count.Mean()
	var p []float64
	n := int(mean+10*math.Sqrt(max(mean+count.Factorial(2), 0))) + 20
	for _, t := range count.Terms {
		if t.Law != nil { // it may have gaps
			n = max(n, len(t.Law.Probs())+1)
		}
	}
	for ; ; n *= 2 {
		if p = count.Probabilities(n); p[n-1] < 1e-22 {
			break
		}
	}
	first, last := 0, len(p)-1
	for p[first] < 1e-22 {
		first++
	}
	for p[last] < 1e-22 {
		last--
	}
	return kernel.NewAlias(p[first:last+1], first)
}
