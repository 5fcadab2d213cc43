package company

import (
	"errors"
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/internal/lattice"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/process/severity"
)

// A Distribution is that of a Total plus normal noise. It is one compound sum, or a mixture of them over one factor.
type Distribution struct {
	total Total
	noise float64
	// factor is nil without one.
	factor severity.Law
	given  func(factor float64) (lattice.Sum, error)

	// sums reach as far as top.
	sums *Mixture[*lattice.Distribution]
	top  float64
}

// Distribution returns the total's, with noise of a standard deviation, or why it has no formula.
func (t Total) Distribution(noise float64) (*Distribution, error) {
	p := t.Program
	sources, err := t.sources()
	if err != nil {
		return nil, err
	}
	if t.Interest != 0 {
		return nil, errors.New("with interest it needs claims that are one compound process")
	}
	d := &Distribution{total: t, noise: noise}
	factor, law, err := t.soleFactor(sources)
	d.factor = law
	d.given = func(value float64) (lattice.Sum, error) {
		if len(sources) == 1 && p.Sources[sources[0]].Years != nil {
			return t.sumOfYears(sources[0])
		}
		return p.SumGiven(t.Part, 0, p.Horizon, factor, value)
	}
	return d, err
}

// soleFactor returns the one factor of some sources, or -1 and nil if they have none.
func (t Total) soleFactor(sources []int) (int, severity.Law, error) {
	switch factors := t.factors(sources); {
	case len(factors) == 0:
		return -1, nil, nil
	case len(factors) > 1:
		return -1, nil, errors.New("the claims depend on more than one factor")
	case len(t.draws()) > 2:
		return -1, nil, errors.New("the factor is drawn more than once by the horizon")
	default:
		return factors[0], t.Program.Book.Factors.Variables[factors[0]].Law, nil
	}
}

// Factor returns the one factor on which the total depends, if it is drawn once.
func (t Total) Factor() (index int, law severity.Law, err error) {
	sources, err := t.sources()
	if err != nil {
		return -1, nil, err
	}
	return t.soleFactor(sources)
}

// sumOfYears returns a year table's total as that of one year for each period.
func (t Total) sumOfYears(source int) (lattice.Sum, error) {
	replays, err := t.replays(source)
	if err != nil {
		return lattice.Sum{}, err
	}
	if len(replays) > 1 {
		return lattice.Sum{}, errors.New("a year table's losses change from period to period")
	}
	year, err := severity.NewEmpirical(replays[0].totals)
	return lattice.Sum{Count: lattice.Count{Terms: []lattice.Term{{Trials: replays[0].periods, Prob: 1}}}, Claim: year}, err
}

// sumAt returns the sum given a factor that is exceeded with a probability.
func (d *Distribution) sumAt(q float64) (lattice.Sum, error) {
	value := 1.0
	if d.factor != nil {
		value = severity.InverseSurvival(d.factor, q)
	}
	sum, err := d.given(value)
	sum.Noise = d.noise
	return sum, err
}

// reach makes the sums go as far as an amount.
func (d *Distribution) reach(top float64) error {
	if d.sums != nil && top <= d.top {
		return d.sums.Err
	}
	typical, err := d.sumAt(0.5)
	if err != nil {
		return err
	}
	law, nodes := d.factor, 1
	if law == nil {
		law = severity.Map{{Value: 1}}.Of(nil)
	} else if nodes, err = d.nodes(typical); err != nil {
		return err
	}
	if err := d.total.afford(float64(nodes) * (typical.Cost(top) + tableCost)); err != nil {
		return err
	}
	d.top = top
	d.sums = NewMixture(law, func(value float64) (*lattice.Distribution, error) {
		sum, err := d.given(value)
		if sum.Noise = d.noise; err != nil {
			return nil, err
		}
		return sum.UpTo(top), nil
	})
	return nil
}

// tableCost is the size of the work of tabulating a claim's law.
const tableCost = 2e6

// nodes returns about how many values of the factor are needed: more, the more it moves the
// total beside the total's own spread.
func (d *Distribution) nodes(typical lattice.Sum) (int, error) {
	if atoms, few := fewAtoms(d.factor); few {
		return len(atoms.values), nil
	}
	high, err := d.sumAt(num.NormalTail(1))
	if err != nil {
		return 0, err
	}
	own := typical.Cumulants(2)
	steepness := (high.Cumulants(1)[0] - own[0]) / math.Sqrt(own[1])
	if steepness > 0.5/finestStep {
		return 0, errUnsettled
	}
	if steepness > 2 {
		return int(MixtureNodes * steepness / 2), nil
	}
	return MixtureNodes, nil
}

