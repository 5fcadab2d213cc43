package kolmogorov

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/gonum"
	"gonum.org/v1/gonum/floats"
)

// A hessenberg is a square matrix of blocks with one diagonal of them above the
// main one: claims reach far down, but nothing jumps up. It is factorised in
// place, from its last row, in a time proportional to its number of entries.
type hessenberg struct {
	// size is that of a block. first[i] is the first column of block row i that is not 0, and ascends.
	size  int
	first []int
	// rows[r] runs from that column to the end of the diagonal block, which
	// factorise replaces by its inverse.
	rows [][]float64
	// blockRows[i] has the rows of block row i, end to end.
	blockRows [][]float64
	// above[r] is row r of the block above the diagonal, which factorise replaces by a multiplier.
	above [][]float64
	work  []float64
}

func newHessenberg(size int, firstBlocks []int) *hessenberg {
	h := &hessenberg{size: size, work: make([]float64, size)}
	for i, first := range firstBlocks {
		h.first = append(h.first, first*size)
		width := (i + 1 - first) * size
		entries, above := make([]float64, size*width), make([]float64, size*size)
		h.blockRows = append(h.blockRows, entries)
		for k := range size {
			h.rows = append(h.rows, entries[k*width:][:width])
			h.above = append(h.above, above[k*size:][:size])
		}
	}
	return h
}

// split returns a row's entries left of its diagonal block, and those within it.
func (h *hessenberg) split(r int) (left, diagonal []float64) {
	row := h.rows[r]
	return row[:len(row)-h.size], row[len(row)-h.size:]
}

func (h *hessenberg) factorise() {
	n := h.size
	diagonal := make([][]float64, n)
	for i := len(h.first) - 1; i >= 0; i-- {
		for r := i * n; r < (i+1)*n && i+1 < len(h.first); r++ {
			clear(h.work)
			for k, a := range h.above[r] {
				floats.AddScaled(h.work, a, diagonal[k])
			}
			copy(h.above[r], h.work)
			for k, multiplier := range h.above[r] {
				left, _ := h.split((i+1)*n + k)
				floats.AddScaled(h.rows[r][h.first[i+1]-h.first[i]:], -multiplier, left)
			}
		}
		for k := range diagonal {
			_, diagonal[k] = h.split(i*n + k)
		}
		invert(diagonal)
	}
}

// invert replaces a small matrix by its inverse, by Gauss-Jordan elimination with row pivots.
func invert(a [][]float64) {
	swaps := make([]int, 0, 64)
	for c := range a {
		pivot := c
		for r := c + 1; r < len(a); r++ {
			if math.Abs(a[r][c]) > math.Abs(a[pivot][c]) {
				pivot = r
			}
		}
		swaps = append(swaps, pivot)
		row := a[c]
		for k := range row {
			row[k], a[pivot][k] = a[pivot][k], row[k]
		}
		scale := 1 / row[c]
		row[c] = 1
		for k := range row {
			row[k] *= scale
		}
		for r, other := range a {
			if factor := other[c]; r != c {
				other[c] = 0
				for k, x := range row {
					other[k] -= factor * x
				}
			}
		}
	}
	for c := len(a) - 1; c >= 0; c-- {
		for _, row := range a {
			row[c], row[swaps[c]] = row[swaps[c]], row[c]
		}
	}
}

// dot is for the few entries of one block, where a call of assembly costs more than it saves.
func dot(a, b []float64) (sum float64) {
	for k, x := range a {
		sum += x * b[k]
	}
	return sum
}

// flush drops what would soon be subnormal, and so slow.
func flush(x float64) float64 {
	if math.Abs(x) < 1e-150 {
		return 0
	}
	return x
}

// subtractLeft takes from y the product of x with what lies left of the diagonal in a block row, or with its transpose.
func (h *hessenberg) subtractLeft(transpose blas.Transpose, i int, x, y []float64) {
	if columns := i*h.size - h.first[i]; columns > 0 {
		gonum.Implementation{}.Dgemv(transpose, h.size, columns, -1, h.blockRows[i], columns+h.size, x, 1, 1, y, 1)
	}
}

// solve replaces b by the x with A x = b.
func (h *hessenberg) solve(b []float64) {
	n := h.size
	for r := len(b) - n - 1; r >= 0; r-- {
		b[r] -= dot(h.above[r], b[(r/n+1)*n:])
	}
	for i, first := range h.first {
		copy(h.work, b[i*n:])
		h.subtractLeft(blas.NoTrans, i, b[first:i*n], h.work)
		for k := range h.work {
			_, inverse := h.split(i*n + k)
			b[i*n+k] = flush(dot(inverse, h.work))
		}
	}
}

// solveTransposed replaces b by the x with Aᵀ x = b.
func (h *hessenberg) solveTransposed(b []float64) {
	n := h.size
	for i := len(h.first) - 1; i >= 0; i-- {
		own := b[i*n : (i+1)*n]
		copy(h.work, own)
		clear(own)
		for k, x := range h.work {
			_, inverse := h.split(i*n + k)
			for l, a := range inverse {
				own[l] += x * a
			}
		}
		some := false
		for k := range own {
			own[k] = flush(own[k])
			some = some || own[k] != 0
		}
		if some {
			h.subtractLeft(blas.Trans, i, own, b[h.first[i]:i*n])
		}
	}
	for i := range len(h.first) - 1 {
		next := b[(i+1)*n:]
		for r := i * n; r < (i+1)*n; r++ {
			for l, multiplier := range h.above[r] {
				next[l] -= multiplier * b[r]
			}
		}
	}
}
