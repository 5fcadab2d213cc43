// Package volterra solves the renewal-type integral equations of ruin theory by
// the fourth-order block-by-block method.
//
// As in Linz's method, which Kasumo, Kasozi and Kuznetsov use, the solution is a
// quadratic on each block, and its values at a block's middle and end are found
// together. Two things are added. The kernel is integrated against the quadratic
// exactly and blocks end at the solution's corners, so the order holds across a
// retention's atom. And each block's length follows the solution's third
// derivative, so a thin boundary layer and a tail at 1e6 mean claims are both cheap.
package volterra

import (
	"errors"
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process/severity"
)

// An Equation is
//
//	Diffusion y'(u) + Factor(u) y(u) = Forcing(u) + ∫ Kernel(u - v) y(v) dv
//
// for u from Start, with v from 0 to u. With Diffusion the method is of second order.
type Equation struct {
	Factor, Forcing func(u float64) float64
	Kernel          Kernel
	// Diffusion, if above 0, goes with y(0) = 1.
	Diffusion float64
	// History is y before Start, or nil where that is 0.
	History *Solution
	Start   float64
	// End is where to stop. If Done is set, it is only the least such point, and
	// solving goes on until Done, given u, y(u) and the integral from End, is true.
	End  float64
	Done func(u, y, beyond float64) bool
	// Claim gives the solution's corners and its scale.
	Claim severity.Law
	// Layer is the width of a boundary layer at Start, or 0.
	Layer float64
}

// The tolerances at which an equation is solved. Each about halves the blocks of the one before.
const (
	Rough  = 8 * Coarse
	Coarse = 1e-5
	Fine   = Coarse / 8
)

// Tolerances lists them.
var Tolerances = [3]float64{Rough, Coarse, Fine}

// Error estimates that of the last of the values at the Tolerances. Two may agree by
// chance, so the difference before counts too, by how fast the method converges.
func Error(values [3]float64, diffusion bool) float64 {
	gain := 4.0
	if diffusion {
		gain = 1
	}
	return max(math.Abs(values[2]-values[1]), math.Abs(values[1]-values[0])/gain)
}

// Cost is the size of the work of all three solutions, in units of about a nanosecond.
func Cost(claim severity.Law, end float64) float64 {
	return 3e7 + 1e5*float64(min(len(severity.Breaks(claim, 0, end)), 1e4))
}

// One is the constant Factor 1.
func One(float64) float64 { return 1 }

// Limits on the work. Beyond plentyOfBlocks the tolerance is eased, which the
// error estimate then shows.
const (
	mostCorners    = 256
	plentyOfBlocks = 2500
	mostBlocks     = 8000
)

// ErrRange is the error of an equation whose solution outgrows the floats or the work allowed.
var ErrRange = errors.New("the integral equation spans too wide a range to be solved")

// corners returns the points at which blocks must end, and the shortest block.
func (e *Equation) corners(tolerance float64) (points []float64, shortest float64) {
	last, size := e.End, severity.Typical(e.Claim)
	if e.Done != nil {
		last = num.Inf
	}
	atoms := severity.Breaks(e.Claim, math.SmallestNonzeroFloat64, last)
	shortest = 1e-9 * size
	switch {
	case len(atoms) > mostCorners: // each is slight, and none is worth resolving
		atoms, shortest = []float64{e.Claim.Tail().Max}, 3*size*math.Cbrt(tolerance)
	case len(atoms) <= 8:
		for _, x := range atoms {
			for _, y := range atoms {
				points = append(points, x+y)
			}
		}
	}
	for _, x := range atoms {
		points = append(points, x, e.Start+x)
	}
	return num.Cuts(e.Start, last, append(points, e.End)...)[1:], shortest
}

// Solve marches out from Start, keeping each block's relative error near tolerance.
func (e *Equation) Solve(tolerance float64) (*Solution, error) {
	s := &Solution{equation: e}
	if e.History != nil {
		s.blocks = append(s.blocks, e.History.blocks...)
	}
	corners, shortest := e.corners(tolerance)
	step := max(min(severity.Typical(e.Claim), e.End-e.Start+severity.Typical(e.Claim)*1e-3)*1e-3*math.Cbrt(tolerance), shortest)
	if e.Layer > 0 {
		step = min(step, e.Layer*math.Cbrt(tolerance))
	}
	a, first, beyond := e.Start, 1.0, 0.0
	for afterCorner := true; ; {
		if afterCorner && e.Diffusion == 0 {
			first = (e.Forcing(a*(1+1e-13)) + s.Convolve(e.Kernel, a)) / e.Factor(a)
		}
		b, atCorner := a+step, false
		if b+step/4 >= corners[0] {
			b, atCorner = max(corners[0], a+1e-9*step), true
		}
		k := e.step(s, a, b, first)
		last := k.at(b)
		if !num.Finite(last) || math.Abs(last) > 1e290 || len(s.blocks) > mostBlocks {
			return nil, ErrRange
		}
		// The block before, carried on, misses this one's end by the third derivative.
		ratio := 1 / 0.9
		if !afterCorner {
			p := &s.blocks[len(s.blocks)-1]
			miss := math.Abs(p.at(b)-last) * 0.048 * (b - a) * (b - a) / ((b - p.a) * (b - (p.a+p.b)/2))
			allowed := tolerance * math.Exp2(float64(max(len(s.blocks)-plentyOfBlocks, 0))/200) * max(math.Abs(first), math.Abs(last), 1e-300)
			if ratio = math.Cbrt(allowed / miss); ratio < 0.75 && b-a > 2*max(shortest, 1e-10*a) {
				step = max((b-a)*max(0.9*ratio, 0.2), shortest)
				continue
			}
		}
		s.blocks = append(s.blocks, k)
		if a >= e.End {
			beyond += k.rest(a)
		}
		if b >= e.End*(1-1e-12) && e.Done == nil || e.Done != nil && e.Done(b, last, beyond) {
			return s, nil
		}
		if atCorner {
			step, corners = max(step/4, shortest), corners[1:]
		} else {
			step = max((b-a)*min(0.9*ratio, 2), min(shortest, 1.3*(b-a)), 1e-10*b)
		}
		a, first, afterCorner = b, last, atCorner
	}
}

// step solves for one block's values at its middle and its end.
func (e *Equation) step(s *Solution, a, b, first float64) block {
	var matrix [2][2]float64
	var known [2]float64
	// The derivatives, at those two points, of the quadratics that are 1 at one node.
	slopes := [2][3]float64{{-1, 0, 1}, {1, -4, 3}}
	for i, u := range [2]float64{(a + b) / 2, b} {
		piece := 0
		m, d := e.Kernel.moments(a, b, u, &piece), e.Diffusion/(b-a)
		known[i] = e.Forcing(u*(1-1e-13)) + s.Convolve(e.Kernel, u) + first*(m[0]-3*m[1]+2*m[2]-d*slopes[i][0])
		matrix[i] = [2]float64{d*slopes[i][1] - 4*(m[1]-m[2]), d*slopes[i][2] - (2*m[2] - m[1])}
		matrix[i][i] += e.Factor(u)
	}
	determinant := matrix[0][0]*matrix[1][1] - matrix[0][1]*matrix[1][0]
	return newBlock(a, b, first,
		(known[0]*matrix[1][1]-known[1]*matrix[0][1])/determinant, (known[1]*matrix[0][0]-known[0]*matrix[1][0])/determinant)
}
