package kolmogorov

import (
	"sort"

	"gonum.org/v1/gonum/mat"
)

// A grid is the equation on one mesh. A vector on it has the modes of each phase of each element.
type grid struct {
	mesh
	model  *Model
	jumps  *jumps
	motion motion
	// claiming and switching are the phases' rates of claims and of all moves, at an intensity of 1.
	claiming, switching *mat.Dense

	// matrix is shift - scale L, factorised, for the generator L at the rates held.
	matrix       *hessenberg
	held         rates
	shift, scale float64
	// ruin, deficit and dividends are the rates at which those accrue, at the rates held.
	ruin, deficit, dividends []float64
}

func newGrid(m *Model, law claimLaw, on mesh) *grid {
	n := on.elements()
	g := &grid{mesh: on, model: m, jumps: law.jumps(on.knots, m.Injected)}
	g.motion = motion{below: make([]block, n), own: make([]block, n), above: make([]block, n), paying: make([]shape, n)}
	g.claiming, g.switching = mat.NewDense(1, 1, []float64{1}), mat.NewDense(1, 1, nil)
	if p := m.Phases; p != nil {
		g.claiming, g.switching = &mat.Dense{}, &mat.Dense{}
		g.claiming.Scale(1/m.Intensity(0), p.Claiming)
		g.switching.Add(p.Quiet, p.Claiming)
		g.switching.Scale(1/m.Intensity(0), g.switching)
	}
	first := g.jumps.first
	if m.Counts != nil { // the claims stay out of the matrix
		first = make([]int, n)
		for i := range first {
			first[i] = max(i-1, 0)
		}
	}
	g.matrix = newHessenberg(modes*m.phases(), first)
	g.ruin, g.deficit, g.dividends = g.vector(), g.vector(), g.vector()
	return g
}

func (g *grid) vector() []float64 { return make([]float64, len(g.matrix.rows)) }

// prepare makes the matrix shift - scale L ready to solve, unless it is.
func (g *grid) prepare(r rates, shift, scale float64) {
	if r == g.held && shift == g.shift && scale == g.scale {
		return
	}
	if r.premium != g.held.premium || g.scale == 0 {
		g.move(r.premium)
	}
	g.held, g.shift, g.scale = r, shift, scale
	for i := range g.elements() {
		for phase := range g.model.phases() {
			g.fill(i, phase)
		}
	}
	g.matrix.factorise()
}

// fill writes the rows of one phase of one element.
func (g *grid) fill(i, phase int) {
	size, t, intensity := g.matrix.size, &g.motion, g.held.intensity
	claiming, claims := g.claiming.RawRowView(phase), 0.0
	for _, rate := range claiming {
		claims += rate * intensity
	}
	for k := range modes {
		r := i*size + phase*modes + k
		row := g.matrix.rows[r]
		own := len(row) - size
		if intensity == 0 {
			clear(row)
		}
		for next := 0; next < len(claiming) && intensity != 0; next++ {
			weight := -g.scale * intensity * claiming[next]
			for j := range g.jumps.blocks[i] {
				from, to := &g.jumps.blocks[i][j][k], (*shape)(row[j*size+next*modes:])
				to[0], to[1], to[2], to[3] = weight*from[0], weight*from[1], weight*from[2], weight*from[3]
			}
			row[own+next*modes+k] -= g.scale * intensity * g.switching.At(phase, next)
		}
		own += phase * modes
		row[own+k] += g.shift
		clear(g.matrix.above[r])
		for l := range modes {
			row[own+l] -= g.scale * t.own[i][k][l]
			g.matrix.above[r][phase*modes+l] = -g.scale * t.above[i][k][l]
			if i > 0 {
				row[own-size+l] -= g.scale * t.below[i][k][l]
			}
		}
		g.ruin[r] = claims * g.jumps.ruin[i][k]
		g.deficit[r] = claims * g.jumps.deficit[i][k]
		g.dividends[r] = t.paying[i][k]
		if i == 0 {
			g.ruin[r] += t.leaving[k]
			if p := g.model.penalty; p != nil && t.leaving[k] != 0 {
				g.deficit[r] += t.leaving[k] * p.Of(0, 0)
			}
		}
	}
}

// start returns the probability of beginning in a phase.
func (g *grid) start(phase int) float64 {
	if g.model.Phases == nil {
		return 1
	}
	return g.model.Phases.Start[phase]
}

// within returns a vector's value at the point s of an element, from the first phase on.
func (g *grid) within(v []float64, i int, s float64) (sum float64) {
	basis := values(s)
	for phase := range g.model.phases() {
		sum += g.start(phase) * dot(basis[:], v[i*g.matrix.size+phase*modes:])
	}
	return sum
}

// locate returns the element that holds a surplus, and the point within it. A
// knot belongs to the element into which the surplus moves.
func (g *grid) locate(u float64) (i int, s float64) {
	i = sort.Search(g.elements()-1, func(i int) bool { return g.knots[i+1] > u })
	if velocity, _ := g.velocities(i, g.model.Premium(0)); i > 0 && u == g.knots[i] && velocity[0] < 0 {
		return i - 1, 1
	}
	return i, min((u-g.knots[i])/g.width(i), 1)
}

// at returns a vector's value at a surplus.
func (g *grid) at(v []float64, u float64) float64 {
	i, s := g.locate(u)
	return g.within(v, i, s)
}

// point returns the vector whose product with another is that one's value at a surplus.
func (g *grid) point(u float64) []float64 {
	v := g.vector()
	i, s := g.locate(u)
	for phase := range g.model.phases() {
		for k, value := range values(s) {
			v[i*g.matrix.size+phase*modes+k] = g.start(phase) * value
		}
	}
	return v
}
