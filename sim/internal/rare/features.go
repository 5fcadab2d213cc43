package rare

import (
	"math"
	"sort"

	"gonum.org/v1/gonum/floats"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
)

// shortfall returns about the mean of all later injections from a surplus: the integral of the chance of ruin above it.
func (o *outlook) shortfall(x float64) (total float64) {
	if !num.Finite(o.safe) {
		return num.Inf
	}
	from, chance := x, o.at(x)
	for i := sort.SearchFloat64s(o.levels, x); i < len(o.levels); i++ {
		total += chance * (o.levels[i] - from)
		from, chance = o.levels[i], o.chances[i]
	}
	return total + chance*(o.safe-o.levels[0])
}

// worstState returns by how much the state of dependent arrivals may raise a bound with some tilt.
func worstState(c priced.Classical, tilt float64) float64 {
	if c.Dependent == nil {
		return 1
	}
	w := tilt * severity.Integral(c.Claim, 0, tilt, 0, num.Inf)
	if chain, ok := c.Dependent.(process.MarkovModulated); ok {
		if _, vector := chain.Dominant(w); vector != nil {
			return 1 / floats.Min(vector)
		}
	}
	return 1 + w // a claim may be due at once
}

// withReturns estimates the chance of ruin from a surplus under random returns, given the chance
// without them from there and with them from a lower one. Returns alone take a surplus down to a
// share s of itself with the probability s^(2 interest / volatility² - 1).
func withReturns(s process.Surplus, surplus, chance, lower, lowerChance float64) float64 {
	if s.ReturnVolatility == 0 {
		return chance
	}
	if lower <= 0 {
		return 1
	}
	falls := math.Pow(lower/surplus, max(2*s.Interest/(s.ReturnVolatility*s.ReturnVolatility)-1, 0))
	return falls*lowerChance + (1-falls)*chance
}
