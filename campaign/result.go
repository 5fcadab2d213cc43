package campaign

import (
	"encoding/json"

	"github.com/ruinsim/ruinsim/analytic"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/scenarios"
	"github.com/ruinsim/ruinsim/sim"
)

// Format is the version of the result that is written, and the highest that is read.
const Format = 1

// A Result is all that a scenario came to. Reports need nothing else.
type Result struct {
	Format   int    `json:"format"`
	Name     string `json:"name"`
	Currency string `json:"currency,omitempty"`
	TimeUnit string `json:"time_unit,omitempty"`
	// Scenario is the one that was run, with any settings applied.
	Scenario json.RawMessage `json:"scenario"`
	// Swept has the paths of the swept numbers, the slowest first.
	Swept []string `json:"swept,omitempty"`
	// Remarks concern the scenario and its listings as a whole.
	Remarks []string `json:"remarks,omitempty"`
	Run     RunInfo  `json:"run"`
	// Results has an entry for each program at each point, point by point. It is
	// nil in a streamed result; Entries reads either kind.
	Results []*Entry `json:"results"`

	stream *stream
}

// RunInfo says how a Result was made. Paths is 0 if nothing was simulated.
type RunInfo struct {
	Seed    uint64     `json:"seed"`
	Paths   int64      `json:"paths"`
	Engine  sim.Engine `json:"engine"`
	Version string     `json:"version"`
	Seconds float64    `json:"seconds"`
	// Instructions names the vector instructions that were used.
	Instructions string `json:"instructions,omitempty"`
	// Shards is the number that were merged.
	Shards int `json:"shards,omitempty"`
	// Threshold is the size of z above which a check disagrees.
	Threshold float64 `json:"threshold,omitempty"`
	// FormulaThreshold is the like for the user's own formulas.
	FormulaThreshold float64 `json:"formula_threshold,omitempty"`
	// Command reproduces the result.
	Command string `json:"command,omitempty"`
	// Partial is set for the figures of a run that was interrupted.
	Partial bool `json:"partial,omitempty"`
}

// An Entry is one program at one point of the sweep.
type Entry struct {
	Program string          `json:"program"`
	Point   scenarios.Point `json:"point"`
	// Model is nil, and the entry has no values, where no optimum was found.
	Model      *Model           `json:"model,omitempty"`
	Treaties   []Treaty         `json:"treaties"`
	Dividends  *scenarios.Terms `json:"dividends,omitempty"`
	Injections *Injections      `json:"injections,omitempty"`
	Optimum    *Optimum         `json:"optimum,omitempty"`
	// Paths is the number simulated, which a precision may make less than the run's.
	Paths int64 `json:"paths,omitempty"`
	// Shortcut names the way in which the engine took the paths. Pooling is nil without simulation.pool_below.
	Shortcut  string                         `json:"shortcut,omitempty"`
	Pooling   *sim.Pooling                   `json:"pooling,omitempty"`
	Simulated map[quantity.Name]sim.Estimate `json:"simulated"`
	// Bounds stand in place of a simulated value that stopping the paths would dominate.
	Bounds   map[quantity.Name]sim.Bounds     `json:"bounds,omitempty"`
	Analytic map[quantity.Name]analytic.Value `json:"analytic"`
	Checks   []Check                          `json:"checks"`
	Formulas []FormulaCheck                   `json:"formulas,omitempty"`
	Fan      *Fan                             `json:"fan,omitempty"`
	Notes    map[Topic]string                 `json:"notes"`

	// Lines, Losses and Exceedance are exhibits; a book without lines has no Lines.
	Lines      []Line      `json:"lines,omitempty"`
	Losses     []Loss      `json:"losses,omitempty"`
	Exceedance *Exceedance `json:"exceedance,omitempty"`
	// Correlations are those simulated between the lines' gross claims, in the
	// order of Lines. One that does not exist is nil, and a note says why.
	Correlations [][]*float64 `json:"correlations,omitempty"`
}

// A Topic is what a note is about: a quantity's name, one of those below, or the
// topic of a treaty.Warning.
type Topic string

// The topics that a campaign adds.
const (
	OptimumTopic   Topic = "optimum"
	PrecisionTopic Topic = "precision"
	SchemeTopic    Topic = "scheme"
)

// note adds to what is said on a topic.
func (e *Entry) note(topic Topic, text string) { e.own().note(topic, text) }

