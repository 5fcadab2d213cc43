package kolmogorov

import (
	"math"
	"slices"
	"sort"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process/severity"
)

// A mesh cuts the surplus into elements.
type mesh struct {
	knots []float64
	// resting is the thin element at a dividend level where the surplus can rest, or -1.
	resting int
	// open is set if a surplus that reaches the last knot is gone for good.
	open bool
}

func (m mesh) elements() int { return len(m.knots) - 1 }

func (m mesh) width(i int) float64 { return m.knots[i+1] - m.knots[i] }

// halved returns the mesh with each element cut in two, but for the resting one.
func (m mesh) halved() mesh {
	finer := mesh{knots: []float64{0}, resting: -1, open: m.open}
	for i := range m.elements() {
		if i == m.resting {
			finer.resting = finer.elements()
		} else {
			finer.knots = append(finer.knots, m.knots[i]+m.width(i)/2)
		}
		finer.knots = append(finer.knots, m.knots[i+1])
	}
	return finer
}

// focused returns the mesh with a short element about a point. The solution is
// far more accurate at the knots than between, and so all along such an element.
func (m mesh) focused(x float64) mesh {
	i := sort.SearchFloat64s(m.knots, x) - 1
	if i < 0 || i >= m.elements() || i == m.resting {
		return m
	}
	half := m.width(i) / 24
	m.knots = slices.Clone(m.knots)
	for _, knot := range [2]float64{x - half, x + half} {
		i := sort.SearchFloat64s(m.knots, knot)
		if i == 0 || i == len(m.knots) || min(knot-m.knots[i-1], m.knots[i]-knot) < half/2 {
			continue
		}
		if m.knots = slices.Insert(m.knots, i, knot); i <= m.resting {
			m.resting++
		}
	}
	return m
}

const (
	// thinness is the width of the resting element, as a share of its level.
	thinness = 1e-11
	// mostAtoms is the number of a law's atoms and corners that each get a knot.
	mostAtoms = 12
	// frontElements is the most that follow a falling surplus.
	frontElements = 24
)

// firstMesh returns the coarsest mesh from 0 to top, or to a barrier below that.
// It has a knot at the surplus u. Elements grow with the distance from 0 and
// from the dividend level, where the solution has layers, and faster beyond far.
func (m *Model) firstMesh(s scales, u, far, top float64) mesh {
	level, pays := m.Dividends.Level, m.pays()
	switch {
	case m.Dividends.IsBarrier():
		top = level
	case pays:
		top = max(top, 2*level)
	}
	atZero, atLevel := m.finest(s, 0), m.finest(s, level)
	length := func(x float64) float64 {
		h := atZero + x
		if x > far {
			h += 2 * (x - far)
		}
		if pays {
			h = min(h, atLevel+math.Abs(x-level))
		}
		if x < 3*s.typical {
			h = min(h, s.typical)
		}
		if spread := math.Sqrt(s.variance); s.fall > 0 && x < s.fall+3*spread {
			// Ruin is all but certain up to a front, which widens as it travels.
			width := spread * math.Sqrt(min(x/(s.speed*m.horizon()), 1))
			h = min(h, max(2*width, s.fall/frontElements, atZero))
		}
		return h
	}
	fixed := []float64{0}
	if top > 0 {
		fixed = append(fixed, top)
	}
	if pays && 0 < level && level < top {
		fixed = append(fixed, level)
	}
	wanted := []float64{u, m.Claim.Tail().Max}
	for _, end := range [2]float64{top, min(u+s.gains+s.typical, top)} { // all, or those that premium leads past
		if atoms := num.Cuts(0, end, severity.Breaks(m.Claim, 0, end)...); len(atoms) <= mostAtoms+2 {
			wanted = append(wanted, atoms[1:len(atoms)-1]...)
			break
		}
	}
	for _, x := range wanted {
		crowded := slices.ContainsFunc(fixed, func(y float64) bool { return math.Abs(x-y) < 1e-3*length(x) })
		if x < top && !crowded {
			fixed = append(fixed, x)
		}
	}
	slices.Sort(fixed)
	first := mesh{knots: []float64{0}, resting: -1}
	for i, x := range fixed {
		if i > 0 {
			first.knots = append(first.knots, divide(first.knots[first.elements()], x, length)...)
		}
		if x == level && m.sticks() {
			first.resting = first.elements()
			first.knots = append(first.knots, level+thinness*max(level, atLevel))
		}
	}
	return first
}

// divide returns the ends of elements from one point to another, with about the lengths wanted.
func divide(from, to float64, length func(x float64) float64) (ends []float64) {
	const looks = 8 // for each element
	marks := []float64{from}
	for x := from; x < to; {
		x += length(x) / looks
		marks = append(marks, x)
	}
	last := len(marks) - 1
	if last == 0 {
		return nil
	}
	total := float64(last) - (marks[last]-to)/(marks[last]-marks[last-1])
	count := math.Ceil(total/looks - 0.2)
	for k := 1.0; k < count; k++ {
		whole, part := math.Modf(total * k / count)
		ends = append(ends, marks[int(whole)]+part*(marks[int(whole)+1]-marks[int(whole)]))
	}
	return append(ends, to)
}
