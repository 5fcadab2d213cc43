package claims

import (
	"math"
	"sort"
	"sync"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process"
)

// A Grid divides the horizon into cells. One ends on each reporting date.
type Grid struct {
	Dates []float64
	Cells []Cell
	// DateCell is the cell that each reporting date ends.
	DateCell []int
	// DateOf is the first date that a cell's claims count for.
	DateOf []int32
}

// A Cell is a stretch of time.
type Cell struct {
	Start, End float64
	// Date is the reporting date that the cell ends, or -1.
	Date int
	// clock maps a share of the cell's expected claims to 1 plus a share of its
	// length. It is nil where the two are equal.
	clock func() *num.Curve
}

func newGrid(cells []Cell, dates []float64) *Grid {
	g := &Grid{Dates: dates, Cells: cells}
	for i, date := range dates {
		c := g.ending(date)
		g.DateCell = append(g.DateCell, c)
		g.Cells[c].Date = i
		for len(g.DateOf) <= c {
			g.DateOf = append(g.DateOf, int32(i))
		}
	}
	return g
}

// ending returns the cell that ends at t.
func (g *Grid) ending(t float64) int {
	return sort.Search(len(g.Cells)-1, func(c int) bool { return g.Cells[c].End >= t*(1-1e-12) })
}

func evenDates(horizon float64, steps int) (dates []float64) {
	for i := 1; i < steps; i++ {
		dates = append(dates, horizon*float64(i)/float64(steps))
	}
	return append(dates, horizon)
}

// dateCells returns a cell for each reporting date.
func dateCells(dates []float64) (cells []Cell) {
	start := 0.0
	for i, date := range dates {
		cells = append(cells, Cell{Start: start, End: date, Date: i})
		start = date
	}
	return cells
}

// cellClaims is the size of a cell. Larger cells make less work for the paths
// that stay clear of ruin, and more for those that come near it. With this
// many expected, few cells have more than the kernels for one cell take.
const cellClaims = 21

// smallCells returns cells of a few claims each, which also end at every season.
func smallCells(arrivals process.Arrivals, dates []float64) (cells []Cell) {
	pattern := arrivals.Pattern()
	horizon := dates[len(dates)-1]
	size := max(cellClaims, math.Sqrt(arrivals.Expected(0, horizon))/16)
	cuts := num.Cuts(0, horizon, append(pattern.Breaks(0, horizon), dates...)...)
	for i := 1; i < len(cuts); i++ {
		from, to := cuts[i-1], cuts[i]
		pieces := max(math.Ceil(arrivals.Expected(from, to)/size-1e-9), 1)
		for j, start := 1.0, from; j <= pieces; j++ {
			c := Cell{Date: -1, Start: start, End: to - (to-from)*(pieces-j)/pieces}
			if !pattern.Stepwise {
				c.clock = sync.OnceValue(func() *num.Curve { return invertClock(arrivals, c.Start, c.End) })
			}
			cells = append(cells, c)
			start = c.End
		}
	}
	return cells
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
		fitted.Pieces[i].Mid = (piece.Mid - start) / (end - start)
		fitted.Pieces[i].Scale = piece.Scale * (end - start)
	}
	fitted.Knots[0] = 0
	expected := fitted.Integral()
	whole := expected.At(1)
	return num.Fit(func(share float64) float64 {
		return 1 + num.RootTo(func(s float64) float64 { return expected.At(s) - share*whole }, 0, 1, 1e-13)
	}, []float64{clockEdge, 1 - clockEdge}, 1e-9, 0)
}

// Steady reports whether the claim rate is constant through the cell.
func (c *Cell) Steady() bool { return c.clock == nil }

// At returns the time by which a share of the cell's claims is expected.
func (c *Cell) At(share float64) float64 {
	if c.clock != nil {
		share = min(max(c.clock().At(min(max(share, clockEdge), 1-clockEdge))-1, 0), 1)
	}
	if t := c.Start + share*(c.End-c.Start); t < c.End {
		return t
	}
	return c.End
}
