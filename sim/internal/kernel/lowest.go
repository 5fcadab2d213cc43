package kernel

import (
	"math"
	"runtime"
)

// A Term is Weight * min(claim, Limit). A piecewise-linear map is a sum of them.
type Term struct{ Weight, Limit float64 }

// Lowest follows a surplus from 0 through each column's cell, in which premium
// comes evenly. The terms, at least one, add up to what is kept of a claim. The row
// comes with each cell's premium, at least 0, and is left with its lowest surplus.
func (q *Columns) Lowest(level Level, terms []Term, row *Row) {
	if level >= AVX2 {
		lowestAVX2(q, terms, row)
	} else {
		lowestGo(q, terms, row)
	}
}

// lowestGo is the twin of the lowest kernel.
func lowestGo(q *Columns, terms []Term, row *Row) {
	for column, gain := range row {
		step := gain * KeyUnit
		x, low := step/2, math.Inf(1)
		keys, sizes := q.Keys[:max(q.Counts[column], 1)], q.Sizes[column:] // the rows below the claims are no lower
		if t := terms[0]; len(terms) == 1 && t.Weight == 1 {               // the product is exact
			for i := range keys {
				x -= capAt(sizes[i*Width], t.Limit)
				low = min(low, math.FMA(step, float64(keys[i][column&(Width-1)]), x))
			}
		} else {
			for i := range keys {
				x = pay(x, sizes[i*Width], terms)
				low = min(low, math.FMA(step, float64(keys[i][column&(Width-1)]), x))
			}
		}
		row[column] = low
	}
}

func pay(x, size float64, terms []Term) float64 {
	for _, t := range terms {
		x = math.FMA(-t.Weight, capAt(size, t.Limit), x)
	}
	return x
}

// capAt is min for numbers of at least 0, whose bits are in their order. On amd64 that spares the steps for NaN and -0.
func capAt(x, limit float64) float64 {
	if runtime.GOARCH != "amd64" { // min is one instruction elsewhere
		return min(x, limit)
	}
	return math.Float64frombits(uint64(min(int64(math.Float64bits(x)), int64(math.Float64bits(limit)))))
}

// Below follows one column as Lowest does, from a start. It returns the key of the first
// claim that leaves the surplus under a level, or else of the last, and that surplus.
func (q *Columns) Below(column int, terms []Term, gain, start, level float64) (key int32, surplus float64) {
	step := gain * KeyUnit
	x := step / 2
	keys, sizes := q.Keys[:max(q.Counts[column], 1)], q.Sizes[column:]
	for i := range keys {
		x = pay(x, sizes[i*Width], terms)
		key = keys[i][column&(Width-1)]
		if surplus = start + math.FMA(step, float64(key), x); surplus < level {
			break
		}
	}
	return key, surplus
}
