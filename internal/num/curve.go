package num

import (
	"math"
	"sort"
)

// A Curve is a piecewise polynomial that stands in for a costly function.
type Curve struct {
	// Knots ascend; piece i lies between Knots[i] and Knots[i+1].
	Knots  []float64
	Pieces []Piece
}

// A Piece is a polynomial in (x - Mid) * Scale, which runs from -1 to 1.
type Piece struct {
	Mid, Scale float64
	Coef       []float64
}

// At evaluates the polynomial.
func (p *Piece) At(x float64) float64 {
	s, v := (x-p.Mid)*p.Scale, 0.0
	for i := len(p.Coef) - 1; i >= 0; i-- {
		v = v*s + p.Coef[i]
	}
	return v
}

// Primitive returns the antiderivative that is 0 at the piece's middle.
func (p *Piece) Primitive() Piece {
	coef := make([]float64, len(p.Coef)+1)
	for i, c := range p.Coef {
		coef[i+1] = c / (float64(i+1) * p.Scale)
	}
	return Piece{p.Mid, p.Scale, coef}
}

const fitNodes = 10

// cosines[k][j] is the Chebyshev polynomial k at node j; powers[k] are its coefficients.
var cosines, powers = func() (c, p [fitNodes][fitNodes]float64) {
	p[0][0], p[1][1] = 1, 1
	for k := range fitNodes {
		for j := range fitNodes {
			c[k][j] = math.Cos(math.Pi * float64(k) * (float64(j) + 0.5) / fitNodes)
			if k >= 2 {
				p[k][j] = -p[k-2][j]
				if j > 0 {
					p[k][j] += 2 * p[k-1][j-1]
				}
			}
		}
	}
	return c, p
}()

// Polynomial fits f on [0, 1] to an absolute error, in as few powers of 2x - 1 as it
// can. It reports false if one Piece cannot meet that error.
func Polynomial(f func(float64) float64, tolerance float64) (coef []float64, ok bool) {
	p, err, _ := interpolate(f, 0, 1)
	// The highest Chebyshev terms go, while together they stay within a tenth of the error.
	coef, room := p.Coef, tolerance/10
	for k := len(coef) - 1; k > 0; k-- {
		term := coef[k] / powers[k][k]
		if room -= math.Abs(term); room < 0 {
			break
		}
		for j := range k {
			coef[j] -= term * powers[k][j]
		}
		coef = coef[:k]
	}
	return coef, err <= tolerance
}

// interpolate returns the Chebyshev interpolant on [a, b], an estimate of its
// error, and the least magnitude that f took.
func interpolate(f func(float64) float64, a, b float64) (p Piece, err, least float64) {
	p = Piece{Mid: a + (b-a)/2, Scale: 2 / (b - a)}
	var y, series [fitNodes]float64
	least = Inf
	flat := true
	for j := range y {
		y[j] = f(p.Mid + cosines[1][j]/p.Scale)
		least, flat = min(least, math.Abs(y[j])), flat && y[j] == y[0]
	}
	if flat {
		p.Coef = []float64{y[0]}
	} else {
		p.Coef = make([]float64, fitNodes)
		for k := range series {
			for j := range y {
				series[k] += y[j] * cosines[k][j] * 2 / fitNodes
			}
			if k == 0 {
				series[0] /= 2
			}
			for j := range p.Coef {
				p.Coef[j] += series[k] * powers[k][j]
			}
		}
	}
	// The nodes stop short of the ends, where a steep stretch could hide.
	inset := (b - a) * 1e-9
	for _, x := range [2]float64{max(a+inset, math.Nextafter(a, b)), min(b-inset, math.Nextafter(b, a))} {
		inner := min(max(x, a+1e-13*math.Abs(a)), b-1e-13*math.Abs(b))
		err = max(err, math.Abs(p.At(inner)-f(inner)))
	}
	return p, max(err, math.Abs(series[fitNodes-1])/8), least
}