func (e *Exhibit) note(topic Topic, text string) {
	if before := e.Notes[topic]; before != "" && text != "" && before != text {
		text = before + "; " + text
	}
	if text != "" {
		e.Notes[topic] = text
	}
}

// A Model describes what an entry was computed for, treaties and dividends aside.
type Model struct {
	Arrivals       string  `json:"arrivals"`
	ExpectedClaims float64 `json:"expected_claims"`
	Severity       string  `json:"severity"`
	// Support and MeanClaim are those of a gross claim, sums insured included.
	Support   [2]scenarios.Number `json:"support"`
	MeanClaim scenarios.Number    `json:"mean_claim"`
	// Pricing is the principle of the GrossPremium, which is an average rate.
	Pricing          string   `json:"pricing"`
	GrossPremium     float64  `json:"gross_premium"`
	Initial          float64  `json:"initial"`
	RuinLevel        float64  `json:"ruin_level"`
	Interest         float64  `json:"interest"`
	Volatility       float64  `json:"volatility"`
	ReinsurerInitial float64  `json:"reinsurer_initial"`
	RiskAversion     float64  `json:"risk_aversion,omitempty"`
	ReturnVolatility float64  `json:"return_volatility,omitempty"`
	Grace            *float64 `json:"grace,omitempty"`
	Penalty          string   `json:"penalty,omitempty"`
	Horizon          float64  `json:"horizon"`
	Level            float64  `json:"level"`
	// Company is nil for a book with no lines and no factors. With lines, Arrivals
	// and Severity only count them, and the figures of a claim are over all claims and events.
	Company *Company `json:"company,omitempty"`
	// LossModel is set if there is no premium, so that nothing is said of surplus or ruin.
	LossModel bool `json:"loss_model,omitempty"`
}

// Injections are the terms on which the owners restore the surplus.
type Injections struct {
	Discount float64 `json:"discount"`
	Cost     float64 `json:"cost"`
}

// A Treaty has the terms used and what they are worth. A tower's layer is one too.
type Treaty struct {
	scenarios.Terms
	// Premium is the average base premium per unit of time, less commission.
	Premium float64 `json:"premium"`
	// ExpectedPayments and ExpectedReinstatementPremium are by the horizon. Where
	// the first is nil a note says why.
	ExpectedPayments             *float64 `json:"expected_payments,omitempty"`
	ExpectedPaymentsError        float64  `json:"expected_payments_error,omitempty"`
	ExpectedReinstatementPremium float64  `json:"expected_reinstatement_premium,omitempty"`
	Layers                       []Treaty `json:"layers,omitempty"`
	// ExpectedSettlements is the premium, less commission, due at the ends of periods
	// by the horizon. It is nil where nothing is settled, or a note says why it is not known.
	ExpectedSettlements *float64 `json:"expected_settlements,omitempty"`
	// PilotPaths is above 0 where the Premium rests on a pilot, with the standard error PremiumError.
	PilotPaths   int     `json:"pilot_paths,omitempty"`
	PremiumError float64 `json:"premium_error,omitempty"`
	// Response is kept for a treaty whose terms refer to a premium, unless the result has many entries.
	Response *Response `json:"response,omitempty"`
	// Exhibit has the quantities of quantity.OfTreaty, and is nil without exhibits.
	*Exhibit
}

// A Fan is the simulated one, with the exact mean and ruin where there are formulas.
type Fan struct {
	sim.Fan
	ExactMean []float64 `json:"exact_mean,omitempty"`
	// ExactRuin is the probability of ruin by each of the Times, to within about 1% of its last value.
	ExactRuin []float64 `json:"exact_ruin_probability,omitempty"`
}

// A Verdict is the outcome of a comparison.
type Verdict string

// The verdicts. Only a Confirmation can differ.
const (
	Agrees    Verdict = "agrees"
	Disagrees Verdict = "disagrees"
	Differs   Verdict = "differs"
)

// A Check compares an analytic value with the simulation.
type Check struct {
	Quantity quantity.Name `json:"quantity"`
	// Against is, for a bound, the simulated quantity that it must hold for.
	Against quantity.Name `json:"against,omitempty"`
	// Z is how many standard errors the simulation lies above the value, after the
	// value's own error is allowed for. It is 0 on the right side of a bound.
	Z       float64 `json:"z"`
	Verdict Verdict `json:"verdict"`
}
