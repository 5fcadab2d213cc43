package fit

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/process/severity"
)

// A Selection is the laws that were fitted to some claims, and the one to use.
type Selection struct {
	// Fits are from the least AIC up, and Notes say why any family is left out.
	Fits   []Fit
	Notes  []string
	Choice Choice
	// Amounts and Weights are the claims' own law, by Kaplan and Meier's estimate.
	// Empirical names it, as the columns amount and weight of a file.
	Amounts, Weights []float64
	Empirical        Form
}

// A Choice is the law to use. It may be built on the claims themselves, and is then not among the Fits.
type Choice struct {
	Name     string `json:"name"`
	Severity Form   `json:"severity"`
	// Adequate says that the law is not rejected, and misses neither the largest claims nor the mean.
	Adequate bool   `json:"adequate"`
	Reason   string `json:"reason"`
	// Threshold is that of a spliced law.
	Threshold  float64     `json:"threshold,omitempty"`
	Parameters []Parameter `json:"parameters,omitempty"`
	Warnings   []string    `json:"warnings,omitempty"`
	// UsesClaims says that Severity refers to the file of the claims.
	UsesClaims bool         `json:"uses_claims"`
	Law        severity.Law `json:"-"`
}

// Select fits as Severities does, and chooses the law with the least AIC among
// those that are adequate. Where the best is not, it also tries a splice at a
// threshold of its own: with a fitted body and then with the claims themselves,
// which its forms expect in a file of the name given.
//
// limits is nil, or has each claim's limit, which may be infinite. A claim that
// reaches its limit is taken as censored, and the laws are those of claims before the limit.
func Select(amounts, limits []float64, options Options, file string) (*Selection, error) {
	if limits != nil && (len(limits) != len(amounts) || slices.ContainsFunc(limits, func(x float64) bool { return !(x > 0) })) {
		return nil, errors.New("each claim needs one limit, above 0")
	}
	c := newClaims(amounts, limits)
	s := &Selection{Empirical: Form{"empirical", []term{
		{key: "file", text: file}, {key: "column", text: "amount"}, {key: "weights", text: "weight"}, {key: "decimal", text: "point"},
	}}}
	var err error
	s.Fits, s.Notes, err = fitAll(c, options)
	few, tooFew := errors.AsType[tooFewError](err)
	if err != nil && (!tooFew || len(amounts) == 0) {
		return nil, err
	}
	s.Amounts, s.Weights = c.atoms()
	if len(s.Fits) == 0 {
		s.Choice = Choice{Name: "empirical", Severity: s.Empirical, UsesClaims: true, Reason: "no law fits these claims; use an empirical severity"}
		if tooFew {
			s.Choice.Reason = few.Error()
		}
		s.Choice.Law, err = severity.NewWeightedEmpirical(s.Amounts, s.Weights)
		return s, err
	}
	asked := slices.Clone(s.Fits)
	var resampled *Fit
	if !slices.ContainsFunc(asked, func(f Fit) bool { return f.faults == 0 && f.AIC <= asked[0].AIC+closeAIC }) {
		resampled = s.trySplices(c, options)
	}
	s.choose(asked, resampled)
	return s, nil
}

// closeAIC is the lead in AIC that says nothing for one law against another.
const closeAIC = 2

// trySplices adds to the Fits a splice at a threshold of its own, unless the user gave
// one. If still no fit is adequate, it returns the same tail on the claims themselves.
func (s *Selection) trySplices(c *claims, options Options) *Fit {
	var t *tail
	if options.Threshold > 0 {
		t, _ = fitTail(c, options.Threshold) // the Notes already tell of a failure
	} else if t = chooseTail(c); t != nil {
		if f, err := t.onFittedBody(c, options.Truncation); err == nil {
			f.judge(c)
			s.Fits = append(s.Fits, f)
			rank(s.Fits)
		}
	}
	if t == nil || slices.ContainsFunc(s.Fits, func(f Fit) bool { return f.faults == 0 }) {
		return nil
	}
	f, err := t.onClaims(c, s.Amounts, s.Weights, s.Empirical)
	if err != nil {
		return nil
	}
	return &f
}

// choose takes the first law with the least grave faults. One too heavy to simulate comes last.
func (s *Selection) choose(asked []Fit, resampled *Fit) {
	gravity := func(f Fit) fault {
		if f.Law.Tail().Index < 0.25 {
			return f.faults + 2*understatesTail
		}
		return f.faults
	}
	best := slices.MinFunc(s.Fits, func(a, b Fit) int { return cmp.Compare(gravity(a), gravity(b)) })
	if resampled != nil && gravity(*resampled) < gravity(best) {
		best = *resampled
	}
	s.Choice = Choice{
		Name: best.Name, Severity: best.Severity, Adequate: best.faults == 0, Reason: reason(best, asked),
		Threshold: best.threshold, Parameters: best.Parameters, Warnings: best.Warnings, UsesClaims: best.stepped, Law: best.Law,
	}
}

// reason says why a law was chosen, given the fits that were asked for, by AIC.
func reason(best Fit, asked []Fit) string {
	const adequate = "is not rejected, and misses neither the largest claims nor the mean"
	first := asked[0]
	switch {
	case best.faults != 0:
		return fmt.Sprintf("no law that was tried is adequate, and this one is the least at fault: it %v", best.faults)
	case best.stepped:
		return fmt.Sprintf("no fitted law is adequate (the best, %s, %v); with the claims themselves up to %s and a generalised Pareto tail above, the law %s",
			first.Name, first.faults, text.Number(best.threshold, 7), adequate)
	case best.Name == first.Name:
		return "it has the least AIC, " + adequate
	case best.threshold > 0 && !slices.ContainsFunc(asked, func(f Fit) bool { return f.threshold > 0 }):
		return fmt.Sprintf("the best plain law, %s, %v; with a generalised Pareto tail above %s, the law %s",
			first.Name, first.faults, text.Number(best.threshold, 7), adequate)
	}
	return fmt.Sprintf("%s has a lower AIC but %v; this is the next that %s", first.Name, first.faults, adequate)
}
