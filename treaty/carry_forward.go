package treaty

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ruinsim/ruinsim/internal/lattice"
	"github.com/ruinsim/ruinsim/internal/priced"
)

// withheld returns the profit commission that is expected to be lost by carrying
// deficits forward. The deficit is a Markov chain, which is followed on three grids.
func (b *builder) withheld(c *priced.Cover, accounts []*account) (priced.Figure, error) {
	if b.linked(c) {
		return priced.Figure{}, errors.New("its periods share a unit's count of claims, or a factor")
	}
	if slices.ContainsFunc(accounts, func(a *account) bool { return a.sum().Claim == nil }) {
		return priced.Figure{}, errors.New("it carries deficits forward, and its claims share a factor or " +
			"come from a year table")
	}
	// No period earns more than best, so a deficit of deepest is never earned back.
	best, least := 0.0, slices.Min(append([]float64{c.Commission.Final(0)}, c.Commission.Rates...))
	for _, a := range accounts {
		best = max(best, c.Subject[a.period]*(1-c.Commission.Margin-least))
	}
	if best == 0 {
		return priced.Figure{}, nil
	}
	deepest := best * float64(len(accounts)-1)
	coarsest := best / 32
	for _, a := range accounts { // a steady book needs a step that is small beside its spread
		if sd := math.Sqrt(a.sum().Cumulants(2)[1]); sd > 0 {
			coarsest = min(coarsest, sd/6)
		}
	}
	step := max(coarsest/8, (best+deepest)*math.Sqrt(float64(len(accounts))/mostChainWork))
	if step > coarsest {
		return priced.Figure{}, errors.New("following its deficit through so many periods would take too long")
	}
	chain := deficitChain{cover: c, accounts: accounts, step: step}
	chain.above, chain.below = 4*int(best/step/4+1), 4*int(deepest/step/4+1)
	value, err := lattice.Extrapolate(chain.lost(1), chain.lost(2), chain.lost(4))
	return priced.Figure{}.Plus(c.Commission.ProfitShare, priced.Figure{Value: value, Error: err + chain.doubt}), nil
}

// sum returns the zero value unless the account's total is compound.
func (a *account) sum() lattice.Sum {
	total, _ := a.claims.(compound)
	return total.Sum
}

// mostChainWork bounds the squared points of the grid, times the periods.
const mostChainWork = 1e9

// A deficitChain has profits on the multiples of a step, from -below to above.
type deficitChain struct {
	cover        *priced.Cover
	accounts     []*account
	step         float64
	above, below int
	profits      map[*account][]float64
	doubt        float64
}

// profit returns the law of a period's profit on the finest grid, each profit being
// shared between the two points around it. Lower profits count as the lowest.
func (d *deficitChain) profit(a *account) []float64 {
	if known := d.profits[a]; known != nil {
		return known
	}
	c, k, lowest := d.cover, a.period, -float64(d.below)*d.step
	profit := func(total float64) float64 {
		_, profit := c.Commission.Account(c.Subject[k], c.Used(total, k))
		return (max(profit, lowest) - lowest) / d.step
	}
	probs := make([]float64, d.below+d.above+2)
	if a.sum().Nil() {
		lattice.Scatter(probs, profit(0), 1)
	} else {
		total := a.sum().UpTo(min(c.Total(c.Subject[k]-lowest, k), 4*a.sum().Reach(1e-18)))
		total.Image(probs, profit)
		_, err := total.Expect(func(y float64) float64 { return max(profit(y)*d.step+lowest, 0) })
		d.doubt += err * float64(len(d.accounts))
	}
	if d.profits == nil {
		d.profits = map[*account][]float64{}
	}
	d.profits[a] = probs
	return probs
}

// lost returns the expected profit on which no commission is paid because of a
// deficit, on a grid that is so many times as wide as the finest.
func (d *deficitChain) lost(width int) (lost float64) {
	below := d.below / width
	deficit := make([]float64, below+1)
	deficit[0] = 1
	for _, a := range d.accounts {
		profit := make([]float64, (d.below+d.above)/width+3)
		for i, p := range d.profit(a) {
			lattice.Scatter(profit, float64(i)/float64(width), p)
		}
		slices.Reverse(profit) // the loss at index j is j - zero
		zero := len(profit) - 1 - below
		next := make([]float64, len(deficit)+len(profit))
		for i, p := range deficit {
			if p != 0 {
				floats.AddScaled(next[i:i+len(profit)], p, profit)
			}
		}
		for j := range zero {
			lost += float64(zero-j) * (profit[j] - next[j])
		}
		copy(deficit, next[zero:])
		deficit[0] += floats.Sum(next[:zero])
		deficit[below] += floats.Sum(next[zero+below+1:])
	}
	return lost * d.step * float64(width)
}
