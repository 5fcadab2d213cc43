package severity

import (
	"math"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mat"

	"github.com/ruinsim/ruinsim/internal/num"
)

// A long event table is too slow to sum row by row at every amount. So the rows'
// densities are added up once, as polynomials on panels that all rows share: the
// doublings of the amount, each halved as often as a row needs. That moves less
// than 1e-6 of the probability, except within the narrowest panels.
const (
	// mostSummedRows is the number of gamma and beta rows up to which they are summed exactly.
	mostSummedRows = 32
	panelNodes     = 8
	// mostHalvings makes the narrowest panel about 1e-4 of its amount.
	mostHalvings = 13
	// panelError is the probability by which a row's polynomial may stray on one panel.
	panelError = 1e-6
	// leastMass is the probability of a row that may be left out at either end.
	leastMass = 1e-13
)

// A polynomial has the coefficients of the powers of s, which runs from -1 to 1 across a panel.
type polynomial [panelNodes]float64

func (p *polynomial) at(s float64) (y float64) {
	for k := panelNodes - 1; k >= 0; k-- {
		y = y*s + p[k]
	}
	return y
}

// gauss holds a panel's Gauss-Legendre rule, and the matrix from values at its nodes to a polynomial.
var gauss = func() (g struct {
	nodes, weights [panelNodes]float64
	fit            [panelNodes][panelNodes]float64
}) {
	quad.Legendre{}.FixedLocations(g.nodes[:], g.weights[:], -1, 1)
	powers := mat.NewDense(panelNodes, panelNodes, nil)
	powers.Apply(func(i, k int, _ float64) float64 { return math.Pow(g.nodes[i], float64(k)) }, powers)
	_ = powers.Inverse(powers) // the nodes are distinct
	for k := range g.fit {
		mat.Row(g.fit[k][:], k, powers)
	}
	return g
}()

func fitPolynomial(values *[panelNodes]float64) (p polynomial) {
	for k := range p {
		for i, v := range values {
			p[k] += gauss.fit[k][i] * v
		}
	}
	return p
}

// A panel adds up the densities that are smooth across it. Its halves hold those that are not.
type panel struct {
	from, width     float64
	x, log, density [panelNodes]float64
	halves          *[2]panel
}

func newPanel(from, width float64) (p panel) {
	p.from, p.width = from, width
	for i, s := range gauss.nodes {
		p.x[i] = from + width*(1+s)/2
		p.log[i] = math.Log(p.x[i])
	}
	return p
}

// A rowDensity is exp(offset + power log x + rest), with a rest of -x / scale for a
// gamma row, and of restPower log(1 - x / scale) for a beta row.
type rowDensity struct {
	EventLoss
	law                             Law
	offset, power, scale, restPower float64
}

func newRowDensity(row EventLoss) rowDensity {
	d := rowDensity{EventLoss: row, law: row.spread()}
	if row.Exposure == 0 {
		g := row.gamma()
		d.power, d.scale = g.Shape-1, g.Scale
		d.offset = -num.LogGamma(g.Shape) - g.Shape*math.Log(g.Scale)
		return d
	}
	b := row.beta()
	d.power, d.restPower, d.scale = b.Shape1-1, b.Shape2-1, b.Max
	d.offset = num.LogGamma(b.Shape1+b.Shape2) - num.LogGamma(b.Shape1) - num.LogGamma(b.Shape2) - b.Shape1*math.Log(b.Max)
	return d
}

func (d *rowDensity) at(x, log float64) float64 {
	switch {
	case d.Exposure == 0:
		return math.Exp(d.offset + d.power*log - x/d.scale)
	case x >= d.scale:
		return 0
	}
	return math.Exp(d.offset + d.power*log + d.restPower*math.Log(1-x/d.scale))
}

// add adds a row's density times its rate to the panel, and returns the row's probability there.
func (p *panel) add(d *rowDensity, halvings int) (mass float64) {
	end := p.from + p.width
	if d.Exposure > 0 && p.from >= d.Exposure {
		return 0
	}
	// The nodes could miss a narrow row, or the peak of one at its exposure.
	rough := p.width > 6*d.SD && p.from < d.Mean+8*d.SD && end > d.Mean-8*d.SD ||
		d.Exposure > 0 && d.Exposure <= end && (d.restPower < 1 || d.Exposure < p.from+p.width/4 && d.restPower < 8)
	var values [panelNodes]float64
	if !rough {
		var highest, next float64
		for i := range values {
			values[i] = d.at(p.x[i], p.log[i])
			mass += values[i] * gauss.weights[i] * p.width / 2
			highest += gauss.fit[panelNodes-1][i] * values[i]
			next += gauss.fit[panelNodes-2][i] * values[i]
		}
		// The terms beyond the last are taken to fall on as the last two do in Chebyshev's form.
		rough = (math.Abs(highest)/64+math.Abs(next)/256)*p.width/20 > panelError*min(1, 1e4*mass+1e-4)
	}
	switch {
	case rough && halvings < mostHalvings:
		if p.halves == nil {
			p.halves = &[2]panel{newPanel(p.from, p.width/2), newPanel(p.from+p.width/2, p.width/2)}
		}
		return p.halves[0].add(d, halvings+1) + p.halves[1].add(d, halvings+1)
	case rough:
		mass = d.law.Survival(p.from) - d.law.Survival(end)
		for i := range values {
			values[i] = mass / p.width
		}
	}
	for i, v := range values {
		p.density[i] += d.Rate * v
	}
	return mass
}

// absorb adds the densities of another panel on the same stretch, which is of no use afterwards.
func (p *panel) absorb(other *panel) {
	for i, v := range other.density {
		p.density[i] += v
	}
	switch {
	case other.halves == nil:
	case p.halves == nil:
		p.halves = other.halves
	default:
		p.halves[0].absorb(&other.halves[0])
		p.halves[1].absorb(&other.halves[1])
	}
}

// panels cover all amounts: the bottom one, whose width is a power of 2, and the doublings above it.
type panels struct {
	bottom    panel
	doublings []panel
}

func (s *panels) doubling(k int) *panel {
	for len(s.doublings) <= k {
		from := math.Ldexp(s.bottom.width, len(s.doublings))
		s.doublings = append(s.doublings, newPanel(from, from))
	}
	return &s.doublings[k]
}

// add adds a row, from the doubling of its mean outwards.
func (s *panels) add(row EventLoss) {
	d := newRowDensity(row)
	centre, placed := max(math.Ilogb(row.Mean/s.bottom.width), 0), 0.0
	for k := centre; k < 900; k++ {
		p := s.doubling(k)
		mass, end := p.add(&d, 0), 2*p.from
		placed += mass
		if row.Exposure > 0 && end >= row.Exposure || mass < leastMass && end > row.Mean+row.SD && d.restPower >= 0 {
			break
		}
	}
	for k := centre - 1; k >= 0; k-- {
		mass := s.doubling(k).add(&d, 0)
		if placed += mass; mass < leastMass && d.power > 0 && placed > 0.5 {
			return
		}
	}
	for i := range s.bottom.density {
		s.bottom.density[i] += row.Rate * max(1-placed, 0) / s.bottom.width
	}
}
