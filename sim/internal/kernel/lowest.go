package kernel

import "math"

// A Term is Weight * min(claim, Limit). A piecewise-linear map is a sum of them.
type Term struct{ Weight, Limit float64 }

// Lowest follows a surplus from 0 through each of the squad's cells, in which premium
// comes evenly. The terms, at least one, add up to what is kept of a claim. The row
// comes with each cell's premium, at least 0, and is left with its lowest surplus.
func (q *Columns) Lowest(level Level, terms []Term, row *Row) { lowest(level, q, terms, row) }

// lowestGo is the twin of the lowest kernel.
func lowestGo(q *Columns, terms []Term, row *Row) {
	for column, gain := range row {
		_, row[column] = q.Below(column, terms, gain, 0, math.Inf(-1))
	}
}

// Below is Lowest for one column, from a start. It stops at the first claim that leaves
// the surplus under a level, and returns its key and the lowest surplus until then.
func (q *Columns) Below(column int, terms []Term, gain, start, level float64) (key int32, low float64) {
	step := gain * KeyUnit
	x, low := step/2, math.Inf(1)
	for i := range q.Keys {
		for _, t := range terms {
			x = math.FMA(-t.Weight, min(q.Sizes[i*Width+column], t.Limit), x)
		}
		key = q.Keys[i][column]
		if low = min(low, start+math.FMA(step, float64(key), x)); low < level {
			break
		}
	}
	return key, low
}
