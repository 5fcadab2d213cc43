package sim

import (
	"strconv"

	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/sim/internal/estimate"
	"github.com/ruinsim/ruinsim/sim/internal/fast"
)

// A Result is what a model's paths show.
type Result struct {
	Paths     int64
	Estimates map[quantity.Name]Estimate
	// Bounds stand in place of an estimate that stopping the paths would dominate.
	Bounds map[quantity.Name]Bounds
	// Notes say why a quantity is absent, or what to beware of in its estimate.
	Notes map[quantity.Name]string
	// Scheme describes the bias of the simulation, and is empty if it has none.
	Scheme string
	// Shortcut names the way in which the engine took the paths. It decides the speed alone.
	Shortcut string
	// Pooling is nil if every claim was drawn.
	Pooling *Pooling
	// Fan is empty for a loss model, and Exhibits nil unless they were asked for.
	Fan      Fan
	Exhibits *Exhibits

	scorers map[quantity.Name]estimate.Scorer
}

// Score returns how many standard errors the estimate of a quantity lies above
// a claimed value. If the claim is true, large scores are no more common than
// for a standard normal variate. It reports false where no such score exists:
// for an estimate that is unreliable or took no paths, or for too few paths.
func (r *Result) Score(name quantity.Name, claimed Claimed) (z float64, ok bool) {
	if score := r.scorers[name]; score != nil {
		return score(estimate.Claimed(claimed))
	}
	return 0, false
}

// An Estimate is a simulated value with its standard error and 95% interval.
type Estimate struct {
	Value  float64 `json:"value"`
	Stderr float64 `json:"stderr"`
	Low    float64 `json:"low"`
	High   float64 `json:"high"`
	// Method names the estimator, where it is not the plain one over the paths.
	Method string `json:"method,omitempty"`
	// EffectiveSampleSize is Kish's, for an estimate from weighted paths.
	EffectiveSampleSize float64 `json:"effective_sample_size,omitempty"`
	// Cutoff is what stopping the paths may have left out. High includes it.
	Cutoff float64 `json:"cutoff,omitempty"`
	// Unreliable is set where Stderr and the interval cannot be trusted. A note says why.
	Unreliable bool `json:"unreliable,omitempty"`
}

// Bounds hold a quantity between them, at the confidence of an interval and with what was cut off.
type Bounds struct {
	Low    float64 `json:"low"`
	High   float64 `json:"high"`
	Method string  `json:"method,omitempty"`
}

// A Claimed value is one that a simulation is asked to confirm.
type Claimed struct {
	Value float64
	// Error is how far Value may be off.
	Error float64
	// Spread is the standard deviation that one path's estimate would have if the
	// claim were true, or 0 if that is not known. A sample that has missed a rare
	// large outcome understates it.
	Spread float64
}

// A Fan is the surplus over time. Each of its lists has a value for each of the
// Times, which are 0 and the reporting dates.
type Fan struct {
	Times []float64 `json:"times"`
	// Mean is absent where the claims kept have no mean.
	Mean []float64 `json:"mean,omitempty"`
	// Quantiles is keyed by probability, such as "0.05". Across an atom a quantile
	// can be off by a bin: about 2% of its distance from the median, or of the spread;
	// where nearly all paths are alike, of a claim.
	Quantiles map[Probability][]float64 `json:"quantiles"`
	// Surviving is Quantiles for the paths not yet ruined. Its lists end where fewer than 100
	// are left. It is absent if some paths were stored by a release that did not count it.
	Surviving map[Probability][]float64 `json:"surviving_quantiles,omitempty"`
	// RuinProbability is the share of paths ruined so far, with its 95% interval.
	RuinProbability []float64 `json:"ruin_probability"`
	RuinLow         []float64 `json:"ruin_probability_low"`
	RuinHigh        []float64 `json:"ruin_probability_high"`
	// Final is the distribution of the last surplus, all but its far tails.
	Final *Distribution `json:"final,omitempty"`
	// Paths are a few of the paths themselves.
	Paths []Sketch `json:"paths,omitempty"`
}

// A Probability names a quantile in a Fan.
type Probability string

// A Distribution gives the share of paths between each two of its Edges.
type Distribution struct {
	Edges  []float64 `json:"edges"`
	Shares []float64 `json:"shares"`
}

// Result reads the tally of model i. It must hold at least one path.
func (b *Batch) Result(i int, tally *Tally) *Result { return b.ResultWithQuantiles(i, tally, nil) }

// ResultWithQuantiles is Result with more quantiles in the fan, at levels between 0 and 1.
func (b *Batch) ResultWithQuantiles(i int, tally *Tally, levels []float64) *Result {
	plan := b.fast.Plans[i]
	read := estimate.Read(plan.Program, b.fast.Model.Grid.Dates, &tally.sums, b.estimatorsOf(i, tally), levels...)
	var exhibits *estimate.Exhibits
	if options := b.options.Exhibits; options != nil {
		exhibits = estimate.ReadExhibits(plan.Program, &tally.sums, options.ReturnPeriods, read)
	}
	r := newResult(read, tally.Paths())
	r.Scheme, r.Shortcut = read.Scheme, plan.Shortcut()
	r.Fan, r.Exhibits = newFan(read.Fan), newExhibits(exhibits, r.Paths)
	if b.options.Engine == Reference {
		r.Shortcut = fast.ClaimByClaim
	}
	if b.options.PoolBelow > 0 {
		r.addPooling(plan.Program.Priced, b.options.PoolBelow)
	}
	if len(read.Bounds) > 0 {
		r.Bounds = map[quantity.Name]Bounds{}
	}
	for name, bounds := range read.Bounds {
		r.Bounds[name] = Bounds(bounds)
	}
	return r
}

func newFan(read estimate.Fan) Fan {
	return Fan{
		Times:           read.Times,
		Mean:            read.Mean,
		Quantiles:       byProbability(read.Quantiles),
		Surviving:       byProbability(read.Surviving),
		RuinProbability: read.Ruin,
		RuinLow:         read.RuinLow,
		RuinHigh:        read.RuinHigh,
		Final:           (*Distribution)(read.Final),
	}
}

func byProbability(quantiles map[float64][]float64) map[Probability][]float64 {
	if quantiles == nil {
		return nil
	}
	named := map[Probability][]float64{}
	for p, values := range quantiles {
		named[Probability(strconv.FormatFloat(p, 'f', -1, 64))] = values
	}
	return named
}
