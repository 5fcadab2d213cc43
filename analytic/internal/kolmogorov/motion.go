package kolmogorov

// A motion is what moves the surplus between claims, at one premium rate.
type motion struct {
	// below, own and above take the coefficients of an element's neighbours, and its own, to it.
	below, own, above []block
	// leaving is the rate at which the surplus leaves through 0.
	leaving shape
	// paying is the rate of dividends.
	paying []shape
}

// penalty, times the diffusion over two elements' joint width, weighs a jump between them.
const penalty = 4 * modes * modes

// velocities returns those at an element's two ends, and the dividends' rates there.
// Where the surplus can rest at the dividend level, that level has a very thin
// element, across which the velocity passes from the one below to the one above.
func (g *grid) velocities(i int, premium float64) (velocity, paying [2]float64) {
	m, d := g.model, g.model.Dividends
	for side := range velocity {
		u := g.knots[i+side]
		income := premium + m.Interest*u
		above := g.knots[i] >= d.Level && (side == 1 || i != g.resting)
		switch {
		case !m.pays() || !above:
		case d.IsBarrier():
			paying[side] = max(income, 0)
		default:
			paying[side] = d.Rate
		}
		// The diffusion is taken as (D V')', which leaves D' V' to subtract.
		velocity[side] = income - paying[side] - m.ReturnVolatility*m.ReturnVolatility*(u+m.RuinLevel)
	}
	if i == g.elements()-1 && !m.Dividends.IsBarrier() && !g.open { // a lid, far out of reach
		velocity[1] = min(velocity[1], 0)
	}
	return velocity, paying
}

// move works out the motion at a premium rate.
func (g *grid) move(premium float64) {
	t, last := &g.motion, g.elements()-1
	for i := range g.elements() {
		t.below[i], t.own[i], t.above[i] = block{}, block{}, block{}
		velocity, paying := g.velocities(i, premium)
		t.paying[i] = shape{(paying[0] + paying[1]) / 2, (paying[1] - paying[0]) / 2}
		h := g.width(i)
		for q, s := range elementRule.Nodes {
			speed := velocity[0] + s*(velocity[1]-velocity[0])
			t.own[i].add(elementRule.Weights[q]*speed, values(s), slopes(s))
			if d := g.model.diffusion(g.knots[i] + s*h); d > 0 {
				t.own[i].add(-elementRule.Weights[q]*d/h, slopes(s), slopes(s))
			}
		}
		// The value where the surplus is heading replaces the element's own.
		if up := velocity[1]; up > 0 && (i < last || g.open) {
			t.own[i].add(-up, values(1), values(1))
			t.above[i].add(up, values(1), values(0))
		}
		if down := -velocity[0]; down > 0 {
			t.own[i].add(-down, values(0), values(0))
			t.below[i].add(down, values(0), values(1))
		}
		g.joinDiffusion(i)
		for k := range modes {
			scale := inverseMass[k] / h
			for l := range modes {
				t.below[i][k][l] *= scale
				t.own[i][k][l] *= scale
				t.above[i][k][l] *= scale
			}
		}
	}
	// Below 0 the value is a constant, and at a barrier its slope is 1.
	for k := range modes {
		t.leaving[k] = t.below[0][k][0]
		if g.model.Dividends.IsBarrier() && g.resting < 0 {
			t.paying[last][k] += g.model.diffusion(g.knots[last+1]) * inverseMass[k] / g.width(last)
		}
	}
}

// joinDiffusion adds the terms of the symmetric interior penalty method at an element's two ends.
func (g *grid) joinDiffusion(i int) {
	t := &g.motion
	for side, other := range [2]*block{&t.below[i], &t.above[i]} {
		d, span, neighbour := g.model.diffusion(g.knots[i+side]), g.width(i), i-1+2*side
		near, far := float64(side), float64(1-side)
		farSlopes := slopes(far)
		switch {
		case d == 0:
			continue
		case neighbour >= 0 && neighbour < g.elements():
			span += g.width(neighbour)
		case side == 1 && !g.open:
			continue
		default:
			farSlopes = shape{}
		}
		outward, weight := float64(2*side-1), d/span
		t.own[i].add(outward*weight, values(near), slopes(near))
		t.own[i].add(outward*weight, slopes(near), values(near))
		t.own[i].add(-penalty*weight, values(near), values(near))
		other.add(outward*weight, values(near), farSlopes)
		other.add(-outward*weight, slopes(near), values(far))
		other.add(penalty*weight, values(near), values(far))
	}
}
