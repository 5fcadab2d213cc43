package severity

import (
	"math"
	"slices"
	"sort"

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

// spreadLaw is the law of a long table's gamma and beta rows.
type spreadLaw struct {
	// Piece i lies from edges[i] to edges[i+1]. The rate above edges[i] is above[i].
	edges, above []float64
	densities    []polynomial
	tail         Tail
	// exact is the sum of the rows, for what depends on the farthest tail.
	exact Mixture
}

func newSpreadLaw(rows []EventLoss, exact Mixture) *spreadLaw {
	var rate, total float64
	for _, row := range rows {
		rate += row.Rate
		total += row.Rate * row.Mean
	}
	// Below a small share of the mean loss, the density is taken as even.
	_, lowest := math.Frexp(total / rate / 0x1p18)
	bottom := newPanel(0, math.Ldexp(1, lowest))
	var doublings []panel
	doubling := func(k int) *panel {
		for len(doublings) <= k {
			from := math.Ldexp(bottom.width, len(doublings))
			doublings = append(doublings, newPanel(from, from))
		}
		return &doublings[k]
	}
	for _, row := range rows {
		d := newRowDensity(row)
		_, exponent := math.Frexp(row.Mean)
		centre, placed := max(exponent-1-lowest, 0), 0.0
		for k := centre; k < 900; k++ {
			p := doubling(k)
			mass := p.add(&d, 0)
			placed += mass
			if end := 2 * p.from; row.Exposure > 0 && end >= row.Exposure || mass < leastMass && end > row.Mean+row.SD && d.restPower >= 0 {
				break
			}
		}
		k := centre - 1
		for ; k >= 0; k-- {
			mass := doubling(k).add(&d, 0)
			if placed += mass; mass < leastMass && d.power > 0 {
				break
			}
		}
		for i := 0; k < 0 && i < panelNodes; i++ {
			bottom.density[i] += row.Rate * max(1-placed, 0) / bottom.width
		}
	}
	l := &spreadLaw{tail: exact.Tail(), exact: exact, edges: []float64{0}}
	l.collect(&bottom)
	for k := range doublings {
		l.collect(&doublings[k])
	}
	l.above = make([]float64, len(l.edges))
	for i := len(l.densities) - 1; i >= 0; i-- {
		l.above[i] = l.above[i+1] + max(l.within(i, l.edges[i]), 0)
	}
	return l
}

// collect appends a panel's pieces, handing its own density down to its halves.
func (l *spreadLaw) collect(p *panel) {
	own := fitPolynomial(&p.density)
	if p.halves == nil {
		l.edges, l.densities = append(l.edges, p.from+p.width), append(l.densities, own)
		return
	}
	for side := range p.halves {
		half := &p.halves[side]
		for i, s := range gauss.nodes {
			half.density[i] += own.at((s-1)/2 + float64(side))
		}
		l.collect(half)
	}
}

// within returns the rate from x to the end of its piece.
func (l *spreadLaw) within(piece int, x float64) float64 {
	half := (l.edges[piece+1] - l.edges[piece]) / 2
	s := (x-l.edges[piece])/half - 1
	var whole, part float64
	for k := panelNodes - 1; k >= 0; k-- {
		c := l.densities[piece][k] / float64(k+1)
		whole += c
		part = (part + c) * s
	}
	return half * (whole - part)
}

func (l *spreadLaw) piece(x float64) int {
	return sort.Search(len(l.densities), func(i int) bool { return l.edges[i+1] > x })
}

func (l *spreadLaw) survivalIn(piece int, x float64) float64 {
	return min(l.above[piece+1]+max(l.within(piece, x), 0), l.above[piece]) / l.above[0]
}

func (l *spreadLaw) Survival(x float64) float64 {
	piece := l.piece(x)
	if piece == len(l.densities) || x >= l.tail.Max {
		return 0
	}
	return l.survivalIn(piece, x)
}

func (l *spreadLaw) Tail() Tail { return l.tail }

func (l *spreadLaw) String() string { return "the gamma and beta rows of an event table" }

func (l *spreadLaw) integral(n int, r, a, b float64) (sum float64) {
	if r > 0 && !num.Finite(b) { // a gamma row's farthest tail can decide it
		return l.exact.integral(n, r, a, b)
	}
	for piece := l.piece(a); piece < len(l.densities) && l.edges[piece] < b; piece++ {
		from, to := max(l.edges[piece], a), min(l.edges[piece+1], b)
		weighed := func(x float64) float64 {
			y := l.survivalIn(piece, x)
			if r != 0 && y > 0 {
				y *= math.Exp(r * (x - a))
			}
			for range n {
				y *= x - a
			}
			return y
		}
		if math.Abs(r)*(to-from) > 2 {
			sum += num.Integrate(weighed, from, to)
			continue
		}
		for i, s := range gauss.nodes {
			sum += gauss.weights[i] * (to - from) / 2 * weighed(from+(to-from)*(1+s)/2)
		}
	}
	return sum
}

// tabulated returns a law that stands in for the mixture of a table's gamma and beta rows.
func tabulated(rows []EventLoss, exact Mixture) Law {
	if len(exact.Weights) <= mostSummedRows {
		return exact
	}
	return newSpreadLaw(slices.DeleteFunc(slices.Clone(rows), func(row EventLoss) bool { return row.Rate == 0 || row.form() < gammaSpread }), exact)
}