func below(x float64) func(*lattice.Distribution) priced.Figure {
	return func(sum *lattice.Distribution) priced.Figure {
		p, err := sum.CDF(x)
		return priced.Figure{Value: p, Error: err}
	}
}

// CDF returns the probability of at most x.
func (d *Distribution) CDF(x float64) (priced.Figure, error) {
	if x < 0 && d.noise == 0 {
		return priced.Figure{}, nil
	}
	if err := d.reach(x); err != nil {
		return priced.Figure{}, err
	}
	return d.sums.Refine(below(x))
}

// Quantile returns the least amount whose CDF is at least p.
func (d *Distribution) Quantile(p float64) (priced.Figure, error) {
	high, err := d.sumAt((1 - p) / 4)
	if err != nil {
		return priced.Figure{}, err
	}
	top := high.Reach((1 - p) / 2)
	if top == 0 {
		return priced.Figure{}, nil
	}
	for range 8 {
		if err := d.reach(top); err != nil {
			return priced.Figure{}, err
		}
		if x, found := d.search(p); found || d.sums.Err != nil {
			return x, d.sums.Err
		}
		top = 2 * d.top
	}
	return priced.Figure{}, errors.New("the level lies too far in the tail for the aggregate distribution")
}

func (d *Distribution) search(p float64) (x priced.Figure, found bool) {
	if d.factor == nil {
		x, _ = d.sums.Mean(func(sum *lattice.Distribution) (q priced.Figure) {
			q.Value, q.Error, found = sum.Quantile(p)
			return q
		})
		return x, found
	}
	cdf := func(x float64) priced.Figure {
		mean, _ := d.sums.Mean(below(x))
		return mean
	}
	if x, found = invert(cdf, p, -9*d.noise, d.top); !found {
		return x, false
	}
	if _, err := d.sums.Refine(below(x.Value)); err != nil {
		d.sums.Err = err
	}
	return invert(cdf, p, -9*d.noise, d.top)
}

// invert returns the least x of a range at which a distribution function reaches p. Its error
// spans the points at which the function does so but for its own. It reports false if there are none.
func invert(cdf func(x float64) priced.Figure, p, lo, hi float64) (x priced.Figure, found bool) {
	const sameProbability = 1e-12
	tolerance := 1e-11 * (hi - lo)
	var points []float64
	for _, side := range []float64{0, -1, 1} {
		gap := func(x float64) float64 {
			f := cdf(x)
			return f.Value + side*f.Error - p + sameProbability
		}
		switch {
		case gap(lo) >= 0:
			points = append(points, lo)
		case !(gap(hi) >= 0):
			return x, false
		default:
			points = append(points, num.RootTo(gap, lo, hi, tolerance))
		}
	}
	x = priced.Figure{Value: points[0], Error: max(points[1]-points[0], points[0]-points[2])}
	if slices.Max(points) > lo {
		x.Error += 4 * tolerance
	}
	return x, true
}

// Excess returns the mean of what the total exceeds x by, given its own mean. That is
// the whole less what lies below x, so no tail is cut off.
func (d *Distribution) Excess(x float64, mean priced.Figure) (priced.Figure, error) {
	mean.Value -= x
	if x <= 0 && d.noise == 0 {
		return mean, nil
	}
	if _, err := d.CDF(x); err != nil {
		return mean, err
	}
	short, _ := d.sums.Mean(func(sum *lattice.Distribution) (f priced.Figure) {
		f.Value, f.Error = sum.Expect(func(total float64) float64 { return max(x-total, 0) })
		return f
	})
	excess := mean.Plus(1, short)
	excess.Value = max(excess.Value, 0)
	return excess, d.sums.Err
}

// TailMean returns the mean of the worst 1 - level of the outcomes, given the mean of all.
func (d *Distribution) TailMean(level float64, mean priced.Figure) (priced.Figure, error) {
	edge, err := d.Quantile(level)
	if err != nil {
		return edge, err
	}
	excess, err := d.Excess(edge.Value, mean)
	return edge.Plus(1/(1-level), excess), err
}

// Method names the method.
func (d *Distribution) Method() string {
	if d.factor != nil {
		return "aggregate distribution by tilted FFT, integrated over the factor"
	}
	return "aggregate distribution of the lines and events together, by Panjer's recursion or tilted FFT"
}
