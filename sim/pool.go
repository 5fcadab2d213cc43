package sim

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/sim/internal/claims"
	"github.com/ruinsim/ruinsim/sim/internal/estimate"
	"github.com/ruinsim/ruinsim/sim/internal/pooling"
	"github.com/ruinsim/ruinsim/treaty"
)

// Pooling says what Options.PoolBelow does to a model.
type Pooling struct {
	// Below is the amount, and 0 where nothing is pooled.
	Below float64 `json:"below"`
	// ClaimsDrawn is the expected number of claims and events on a path that are not pooled.
	ClaimsDrawn float64 `json:"claims_drawn"`
	// RuinError and ValueAtRiskError estimate the sizes of the biases of those two estimates.
	// They are set in a Result, and tend to err on the high side.
	RuinError        float64 `json:"ruin_probability_error"`
	ValueAtRiskError float64 `json:"value_at_risk_error"`
	// Warning is set in a Result where a bias is over half a standard error.
	Warning string `json:"-"`
}

// Pool says what pooling a model's claims below an amount would do, or why they cannot be pooled.
func Pool(model *treaty.Model, below float64) (Pooling, error) {
	if model == nil || priced.Of(model) == nil {
		return Pooling{}, errNotPriced
	}
	if !(below > 0 && num.Finite(below)) {
		return Pooling{}, fmt.Errorf("claims cannot be pooled below %g; give an amount above 0", below)
	}
	var bias pooling.Bias
	err := pooling.Check(priced.Of(model), below)
	if err == nil {
		bias, err = pooling.Estimate(priced.Of(model), below)
	}
	if err != nil {
		return Pooling{}, fmt.Errorf("claims cannot be pooled below %.10g: %w", below, err)
	}
	return Pooling{Below: below, ClaimsDrawn: bias.Drawn}, nil
}

var errNotPriced = errors.New("a model must come from treaty.Price")

// AutoPool returns the largest round amount for Options.PoolBelow that keeps the biases of a model's ruin
// probability and value at risk under a quarter of the standard errors of so many paths. It is 0 if the model
// cannot be pooled, or would gain little. For several models on the same claims, take the least.
func AutoPool(model *treaty.Model, paths int64) float64 {
	if model == nil || priced.Of(model) == nil {
		return 0
	}
	return pooling.Choose(priced.Of(model), paths)
}

// pooledBlockPaths is the size of a block of a plain book with pooled claims.
const pooledBlockPaths = 256

// BlockPaths is the function of that name for a run with these options.
func (o Options) BlockPaths(book *process.Book, horizon float64) int64 {
	if o.PoolBelow > 0 && book.Plain() {
		return pooledBlockPaths
	}
	return BlockPaths(book, horizon)
}

// splitClaims returns the book of the claims that are drawn, and the pools of the others.
func splitClaims(models []*treaty.Model, below float64) (*process.Book, []claims.Pool, error) {
	first := priced.Of(models[0])
	if below == 0 {
		return first.Book, nil, nil
	}
	for _, m := range models {
		if _, err := Pool(m, below); err != nil {
			return nil, nil, err
		}
	}
	return claims.Split(first.Book, first.Sources, first.Horizon, below)
}

// visibleBias is the bias, in standard errors, from which a result warns of it.
const visibleBias = 0.5

// addPooling gives the result of a pooled program its errors, and lets its scores allow for them.
func (r *Result) addPooling(p *priced.Program, below float64) {
	bias, _ := pooling.Estimate(p, below) // NewBatch has done the same
	own := &Pooling{Below: below, ClaimsDrawn: bias.Drawn, ValueAtRiskError: bias.ValueAtRisk}
	if ruin := r.Estimates[quantity.RuinProbability]; ruin.Method == "" { // other estimators draw every claim
		own.RuinError = max(bias.Ruin*ruin.Stderr*math.Sqrt(float64(r.Paths)), bias.Shallow)
	}
	r.Pooling = own
	allowed := map[quantity.Name]float64{quantity.RuinProbability: own.RuinError, quantity.ValueAtRisk: own.ValueAtRiskError}
	for name, room := range allowed {
		if score := r.scorers[name]; score != nil {
			r.scorers[name] = func(c estimate.Claimed) (float64, bool) {
				c.Error += room
				return score(c)
			}
		}
	}
	// Ruin is like that of a diffusion from a start that is higher by the mean deficit, so its time is off in proportion.
	r.distrustPooled(quantity.DeficitMean, bias.Deficit)
	sooner := bias.Deficit / (max(p.Surplus.Headroom(), 0) + bias.Deficit)
	r.distrustPooled(quantity.RuinTimeMean, sooner*r.Estimates[quantity.RuinTimeMean].Value)
	parts := []*Result{r}
	if e := r.Exhibits; e != nil {
		e.dropSmallOccurrences(bias.Largest)
		parts = slices.Concat(parts, e.Lines, e.Losses, e.Treaties, slices.Concat(e.Layers...))
	}
	if bias.InErrors(r.Paths) <= visibleBias {
		return
	}
	for _, part := range parts {
		maps.DeleteFunc(part.scorers, func(name quantity.Name, _ estimate.Scorer) bool {
			_, known := allowed[name]
			return !known && !unbiased(name)
		})
	}
	own.Warning = fmt.Sprintf("pooling the claims below %.10g biases figures of the tail by up to about %.2g standard errors, "+
		"which their intervals leave out, and most of them get no verdict; pool below a lower amount, or auto",
		below, bias.InErrors(r.Paths))
}

// distrustPooled marks an estimate whose bias would show. auto does not bound these: where ruin
// is all but certain, they are known far more closely than its probability.
func (r *Result) distrustPooled(name quantity.Name, bias float64) {
	e, ok := r.Estimates[name]
	if !ok || !(bias > visibleBias*e.Stderr) {
		return
	}
	e.Unreliable = true
	r.Estimates[name] = e
	delete(r.scorers, name)
	r.Notes[name] = fmt.Sprintf("pooling biases it by about %.2g, which its interval leaves out; pool below a lower amount", bias)
}

// unbiased reports whether a quantity rests on means and variances of claims alone, or on paths that are not pooled.
func unbiased(name quantity.Name) bool {
	return strings.HasPrefix(string(name), "ultimate_") || slices.Contains([]quantity.Name{
		quantity.TerminalMean, quantity.TerminalSD, quantity.CededMean, quantity.CededSD,
		quantity.GrossClaimsMean, quantity.GrossClaimsSD, quantity.NetClaimsMean, quantity.NetClaimsSD,
		quantity.PaymentsMean, quantity.PaymentsSD, quantity.PremiumMean,
	}, name)
}

// dropSmallOccurrences takes out the quantiles of the largest occurrence that a pooled claim could
// have passed, given the largest such claim, gross and net.
func (e *Exhibits) dropSmallOccurrences(largest [2]float64) {
	for i, name := range []quantity.Name{quantity.GrossOccurrence, quantity.NetOccurrence} {
		least := largest[i] * (1 - 1e-9)
		for _, loss := range e.Losses {
			if estimate, ok := loss.Estimates[name]; ok && estimate.Value < least {
				delete(loss.Estimates, name)
				delete(loss.scorers, name)
				loss.Notes[name] = "not estimated: it may be a pooled claim; pool below a lower amount"
			}
		}
		if slices.ContainsFunc(e.Curves[name], func(x float64) bool { return x < least }) {
			delete(e.Curves, name)
		}
	}
}