// Fit approximates f from the first cut to the last, halving pieces until each
// meets the relative or the absolute error. The cuts include every jump of f.
func Fit(f func(float64) float64, cuts []float64, rel, abs float64) *Curve {
	c := &Curve{Knots: []float64{cuts[0]}}
	var split func(a, b, before float64, depth int)
	split = func(a, b, before float64, depth int) {
		p, err, least := interpolate(f, a, b)
		noise := err < 1e-5*least && err > before/1.3 // halving no longer helps
		tiny := b-a < 1e-11*math.Abs(a) || depth == 60
		if !(err > rel*least+abs) || noise || tiny {
			c.Knots, c.Pieces = append(c.Knots, b), append(c.Pieces, p)
			return
		}
		split(a, p.Mid, err, depth+1)
		split(p.Mid, b, err, depth+1)
	}
	for i := 1; i < len(cuts); i++ {
		if cuts[i] > cuts[i-1] {
			split(cuts[i-1], cuts[i], Inf, 0)
		}
	}
	return c
}

// End returns the last knot.
func (c *Curve) End() float64 { return c.Knots[len(c.Knots)-1] }

// Find returns the piece that holds x, or the nearest one. A knot belongs to
// the piece on its right.
func (c *Curve) Find(x float64) int {
	return sort.Search(len(c.Pieces)-1, func(i int) bool { return c.Knots[i+1] > x })
}

// At evaluates the curve.
func (c *Curve) At(x float64) float64 { return c.Pieces[c.Find(x)].At(x) }

// Integral returns the integral from the first knot to x, as a curve.
func (c *Curve) Integral() *Curve {
	out := &Curve{Knots: c.Knots, Pieces: make([]Piece, len(c.Pieces))}
	sum := 0.0
	for i := range c.Pieces {
		p := c.Pieces[i].Primitive()
		p.Coef[0] = sum - p.At(c.Knots[i])
		out.Pieces[i], sum = p, p.At(c.Knots[i+1])
	}
	return out
}

// Remainder returns beyond plus the integral from x to the last knot, as a
// curve. It is summed from the right, so a thin tail keeps its digits.
func (c *Curve) Remainder(beyond float64) *Curve {
	out := &Curve{Knots: c.Knots, Pieces: make([]Piece, len(c.Pieces))}
	for i := len(c.Pieces) - 1; i >= 0; i-- {
		p := c.Pieces[i].Primitive()
		for k := range p.Coef {
			p.Coef[k] = -p.Coef[k]
		}
		p.Coef[0] = beyond - p.At(c.Knots[i+1])
		out.Pieces[i], beyond = p, p.At(c.Knots[i])
	}
	return out
}

// Descend returns the x at which a decreasing curve falls to y.
func (c *Curve) Descend(y float64) float64 {
	i := sort.Search(len(c.Pieces)-1, func(i int) bool { return c.Pieces[i].At(c.Knots[i+1]) <= y })
	p, a, b := &c.Pieces[i], c.Knots[i], c.Knots[i+1]
	switch {
	case p.At(a) <= y:
		return a
	case p.At(b) >= y:
		return b
	}
	return RootTo(func(x float64) float64 { return p.At(x) - y }, a, b, 1e-14*(b-a))
}

// Averages returns the curve's mean over each of n cells of width h from 0.
// Beyond its end the curve counts as 0.
func (c *Curve) Averages(h float64, n int) []float64 {
	means := make([]float64, n)
	for i := range c.Pieces {
		p, end := c.Pieces[i].Primitive(), c.Knots[i+1]
		from := p.At(c.Knots[i])
		for j := int(min(c.Knots[i]/h, float64(n))); j < n && float64(j)*h < end; j++ {
			to := p.At(min(float64(j+1)*h, end))
			means[j] += (to - from) / h
			from = to
		}
	}
	return means
}
