package volterra

import (
	"sort"

	"github.com/ruinsim/ruinsim/internal/num"
)

// A block is the quadratic c[0] + c[1] s + c[2] s² on [a, b], s running from 0 to 1.
type block struct {
	a, b float64
	c    [3]float64
}

func newBlock(a, b, first, middle, last float64) block {
	return block{a, b, [3]float64{first, 4*middle - 3*first - last, 2 * (first - 2*middle + last)}}
}

func (k *block) at(u float64) float64 {
	s := (u - k.a) / (k.b - k.a)
	return k.c[0] + s*(k.c[1]+s*k.c[2])
}

// rest returns the integral from u to the block's end.
func (k *block) rest(u float64) float64 {
	return (k.b - u) * (k.at(u) + 4*k.at((u+k.b)/2) + k.at(k.b)) / 6
}

// A Solution is a function from 0 on, a quadratic on each block.
type Solution struct {
	equation *Equation
	blocks   []block
}

// Blocks returns the number of blocks.
func (s *Solution) Blocks() int { return len(s.blocks) }

func (s *Solution) find(u float64) int {
	return sort.Search(len(s.blocks)-1, func(i int) bool { return s.blocks[i].b > u })
}

// At returns the solution at u. It puts the blocks back into the equation, which
// is an order more accurate than reading one of them.
func (s *Solution) At(u float64) float64 {
	e := s.equation
	if e == nil || e.Diffusion > 0 || u < e.Start {
		return s.blocks[s.find(u)].at(u)
	}
	return (e.Forcing(u) + s.Convolve(e.Kernel, u)) / e.Factor(u)
}

// Integral returns the integral between two points.
func (s *Solution) Integral(from, to float64) float64 {
	sum := 0.0
	for i := s.find(to); i >= 0 && s.blocks[i].b > from; i-- {
		k := &s.blocks[i]
		sum += k.rest(max(from, k.a)) - k.rest(min(to, k.b))
	}
	return sum
}

// Primitive returns start plus the integral from 0.
func (s *Solution) Primitive(start float64) *Solution {
	p := &Solution{}
	for _, k := range s.blocks {
		end := start + k.rest(k.a)
		p.blocks, start = append(p.blocks, newBlock(k.a, k.b, start, end-k.rest((k.a+k.b)/2), end)), end
	}
	return p
}

// A Kernel is Scale times a Curve, which counts as 0 beyond its end, plus a Constant.
type Kernel struct {
	Curve           *num.Curve
	Scale, Constant float64
}

// Convolve returns the integral of kernel(u - v) y(v), for v from 0 to u or to
// the solution's end.
func (s *Solution) Convolve(kernel Kernel, u float64) float64 {
	sum, piece := 0.0, 0
	for i := len(s.blocks) - 1; i >= 0; i-- {
		k := &s.blocks[i]
		if k.a >= u {
			continue
		}
		if kernel.Constant == 0 && u-k.b > kernel.Curve.End() {
			break
		}
		m := kernel.moments(k.a, k.b, u, &piece)
		sum += m[0]*k.c[0] + m[1]*k.c[1] + m[2]*k.c[2]
	}
	return sum
}

var flatRule, shortRule, fullRule = num.Gauss(2), num.Gauss(3), num.Gauss(6)

// moments returns the integrals of kernel(u - v) s^k over the part of the block
// [a, b] that lies below u. They are taken piece by piece of the kernel, so its
// jumps cost no accuracy. piece is where the search for the first one starts.
func (kernel *Kernel) moments(a, b, u float64, piece *int) (m [3]float64) {
	curve, inverse := kernel.Curve, 1/(b-a)
	near, far := max(u-b, 0), u-a
	for ; *piece < len(curve.Pieces); *piece++ {
		lo, hi := max(near, curve.Knots[*piece]), min(far, curve.Knots[*piece+1])
		if p := &curve.Pieces[*piece]; hi > lo {
			r := &fullRule
			if len(p.Coef) == 1 {
				r = &flatRule
			} else if (hi-lo)*p.Scale < 0.15 {
				r = &shortRule
			}
			for j, node := range r.Nodes {
				x := lo + (hi-lo)*node
				w, s := r.Weights[j]*(hi-lo)*p.At(x), (far-x)*inverse
				m[0], m[1], m[2] = m[0]+w, m[1]+w*s, m[2]+w*s*s
			}
		}
		if curve.Knots[*piece+1] >= far {
			break
		}
	}
	top := min(far*inverse, 1)
	flat := kernel.Constant * (b - a) * top
	return [3]float64{kernel.Scale*m[0] + flat, kernel.Scale*m[1] + flat*top/2, kernel.Scale*m[2] + flat*top*top/3}
}
