package kolmogorov

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Where each unit of time has a count of any law, at uniform times, the equation is
// solved as if claims were Poisson with the same mean, with a part for each number
// of claims so far in the unit. A part is then weighed by its likelihood ratio.
// Claims only lead from one part to the next, so the parts are solved in turn.

// MostCounted is the largest count of a unit of time that is followed.
const MostCounted = 80

// A counter solves the parts on a grid.
type counter struct {
	*stepper
	mean float64
	// claimed[r] is row r of E V(u - X), from column first[r] on.
	claimed [][]float64
	first   []int
	// ruinous and short are the probability that a claim ruins, and its mean deficit.
	ruinous, short []float64
	// all holds the parts, one after another, and weights their likelihood ratios at one time.
	all, weights []float64
}

func newCounter(g *grid) *counter {
	parts := len(g.model.Counts)
	c := &counter{stepper: newStepper(g, parts), mean: g.model.Intensity(0), weights: make([]float64, parts+1)}
	c.all, c.decay = make([]float64, parts*len(g.ruin)), c.mean
	for i, blocks := range g.jumps.blocks {
		for k := range modes {
			var row []float64
			for _, b := range blocks {
				row = append(row, b[k][:]...)
			}
			row[len(row)-modes+k]++
			c.claimed, c.first = append(c.claimed, row), append(c.first, g.jumps.first[i]*modes)
		}
		c.ruinous, c.short = append(c.ruinous, g.jumps.ruin[i][:]...), append(c.short, g.jumps.deficit[i][:]...)
	}
	return c
}

func (c *counter) part(v []float64, k int) []float64 { return v[k*len(c.ruin) : (k+1)*len(c.ruin)] }

// weigh finds the likelihood ratios at a share of the unit. With G the count's
// generating function, that of k claims is G^(k)(1 - share) exp(mean share) / mean^k.
func (c *counter) weigh(share float64) {
	derivative := c.weights[:copy(c.weights, c.model.Counts)]
	// Each round of Horner's rule leaves one more coefficient of the series about 1 - share.
	for k := range derivative {
		for n := len(derivative) - 2; n >= k; n-- {
			derivative[n] += max(1-share, 0) * derivative[n+1]
		}
	}
	factor := math.Exp(c.mean * share)
	for k := range derivative {
		derivative[k] *= factor
		factor *= float64(k+1) / c.mean
	}
}

// forwards is that of a grid.
func (c *counter) forwards(v []float64, timeline []stretch, t *tally) {
	for _, steps := range timeline {
		begin := steps[0].from
		clear(c.all)
		copy(c.all, v)
		for _, over := range steps {
			var a accruals
			c.advance(c.all, over, 0, func(stage int, x []float64) {
				c.weigh(over.from + stageTimes[stage]*over.length - begin)
				for k := range c.model.Counts {
					own := c.part(x, k)
					for r := 0; k > 0 && r < len(own); r++ {
						floats.AddScaled(own[c.first[r]:][:len(c.claimed[r])], c.scale*c.mean*c.part(x, k-1)[r], c.claimed[r])
					}
					c.matrix.solveTransposed(own)
					stay, claim := c.weights[k], c.mean*c.weights[k+1]
					a.ruin[stage] += stay*floats.Dot(own, c.ruin) + claim*floats.Dot(own, c.ruinous)
					a.deficit[stage] += stay*floats.Dot(own, c.deficit) + claim*floats.Dot(own, c.short)
					a.dividends[stage] += stay * floats.Dot(own, c.dividends)
				}
			})
			t.add(over, &a, 1)
		}
		clear(v)
		for k := range c.model.Counts { // the last stage left the weights of the stretch's end
			floats.AddScaled(v, c.weights[k], c.part(c.all, k))
		}
	}
}

// backwards is that of a grid.
func (c *counter) backwards(ruin []float64, timeline []stretch) {
	last := len(c.model.Counts) - 1
	for _, steps := range timeline {
		begin := steps[len(steps)-1].from + steps[len(steps)-1].length
		c.weigh(steps[0].from - begin)
		for k := range c.model.Counts {
			floats.ScaleTo(c.part(c.all, k), c.weights[k], ruin)
		}
		for _, over := range steps {
			c.advance(c.all, over, 0, func(stage int, x []float64) {
				c.weigh(over.from + stageTimes[stage]*over.length - begin)
				for k := last; k >= 0; k-- {
					own := c.part(x, k)
					floats.AddScaled(own, c.scale*c.weights[k], c.ruin)
					floats.AddScaled(own, c.scale*c.mean*c.weights[k+1], c.ruinous)
					for r := 0; k < last && r < len(own); r++ {
						own[r] += c.scale * c.mean * floats.Dot(c.claimed[r], c.part(x, k+1)[c.first[r]:][:len(c.claimed[r])])
					}
					c.matrix.solve(own)
				}
			})
		}
		copy(ruin, c.part(c.all, 0))
	}
}
