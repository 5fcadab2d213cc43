// Package fit estimates claim laws and claim intensities from a listing, by
// maximum likelihood.
package fit

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/parallel"
	"github.com/ruinsim/ruinsim/process/severity"
)

// Options say which laws to fit. The zero value fits the plain ones to all claims.
type Options struct {
	// Threshold, if above 0, adds a spliced law whose tail above it is generalised Pareto.
	Threshold float64
	// Truncation, if above 0, is the amount below which claims were not reported.
	// The fitted laws are then those of the reported claims.
	Truncation float64
}

// A Fit is one law with its parameters estimated.
type Fit struct {
	Severity      Form        `json:"severity"`
	LogLikelihood float64     `json:"log_likelihood"`
	AIC           float64     `json:"aic"`
	Parameters    []Parameter `json:"parameters"`
	// KS is the Kolmogorov-Smirnov distance. KSProbability is its p-value for a law
	// fixed beforehand, which is too high for a fitted one.
	KS            float64 `json:"ks"`
	KSProbability float64 `json:"ks_p_value_at_most"`
	// AndersonDarling weighs the tails more.
	AndersonDarling float64  `json:"anderson_darling"`
	Warnings        []string `json:"warnings,omitempty"`
	// Name is the family's, also where the Severity wraps it in a truncation.
	Name string       `json:"name"`
	Law  severity.Law `json:"-"`

	faults fault
	// tailChance is the least p-value of the tests of the largest claims.
	tailChance float64
	// mean is the expected claim under the listing's limits.
	mean float64
	// threshold is that of a splice.
	threshold float64
	// stepped is set if the law has atoms.
	stepped bool
}

// A Parameter is an estimate with its standard error.
type Parameter struct {
	Name   string  `json:"name"`
	Value  float64 `json:"value"`
	Stderr float64 `json:"stderr"`
}

// leastClaims is the fewest to which a law, or a part of a spliced one, is fitted.
const leastClaims = 10

// Severities fits each family to amounts above 0, and returns the fits from the
// least AIC up. The notes say why any family is left out.
func Severities(amounts []float64, options Options) (fits []Fit, notes []string, err error) {
	return fitAll(newClaims(amounts, nil), options)
}

func fitAll(c *claims, options Options) (fits []Fit, notes []string, err error) {
	if err := options.check(c); err != nil {
		return nil, nil, err
	}
	fits, notes = fitFamilies(c, window{from: options.Truncation, to: num.Inf})
	if options.Threshold > 0 {
		t, err := fitTail(c, options.Threshold)
		var f Fit
		if err == nil {
			f, err = t.onFittedBody(c, options.Truncation)
		}
		if err == nil {
			fits = append(fits, f)
		} else {
			notes = append(notes, "spliced is left out: "+err.Error())
		}
	}
	parallel.Each(0, len(fits), func(i int) { fits[i].judge(c) })
	rank(fits)
	return fits, notes, nil
}

// A tooFewError says that no continuous law can be fitted to so few claims, or so few amounts.
type tooFewError struct{ error }

func (o Options) check(c *claims) error {
	claims, n := c.exact, len(c.exact)
	if n == 0 && len(c.capped) > 0 {
		return fmt.Errorf("every claim is at its limit or above it, the least being %g; check the limit", c.capped[0])
	}
	if n > 0 {
		least := claims[0]
		if len(c.capped) > 0 {
			least = min(least, c.capped[0])
		}
		if !(least >= 1e-20 && c.largest(1) <= 1e25) {
			return fmt.Errorf("the claims run from %g to %g; they must lie from 1e-20 to 1e25", least, c.largest(1))
		}
		if !(o.Truncation >= 0 && o.Truncation <= least) {
			return fmt.Errorf("the reporting threshold is %g; it must lie from 0 to the least claim, %g", o.Truncation, least)
		}
	}
	body := upTo(claims, o.Threshold)
	switch {
	case n < leastClaims && len(c.capped) > 0:
		return tooFewError{fmt.Errorf("there are %d claims below their limits, and a fit needs at least %d", n, leastClaims)}
	case n < leastClaims:
		return tooFewError{fmt.Errorf("there are %d claims above 0, and a fit needs at least %d", n, leastClaims)}
	case claims[n-1] < claims[0]*(1+1e-5):
		return tooFewError{fmt.Errorf("every claim is %g, so no continuous law fits; check the column, or use a discrete severity", claims[0])}
	case o.Threshold != 0 && min(body, n-body) < leastClaims:
		return fmt.Errorf("the threshold %g has %d claims at or below it and %d above, and each side needs at least %d; a tenth of the claims exceed %g",
			o.Threshold, body, n-body, leastClaims, claims[n*9/10])
	}
	return nil
}

func rank(fits []Fit) {
	for i := range fits {
		fits[i].AIC = 2*float64(len(fits[i].Parameters)) - 2*fits[i].LogLikelihood
	}
	slices.SortStableFunc(fits, func(a, b Fit) int { return cmp.Compare(a.AIC, b.AIC) })
}

// fitFamilies fits the plain families to the claims that a window shows.
func fitFamilies(c *claims, w window) (fits []Fit, notes []string) {
	full, condensed := newEvidence(c, w)
	all, errs := make([]Fit, len(families)), make([]error, len(families))
	parallel.Each(0, len(families), func(i int) {
		if all[i], errs[i] = maximize(families[i], full, condensed); errs[i] == nil {
			errs[i] = all[i].truncate(w.from)
		}
	})
	for i, f := range all {
		if errs[i] != nil {
			notes = append(notes, families[i].name+" is left out: "+errs[i].Error())
		} else {
			fits = append(fits, f)
		}
	}
	return fits, notes
}

// truncate makes the fit that of the claims above a reporting threshold.
func (f *Fit) truncate(from float64) (err error) {
	unseen := 1 - f.Law.Survival(from)
	if from == 0 || unseen == 0 {
		return nil
	}
	if unseen > 0.5 {
		f.warn(0, "it puts %.4g%% of all claims below the reporting threshold, so its parameters say little about those", 100*unseen)
	}
	whole := f.Severity
	f.Severity = Form{"truncated", []term{number("above", from), {key: "law", form: &whole}}}
	f.Law, err = severity.NewTruncated(f.Law, from)
	return err
}
