package kolmogorov

import (
	"sort"

	"github.com/ruinsim/ruinsim/internal/lattice"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process/severity"
)

// negligibleClaims is the share of claims that are left out, as the largest.
const negligibleClaims = 1e-20

// A claimLaw is the law of a claim, tabulated.
type claimLaw struct {
	survival *weight
	// excess is E max(X - u, 0), and nil where that is infinite; or else the mean penalty.
	excess *weight
}

func (m *Model) tabulate(top float64) claimLaw {
	law := m.Claim
	end := min(top, severity.InverseSurvival(law, negligibleClaims))
	if end == 0 {
		end = top
	}
	curve := lattice.SurvivalCurve(law, 0, end)
	c := claimLaw{survival: newWeight(curve)}
	if m.penalty != nil {
		c.excess = newWeight(m.penalty.mean)
	} else if beyond := severity.StopLoss(law, end); num.Finite(beyond) {
		c.excess = newWeight(curve.Remainder(beyond))
	}
	return c
}

// firstReached returns, for each element, the lowest that a claim takes it to.
func (c claimLaw) firstReached(knots []float64) []int {
	first := make([]int, len(knots)-1)
	for i := range first {
		lowest := knots[i] - c.survival.curve.End()
		first[i] = max(min(sort.SearchFloat64s(knots, lowest), i)-1, 0)
	}
	return first
}

// jumps is the claims' term at a rate of 1,
//
//	E V(u - X) - V(u) = -∫ P(X > u - v) dV(v)
//
// whose right side subtracts nothing, even where claims are tiny beside an element.
type jumps struct {
	// blocks[i][j] takes the coefficients of element first[i] + j to those of element i.
	first  []int
	blocks [][]block
	// ruin is the probability that a claim ruins, and deficit the mean shortfall that it leaves.
	ruin, deficit []shape
}

func (c claimLaw) jumps(knots []float64, injected bool) *jumps {
	n := len(knots) - 1
	j := &jumps{first: c.firstReached(knots), blocks: make([][]block, n), ruin: make([]shape, n), deficit: make([]shape, n)}
	for i := range n {
		from, to, first := knots[i], knots[i+1], j.first[i]
		row := make([]block, i+1-first)
		for k := first; k <= i; k++ {
			c.addSlopes(&row[k-first], from, to, knots[k], knots[k+1])
			passes := project(c.survival.over(from-knots[k], to-knots[k]))
			if k > 0 || !injected {
				row[k-first].add(-1, passes, values(0))
			}
			if k > first {
				row[k-first-1].add(1, passes, values(1))
			}
		}
		j.blocks[i] = row
		j.ruin[i] = project(c.survival.over(from, to))
		if c.excess != nil {
			j.deficit[i] = project(c.excess.over(from, to))
		}
	}
	return j
}

// project returns the coefficients of the function that has the moments.
func project(m moments) (s shape) {
	for k := range s {
		s[k] = inverseMass[k] * m[k]
	}
	return s
}

// addSlopes adds -∫ P(X > u - v) V'(v) dv, for u in one element and v in another,
// which is the same or lies below. As the claim u - v grows, the two first
// overlap more and more, then the shorter slides along the longer, and then they part.
func (c claimLaw) addSlopes(b *block, from, to, lowerFrom, lowerTo float64) {
	upper, lower := to-from, lowerTo-lowerFrom
	short, slide := min(upper, lower), max(upper, lower)-min(upper, lower)
	// overlap adds the pairs that lie one claim apart, from the points s and r of the two elements on.
	overlap := func(weight, s, r, length float64) {
		along, below := length/upper, length/lower
		weight *= -along / lower
		for q, node := range overlapRule.Nodes {
			// This is block.add with values and slopes written out, as most of the time is spent here.
			x, y := 2*(s+node*along)-1, 2*(r+node*below)-1
			first := 2 * weight * overlapRule.Weights[q]
			second, third := 3*first*y, first*(7.5*y*y-1.5)
			x1, x2, x3 := 3*x, 7.5*x*x-2.5, (17.5*x*x-10.5)*x
			b[0][1], b[0][2], b[0][3] = b[0][1]+first, b[0][2]+second, b[0][3]+third
			b[1][1], b[1][2], b[1][3] = b[1][1]+x1*first, b[1][2]+x1*second, b[1][3]+x1*third
			b[2][1], b[2][2], b[2][3] = b[2][1]+x2*first, b[2][2]+x2*second, b[2][3]+x2*third
			b[3][1], b[3][2], b[3][3] = b[3][1]+x3*first, b[3][2]+x3*second, b[3][3]+x3*third
		}
	}
	each := func(least, width float64, visit func(weight, t float64)) {
		m := c.survival.over(least, least+width)
		if m[0] == 0 || width == 0 {
			return
		}
		for q, weight := range m.weights() {
			visit(weight*width, momentRule.Nodes[q])
		}
	}
	each(to-lowerFrom-short, short, func(weight, t float64) {
		length := (1 - t) * short
		overlap(weight, 1-length/upper, 0, length)
	})
	if from == lowerFrom {
		return
	}
	each(from-lowerTo, short, func(weight, t float64) { overlap(weight, 0, 1-t*short/lower, t*short) })
	each(from-lowerTo+short, slide, func(weight, t float64) {
		if upper <= lower {
			overlap(weight, 0, (1-t)*slide/lower, short)
		} else {
			overlap(weight, t*slide/upper, 0, short)
		}
	})
}
