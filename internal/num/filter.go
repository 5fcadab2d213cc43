package num

import "math"

// fade returns the integral of the piece times exp(-rate |y - x|), for y from x
// to another point of it on either side.
func (p *Piece) fade(x, other, rate float64) float64 {
	// Taylor coefficients about x, by repeated synthetic division.
	var room [fitNodes + 2]float64
	c, s := append(room[:0], p.Coef...), (x-p.Mid)*p.Scale
	sum, power, step := 0.0, 1.0, math.Copysign(p.Scale, other-x)
	for k := range c {
		for i := len(c) - 2; i >= k; i-- {
			c[i] += s * c[i+1]
		}
		sum += c[k] * power * PowerExp(k, -rate, math.Abs(other-x))
		power *= step
	}
	return sum
}

// Lagged returns the function x -> ∫ c(y) exp(-rate (x - y)) dy, over y from the
// first knot to x. Beyond its end the curve counts as 0.
func (c *Curve) Lagged(rate float64) func(x float64) float64 {
	carried := make([]float64, len(c.Knots))
	at := func(i int, x float64) float64 {
		return carried[i]*math.Exp(-rate*(x-c.Knots[i])) + c.Pieces[i].fade(x, c.Knots[i], rate)
	}
	for i := range c.Pieces {
		carried[i+1] = at(i, c.Knots[i+1])
	}
	return func(x float64) float64 {
		if x > c.End() {
			return carried[len(c.Pieces)] * math.Exp(-rate*(x-c.End()))
		}
		return at(c.Find(x), x)
	}
}

// Leading returns the function x -> ∫ c(y) exp(-rate (y - x)) dy, over y from x
// on, given its value at the last knot.
func (c *Curve) Leading(rate, last float64) func(x float64) float64 {
	carried := make([]float64, len(c.Knots))
	carried[len(c.Pieces)] = last
	at := func(i int, x float64) float64 {
		return carried[i+1]*math.Exp(-rate*(c.Knots[i+1]-x)) + c.Pieces[i].fade(x, c.Knots[i+1], rate)
	}
	for i := len(c.Pieces) - 1; i >= 0; i-- {
		carried[i] = at(i, c.Knots[i])
	}
	return func(x float64) float64 { return at(c.Find(x), x) }
}
