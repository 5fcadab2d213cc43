package kernel

import "math"

// A Term is Weight * min(claim, Limit). A piecewise-linear map is a sum of them.
type Term struct{ Weight, Limit float64 }

// Lowest follows a surplus from 0 through each column's cell, in which premium
// comes evenly. The terms, at least one, add up to what is kept of a claim. The row
// comes with each cell's premium, at least 0, and is left with its lowest surplus.
func (q *Columns) Lowest(level Level, terms []Term, row *Row) {
	if level == AVX2 {
		lowestAVX2(q, terms, row)
	} else {
		lowestGo(q, terms, row)
	}
}

// lowestGo is the twin of the lowest kernel.
func lowestGo(q *Columns, terms []Term, row *Row) {
	for column, gain := range row {
		if len(terms) == 1 {
			row[column] = q.lowestByOne(column, terms[0], gain)
		} else {
			_, row[column] = q.Below(column, terms, gain, 0, math.Inf(-1))
		}
	}
}

func (q *Columns) lowestByOne(column int, t Term, gain float64) float64 {
	step, weight := gain*KeyUnit, -t.Weight
	x, low := step/2, math.Inf(1)
	keys, sizes := q.Keys[:max(q.Counts[column], 1)], q.Sizes[column:]
	for i := range keys {
		x = math.FMA(weight, min(sizes[i*Width], t.Limit), x)
		low = min(low, math.FMA(step, float64(keys[i][column&(Width-1)]), x))
	}
	return low
}

// Below is Lowest for one column, from a start. It stops at the first claim that leaves
// the surplus under a level, and returns its key and the lowest surplus until then.
func (q *Columns) Below(column int, terms []Term, gain, start, level float64) (key int32, low float64) {
	step := gain * KeyUnit
	x := step / 2
	low = math.Inf(1)
	keys := q.Keys[:max(q.Counts[column], 1)] // the rows below the claims are no lower
	for i := range keys {
		size := q.Sizes[i*Width+column]
		for _, t := range terms {
			x = math.FMA(-t.Weight, min(size, t.Limit), x)
		}
		key = keys[i][column&(Width-1)]
		low = min(low, start+math.FMA(step, float64(key), x))
		if low < level {
			break
		}
	}
	return key, low
}
