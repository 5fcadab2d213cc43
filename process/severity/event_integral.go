package severity

import (
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/internal/num"
)

// runLength is how many runs, or pieces, make one run of the next level.
const runLength = 8

// A run is a stretch of a spreadLaw's pieces. For a function that is smooth across it, the integral
// of the function times the survival is the sum of the weights times its values at Gauss's nodes.
type run struct {
	from, to float64
	weights  [panelNodes]float64
}

func (r *run) node(i int) float64 { return r.from + (r.to-r.from)*(1+gauss.nodes[i])/2 }

// runWithin returns the run from one amount to another in one piece.
func (l *spreadLaw) runWithin(piece int, from, to float64) run {
	r := run{from: from, to: to}
	for i := range r.weights {
		r.weights[i] = gauss.weights[i] * (to - from) / 2 * l.survivalIn(piece, r.node(i))
	}
	return r
}

// joined returns the run that some neighbours make up, with their moments.
func joined(parts []run) run {
	whole := run{from: parts[0].from, to: parts[len(parts)-1].to}
	var moments [panelNodes]float64
	for p := range parts {
		for i, term := range parts[p].weights {
			s := 2*(parts[p].node(i)-whole.from)/(whole.to-whole.from) - 1
			for k := range moments {
				moments[k] += term
				term *= s
			}
		}
	}
	for i := range whole.weights {
		for k, moment := range moments {
			whole.weights[i] += gauss.fit[k][i] * moment
		}
	}
	return whole
}

func (l *spreadLaw) addRuns() {
	level := make([]run, len(l.densities))
	for piece := range level {
		level[piece] = l.runWithin(piece, l.edges[piece], l.edges[piece+1])
	}
	for l.runs = [][]run{level}; len(level) > 1; l.runs = append(l.runs, level) {
		var next []run
		for parts := range slices.Chunk(level, runLength) {
			next = append(next, joined(parts))
		}
		level = next
	}
}

func (l *spreadLaw) integral(n int, r, a, b float64) float64 {
	if r > 0 && !num.Finite(b) { // a gamma row's farthest tail can decide it
		return l.exact.integral(n, r, a, b)
	}
	weight := func(x float64) float64 {
		y := 1.0
		if r != 0 {
			y = math.Exp(min(r*(x-a), 700))
		}
		for range n {
			y *= x - a
		}
		return y
	}
	var over func(level, index int) float64
	over = func(level, index int) (sum float64) {
		own := l.runs[level][index]
		from, to := max(own.from, a), min(own.to, b)
		smooth := math.Abs(r)*(to-from) <= 1
		switch {
		case to <= from || r*(from-a) < -745:
			return 0
		case level == 0 && !smooth:
			return num.Integrate(func(x float64) float64 { return weight(x) * l.survivalIn(index, x) }, from, to)
		case level == 0:
			own = l.runWithin(index, from, to)
		case !smooth || from > own.from || to < own.to || to > 2*from: // across several doublings, high powers would cancel
			for part := index * runLength; part < min((index+1)*runLength, len(l.runs[level-1])); part++ {
				sum += over(level-1, part)
			}
			return sum
		}
		for i, w := range own.weights {
			sum += w * weight(own.node(i))
		}
		return sum
	}
	return max(over(len(l.runs)-1, 0), 0)
}
