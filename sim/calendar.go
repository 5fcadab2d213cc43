package sim

import (
	"math"
	"sort"
	"sync"

	"github.com/ruinsim/ruinsim/internal/lattice"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/vec"
	"github.com/ruinsim/ruinsim/process"
)

// A calendar divides the horizon into cells of a few claims each. The fast
// engine draws how many claims a cell has, and their times within it only when
// some program's fate depends on them. Cells end at every reporting date and
// season, and do not depend on the programs.
type calendar struct {
	cells []cell
	// dateCell is the cell that each reporting date ends.
	dateCell []int
	// dateOf is the first date that a cell's claims count for.
	dateOf []int32
	// Each cell draws its own count; or runs of cells draw one and share it out; or,
	// where claims are fewer than cells, a ruler places each claim.
	counts []vec.Alias
	runs   []run
	ruler  *ruler
}

type cell struct {
	start, end float64
	// date is the reporting date that the cell ends, or -1.
	date int
	// clock maps a share of the cell's expected claims to 1 plus a share of its
	// length. It is nil where the two are equal.
	clock func() *num.Curve
}

// A run is a stretch of cells with one count, each claim picking its cell.
type run struct{ count, cell vec.Alias }

// cellClaims is the size of a cell. Larger cells make less work for the paths
// that stay clear of ruin, and more for those that come near it. With this
// many expected, few cells have more than the kernels for one cell take.
const cellClaims = 21

func newCalendar(arrivals process.Arrivals, dates []float64) *calendar {
	k, pattern, horizon := &calendar{}, arrivals.Pattern(), dates[len(dates)-1]
	total := arrivals.Expected(0, horizon)
	size := max(cellClaims, math.Sqrt(total)/16)
	cuts := num.Cuts(0, horizon, append(pattern.Breaks(0, horizon), dates...)...)
	var expected []float64
	for i := 1; i < len(cuts); i++ {
		from, to := cuts[i-1], cuts[i]
		pieces := max(math.Ceil(arrivals.Expected(from, to)/size-1e-9), 1)
		for j, start := 1.0, from; j <= pieces; j++ {
			c := cell{date: -1, start: start, end: to - (to-from)*(pieces-j)/pieces}
			if !pattern.Stepwise {
				c.clock = sync.OnceValue(func() *num.Curve { return invertClock(arrivals, c.start, c.end) })
			}
			k.cells, expected, start = append(k.cells, c), append(expected, arrivals.Expected(c.start, c.end)), c.end
		}
	}
	for i, date := range dates {
		k.dateCell = append(k.dateCell, k.ending(date))
		k.cells[k.dateCell[i]].date = i
		for len(k.dateOf) <= k.dateCell[i] {
			k.dateOf = append(k.dateOf, int32(i))
		}
	}
	tables := map[float64]vec.Alias{}
	table := func(count lattice.Count) vec.Alias {
		mean := count.Mean()
		if _, ok := tables[mean]; !ok {
			tables[mean] = countTable(count)
		}
		return tables[mean]
	}
	switch {
	case total == 0:
	case pattern.Counted:
		units := num.Cuts(0, horizon, pattern.Breaks(0, horizon)...)
		for i, first := 1, 0; i < len(units); i++ {
			next := k.ending(units[i]) + 1
			k.runs, first = append(k.runs, run{table(lattice.CountOf(arrivals, units[i-1], units[i])), vec.NewAlias(expected[first:next], first)}), next
		}
	case total < float64(len(k.cells)):
		k.ruler = newRuler(expected)
	default:
		for _, mean := range expected {
			k.counts = append(k.counts, table(lattice.Count{Poisson: roundBits(mean)}))
		}
	}
	return k
}

// roundBits clears the bits in which the means of like cells differ by rounding,
// so that they share a table.
func roundBits(x float64) float64 {
	return math.Float64frombits((math.Float64bits(x) + 1<<11) >> 12 << 12)
}

// ending returns the cell that ends at t.
func (k *calendar) ending(t float64) int {
	return sort.Search(len(k.cells)-1, func(c int) bool { return k.cells[c].end >= t*(1-1e-12) })
}

// countTable tabulates a count, leaving out less than 1e-18 of it.
func countTable(count lattice.Count) vec.Alias {
	mean := count.Mean()
	var p []float64
	for n := int(mean+10*math.Sqrt(max(mean+count.Factorial(2), 0))) + 20; ; n *= 2 {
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
	return vec.NewAlias(p[first:last+1], first)
}

// clockEdge keeps a clock off the cell's ends, where a claim rate of 0 makes it singular.
const clockEdge = 1e-9

// invertClock inverts the cumulative intensity over a cell. That is integrated afresh:
// near a claim rate of 0 the closed form is mostly rounding, which no fit can follow.
func invertClock(arrivals process.Arrivals, start, end float64) *num.Curve {
	rate := max(arrivals.Expected(0, end)/end, arrivals.Expected(start, end)/(end-start))
	fitted := num.Fit(arrivals.Intensity, []float64{start, end}, 1e-12, 1e-12*rate)
	for i, piece := range fitted.Pieces { // to shares of the cell, which keep their digits late in a path
		fitted.Knots[i+1] = (fitted.Knots[i+1] - start) / (end - start)
		fitted.Pieces[i].Mid, fitted.Pieces[i].Scale = (piece.Mid-start)/(end-start), piece.Scale*(end-start)
	}
	fitted.Knots[0] = 0
	expected := fitted.Integral()
	whole := expected.At(1)
	return num.Fit(func(share float64) float64 {
		return 1 + num.RootTo(func(s float64) float64 { return expected.At(s) - share*whole }, 0, 1, 1e-13)
	}, []float64{clockEdge, 1 - clockEdge}, 1e-9, 0)
}

// at returns the time by which a share of the cell's claims is expected.
func (c *cell) at(share float64) float64 {
	if c.clock != nil {
		share = min(max(c.clock().At(min(max(share, clockEdge), 1-clockEdge))-1, 0), 1)
	}
	if t := c.start + share*(c.end-c.start); t < c.end {
		return t
	}
	return c.end
}
