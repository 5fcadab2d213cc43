package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/search"
)

// peak returns where a function of one number is greatest: by a grid, and then
// by golden sections round the grid's best point. The function may be -∞ in places.
func peak(r search.Range, f func(float64) float64) (at, value float64) {
	const cells, golden = 48, 0.381966011250105
	step := (r.High - r.Low) / cells
	at, value = r.Low, f(r.Low)
	for i := 1; i <= cells; i++ {
		x := r.Low + float64(i)*step
		if y := f(x); y > value {
			at, value = x, y
		}
	}
	for lo, hi := max(at-step, r.Low), min(at+step, r.High); hi-lo > 1e-9 && num.Finite(value); {
		x := at + golden*(hi-at)
		if at-lo > hi-at {
			x = at - golden*(at-lo)
		}
		if y := f(x); y > value {
			at, value, x = x, y, at
		}
		if x < at {
			lo = x
		} else {
			hi = x
		}
	}
	return at, value
}

func moved(point []float64, coordinate int, by float64) []float64 {
	point = slices.Clone(point)
	point[coordinate] += by
	return point
}

// widths returns, for each coordinate, a part of the width of a log-likelihood's peak, which may be of any size.
func widths(f func([]float64) float64, point []float64, part float64) []float64 {
	top, steps := f(point), make([]float64, len(point))
	for i := range steps {
		h := 1e-4
		for range 2 {
			h = min(part*h/math.Sqrt(math.Abs(f(moved(point, i, h))+f(moved(point, i, -h))-2*top)), part)
		}
		steps[i] = h
	}
	return steps
}

// differences returns a function's gradient, and its second derivatives with their signs turned.
func differences(f func([]float64) float64, point, steps []float64) (*mat.VecDense, *mat.SymDense) {
	top := f(point)
	gradient, curvature := mat.NewVecDense(len(point), nil), mat.NewSymDense(len(point), nil)
	for i, h := range steps {
		up, down := moved(point, i, h), moved(point, i, -h)
		higher, lower := f(up), f(down)
		gradient.SetVec(i, (higher-lower)/(2*h))
		curvature.SetSym(i, i, (2*top-higher-lower)/(h*h))
		for j, k := range steps[:i] {
			across := f(moved(up, j, -k)) + f(moved(down, j, k)) - f(moved(up, j, k)) - f(moved(down, j, -k))
			curvature.SetSym(i, j, across/(4*h*k))
		}
	}
	return gradient, curvature
}

// climb goes up a log-likelihood by Newton's method, damped as Levenberg and
// Marquardt damp it. On a ridge with no top it gives up after some steps.
func climb(point []float64, f func([]float64) float64) []float64 {
	value, damping := f(point), 0.01
	for range 80 {
		gradient, curvature := differences(f, point, widths(f, point, 0.003))
		if !num.Finite(mat.Sum(curvature)) {
			return point
		}
		for ; ; damping = max(8*damping, 1e-6) {
			if damping > 1e8 {
				return point
			}
			next := newtonStep(point, gradient, curvature, damping)
			if next == nil {
				continue
			}
			if reached := f(next); reached >= value {
				if reached-value < 1e-9 && damping < 1e-3 {
					return next
				}
				point, value = next, reached
				break
			}
		}
		damping /= 16
	}
	return point
}

// newtonStep returns the next point, at most 1 away, or nil if the damping is too weak to give one.
func newtonStep(point []float64, gradient *mat.VecDense, curvature *mat.SymDense, damping float64) []float64 {
	damped := mat.NewSymDense(len(point), nil)
	damped.CopySym(curvature)
	for i := range point {
		damped.SetSym(i, i, curvature.At(i, i)+damping*(math.Abs(curvature.At(i, i))+1e-6))
	}
	var factors mat.Cholesky
	var step mat.VecDense
	if !factors.Factorize(damped) || factors.SolveVecTo(&step, gradient) != nil {
		return nil
	}
	return floats.AddScaledTo(make([]float64, len(point)), point, min(1, 1/mat.Norm(&step, 2)), step.RawVector().Data)
}
