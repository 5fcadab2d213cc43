package severity

import (
	"math"
	"slices"
	"sort"

	"github.com/ruinsim/ruinsim/internal/parallel"
)

// spreadLaw is the law of a long table's gamma and beta rows.
type spreadLaw struct {
	// Piece i lies from edges[i] to edges[i+1]. The rate above edges[i] is above[i].
	edges, above []float64
	densities    []polynomial
	tail         Tail
	// runs stand in for many pieces at once. The last has them all.
	runs [][]run
	// exact is the sum of the rows, for what depends on the farthest tail.
	exact Mixture
}

func newSpreadLaw(rows []EventLoss, exact Mixture) *spreadLaw {
	var rate, total float64
	for _, row := range rows {
		rate += row.Rate
		total += row.Rate * row.Mean
	}
	// Below a small share of the mean loss, the density is taken as even.
	_, lowest := math.Frexp(total / rate / 0x1p18)
	// The shares are as many on any machine, and are added in order, so the sum has the same bits.
	var shares [4]panels
	parallel.Each(0, len(shares), func(i int) {
		shares[i].bottom = newPanel(0, math.Ldexp(1, lowest))
		for _, row := range rows[i*len(rows)/len(shares) : (i+1)*len(rows)/len(shares)] {
			shares[i].add(row)
		}
	})
	all := &shares[0]
	for _, share := range shares[1:] {
		all.bottom.absorb(&share.bottom)
		for k := range share.doublings {
			all.doubling(k).absorb(&share.doublings[k])
		}
	}
	l := &spreadLaw{tail: exact.Tail(), exact: exact, edges: []float64{0}}
	l.collect(&all.bottom)
	for k := range all.doublings {
		l.collect(&all.doublings[k])
	}
	l.above = make([]float64, len(l.edges))
	for i := len(l.densities) - 1; i >= 0; i-- {
		l.above[i] = l.above[i+1] + max(l.within(i, l.edges[i]), 0)
	}
	l.addRuns()
	return l
}

// collect appends a panel's pieces, handing its own density down to its halves.
func (l *spreadLaw) collect(p *panel) {
	own := fitPolynomial(&p.density)
	if p.halves == nil {
		l.edges, l.densities = append(l.edges, p.from+p.width), append(l.densities, own)
		return
	}
	for side := range p.halves {
		half := &p.halves[side]
		for i, s := range gauss.nodes {
			half.density[i] += own.at((s-1)/2 + float64(side))
		}
		l.collect(half)
	}
}

// within returns the rate from x to the end of its piece.
func (l *spreadLaw) within(piece int, x float64) float64 {
	half := (l.edges[piece+1] - l.edges[piece]) / 2
	s := (x-l.edges[piece])/half - 1
	var whole, part float64
	for k := panelNodes - 1; k >= 0; k-- {
		c := l.densities[piece][k] / float64(k+1)
		whole += c
		part = (part + c) * s
	}
	return half * (whole - part)
}

func (l *spreadLaw) piece(x float64) int {
	return sort.Search(len(l.densities), func(i int) bool { return l.edges[i+1] > x })
}

func (l *spreadLaw) survivalIn(piece int, x float64) float64 {
	return min(l.above[piece+1]+max(l.within(piece, x), 0), l.above[piece]) / l.above[0]
}

func (l *spreadLaw) Survival(x float64) float64 {
	piece := l.piece(x)
	if piece == len(l.densities) || x >= l.tail.Max {
		return 0
	}
	return l.survivalIn(piece, x)
}

func (l *spreadLaw) Tail() Tail { return l.tail }

func (l *spreadLaw) String() string { return "the gamma and beta rows of an event table" }

// tabulated returns a law that stands in for the mixture of a table's gamma and beta rows.
func tabulated(rows []EventLoss, exact Mixture) Law {
	if len(exact.Weights) <= mostSummedRows {
		return exact
	}
	return newSpreadLaw(slices.DeleteFunc(slices.Clone(rows), func(row EventLoss) bool { return row.Rate == 0 || row.form() < gammaSpread }), exact)
}
