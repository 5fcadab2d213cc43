package severity

import (
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/ruinsim/ruinsim/internal/num"
)

// NewPiecewisePareto returns the law whose survival falls from each threshold on as a
// type I Pareto's with that shape. The first threshold is the least claim. Any shape but the last may be 0.
func NewPiecewisePareto(thresholds, shapes []float64) (Law, error) {
	n := len(thresholds)
	if n == 0 || len(shapes) != n {
		return nil, fmt.Errorf("there are %d thresholds and %d shapes; give one shape for each threshold", n, len(shapes))
	}
	p := &piecewisePareto{thresholds: slices.Clone(thresholds), shapes: slices.Clone(shapes), above: []float64{1}}
	for i, t := range thresholds {
		switch {
		case !(t > 0 && num.Finite(t)) || i > 0 && t <= thresholds[i-1]:
			return nil, fmt.Errorf("the threshold %g must be finite, and above 0 and the one before it", t)
		case !(shapes[i] >= 0 && num.Finite(shapes[i])) || i == n-1 && shapes[i] == 0:
			return nil, fmt.Errorf("the shape from %g is %g; it must be at least 0, and the last one above 0", t, shapes[i])
		case i > 0:
			p.above = append(p.above, p.above[i-1]*math.Pow(thresholds[i-1]/t, shapes[i-1]))
		}
	}
	return p, nil
}

type piecewisePareto struct {
	thresholds, shapes []float64
	above              []float64 // the survival at each threshold
}

func (p *piecewisePareto) Survival(x float64) float64 {
	i := max(sort.SearchFloat64s(p.thresholds, x)-1, 0)
	return p.above[i] * Pareto1{p.shapes[i], p.thresholds[i]}.Survival(x)
}

func (p *piecewisePareto) InverseSurvival(q float64) float64 {
	i := sort.Search(len(p.above), func(i int) bool { return p.above[i] <= q }) - 1
	if i < 0 {
		return p.thresholds[0]
	}
	return Pareto1{p.shapes[i], p.thresholds[i]}.InverseSurvival(q / p.above[i])
}

func (p *piecewisePareto) Breaks(lo, hi float64) []float64 { return within(lo, hi, p.thresholds...) }

func (p *piecewisePareto) Tail() Tail { return Heavy(p.shapes[len(p.shapes)-1]) }

func (p *piecewisePareto) String() string {
	return fmt.Sprintf("piecewise Pareto (thresholds %.6g, shapes %.6g)", p.thresholds, p.shapes)
}

func (p *piecewisePareto) validate() error { return nil }

func (p *piecewisePareto) integral(n int, r, a, b float64) (sum float64) {
	if a < p.thresholds[0] {
		sum = num.PowerExp(n, r, min(b, p.thresholds[0])-a)
	}
	for i, t := range p.thresholds {
		from, to := max(a, t), b
		if i+1 < len(p.thresholds) {
			to = min(b, p.thresholds[i+1])
		}
		switch {
		case to <= from:
		case p.shapes[i] == 0:
			sum += p.above[i] * reweigh(n, r, from-a, 1, func(j int) float64 { return num.PowerExp(j, r, to-from) })
		default:
			sum += p.above[i] * integralFrom(Pareto1{p.shapes[i], t}, n, r, a, from, to)
		}
	}
	return sum
}
