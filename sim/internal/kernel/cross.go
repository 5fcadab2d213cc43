package kernel

import "math"

// CellCurves take several surpluses through one cell, with interest and dividends.
//
// They follow the surpluses' heights above the dividend level, discounted to the cell's start.
// Measured against the income that a surplus at that level has gained, a height rises
// with slope 1 until it reaches 0. So the stretch of each gap that it spends above
// the level is known without a root, and what that stretch pays is a difference of polynomials.
type CellCurves struct {
	// Gained and Discount are polynomials in twice the share of the cell, less 1.
	// Like those below, they have their highest power first.
	Gained, Discount []float64
	// Drain and Value are polynomials in Gained times Scale, less 1. They add up the
	// dividends of a surplus that stays above the level: discounted like a height,
	// and at their own rate. Without dividends both are empty.
	Drain, Value []float64
	Scale        float64
	// Ruin is the height of the ruin level, not discounted.
	Ruin float64
	// Restore is 1 if a Crossing is to put the dividends back, and else 0.
	Restore float64
}

// A Crossing is how the surpluses fare.
type Crossing struct {
	// Height comes as at the cell's start, and is left as at its end. Paying is 1 or 0.
	Height, Paying Row
	// Paid is the Drain that is put back, and Value the dividends' value.
	Paid, Value Row
	// Over the claims and the cell's end, High is the highest Height before what it has
	// yet to pay, Deep the lowest with Paid added, and Low the lowest above the ruin level.
	High, Deep, Low Row
}

// Cross takes a surplus through each column of some groups, each of which has a crossing.
func (c *CellCurves) Cross(level Level, groups []Columns, p []Crossing) {
	for ; level == AVX512 && len(groups) >= 2; groups, p = groups[2:], p[2:] {
		crossAVX512(c, (*[2]Columns)(groups), (*[2]Crossing)(p))
	}
	for i := range groups {
		if level >= AVX2 {
			crossAVX2(c, &groups[i], &p[i])
		} else {
			crossGo(c, &groups[i], &p[i])
		}
	}
}

func horner(powers []float64, x float64) float64 {
	sum := powers[0]
	for _, power := range powers[1:] {
		sum = math.FMA(sum, x, power)
	}
	return sum
}

// crossGo is the twin of the cross kernel.
func crossGo(c *CellCurves, q *Columns, p *Crossing) {
	for column, height := range p.Height {
		var before, paid, value float64
		high, deep, low := math.Inf(-1), math.Inf(1), math.Inf(1)
		for i := range len(q.Keys) + 1 {
			at, outgo := 1.0, 0.0
			if i < len(q.Keys) {
				at = math.FMA(float64(q.Keys[i][column]), 2*KeyUnit, KeyUnit-1)
				outgo = q.Sizes[i*Width+column]
			}
			gained, discount := horner(c.Gained, at), horner(c.Discount, at)
			gap := gained - before
			height += gap
			before = gained
			high = max(high, height)
			if len(c.Drain) > 0 {
				to := math.FMA(gained, c.Scale, -1)
				from := math.FMA(-min(max(height, 0), gap)*p.Paying[column], c.Scale, to)
				drain := horner(c.Drain, to) - horner(c.Drain, from)
				height -= drain
				paid = math.FMA(drain, c.Restore, paid)
				value += horner(c.Value, to) - horner(c.Value, from)
			}
			height = math.FMA(-outgo, discount, height)
			deep, low = min(deep, height+paid), min(low, math.FMA(-c.Ruin, discount, height))
		}
		p.Height[column], p.Paid[column], p.Value[column] = height, paid, value
		p.High[column], p.Deep[column], p.Low[column] = high, deep, low
	}
}
