package kolmogorov

import "github.com/ruinsim/ruinsim/internal/num"

// A weight is a curve, such as a survival function, whose moments over any
// interval are quick to find however many pieces it has: a binary tree holds,
// for each run of pieces, a few point masses with the same moments.
type weight struct {
	curve *num.Curve
	// masses[n] belongs to node n of the tree, whose children are 2n and 2n + 1.
	masses [][orders]float64
}

func newWeight(curve *num.Curve) *weight {
	size := 1
	for size < len(curve.Pieces) {
		size *= 2
	}
	w := &weight{curve, make([][orders]float64, size)}
	w.build(1, 0, len(curve.Pieces))
	return w
}

// build fills in the node for the pieces from first up to end, and those below it.
func (w *weight) build(node, first, end int) {
	if end-first < 2 {
		return
	}
	middle := (first + end) / 2
	w.build(2*node, first, middle)
	w.build(2*node+1, middle, end)
	var m moments
	from, to := w.curve.Knots[first], w.curve.Knots[end]
	w.collect(&m, from, to, 2*node, first, middle)
	w.collect(&m, from, to, 2*node+1, middle, end)
	w.masses[node] = m.weights()
}

// collect adds a node's part to the moments over an interval.
func (w *weight) collect(m *moments, from, to float64, node, first, end int) {
	lo, hi := w.curve.Knots[first], w.curve.Knots[end]
	scale := 1 / (to - from)
	switch {
	case hi <= from || lo >= to:
	case end-first == 1:
		lo, hi = max(lo, from), min(hi, to)
		piece, r := &w.curve.Pieces[first], &pieceRule
		if len(piece.Coef) == 1 {
			r = &elementRule
		}
		start, width := (lo-from)*scale, (hi-lo)*scale
		// Horner's rule runs at all the nodes side by side.
		var at, heights [pieceNodes]float64
		for q, s := range r.Nodes {
			at[q] = (lo + s*(hi-lo) - piece.Mid) * piece.Scale
		}
		for k := len(piece.Coef) - 1; k >= 0; k-- {
			for q := range heights {
				heights[q] = heights[q]*at[q] + piece.Coef[k]
			}
		}
		for q, s := range r.Nodes {
			m.add(r.Weights[q]*width*heights[q], start+s*width)
		}
	case from <= lo && hi <= to:
		start, width := (lo-from)*scale, (hi-lo)*scale
		for q, s := range momentRule.Nodes {
			m.add(w.masses[node][q]*width, start+s*width)
		}
	default:
		middle := (first + end) / 2
		w.collect(m, from, to, 2*node, first, middle)
		w.collect(m, from, to, 2*node+1, middle, end)
	}
}

// over returns the moments between two points. Beyond its end the curve counts as 0.
func (w *weight) over(from, to float64) (m moments) {
	switch {
	case from >= w.curve.End():
	case to > from:
		w.collect(&m, from, to, 1, 0, len(w.curve.Pieces))
	default: // too thin for floating point
		m[0] = w.curve.At(from)
	}
	return m
}
