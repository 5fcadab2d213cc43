// Package fit estimates claim laws and claim intensities from a listing, by
// maximum likelihood.
package fit

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"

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
	claims := slices.Sorted(slices.Values(amounts))
	if err := options.check(claims); err != nil {
		return nil, nil, err
	}
	fits, notes = fitFamilies(claims, options.Truncation, num.Inf)
	if options.Threshold > 0 {
		if f, err := splice(claims, options); err == nil {
			fits = append(fits, f)
		} else {
			notes = append(notes, "spliced is left out: "+err.Error())
		}
	}
	parallel.Each(0, len(fits), func(i int) { fits[i].judge(claims) })
	rank(fits)
	return fits, notes, nil
}

func (o Options) check(claims []float64) error {
	n := len(claims)
	body := sort.Search(n, func(i int) bool { return claims[i] > o.Threshold })
	switch {
	case n < leastClaims:
		return fmt.Errorf("there are %d claims above 0, and a fit needs at least %d", n, leastClaims)
	case !(claims[0] >= 1e-20 && claims[n-1] <= 1e25):
		return fmt.Errorf("the claims run from %g to %g; they must lie from 1e-20 to 1e25", claims[0], claims[n-1])
	case claims[n-1] < claims[0]*(1+1e-5):
		return fmt.Errorf("every claim is %g, so no continuous law fits; check the column, or use a discrete severity", claims[0])
	case !(o.Truncation >= 0 && o.Truncation <= claims[0]):
		return fmt.Errorf("the reporting threshold is %g; it must lie from 0 to the least claim, %g", o.Truncation, claims[0])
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

// fitFamilies fits the plain families to claims that were seen only from one amount to another.
func fitFamilies(claims []float64, from, to float64) (fits []Fit, notes []string) {
	s := newSample(claims)
	for _, family := range families {
		f, err := likelihood{family, s, from, to}.maximize()
		if f.Name = family.name; err == nil && from > 0 && f.Law.Survival(from) < 1 {
			if unseen := 1 - f.Law.Survival(from); unseen > 0.5 {
				f.Warnings = []string{fmt.Sprintf("it puts %.4g%% of all claims below the reporting threshold, so its parameters say little about those", 100*unseen)}
			}
			whole := f.Severity
			f.Severity = Form{"truncated", []term{number("above", from), {key: "law", form: &whole}}}
			f.Law, err = severity.NewTruncated(f.Law, from)
		}
		if err != nil {
			notes = append(notes, family.name+" is left out: "+err.Error())
			continue
		}
		fits = append(fits, f)
	}
	return fits, notes
}

// splice fits the best family to the claims up to the threshold, and a
// generalised Pareto law to the excesses over it.
func splice(claims []float64, o Options) (Fit, error) {
	cut := sort.Search(len(claims), func(i int) bool { return claims[i] > o.Threshold })
	over := slices.Clone(claims[cut:])
	for i := range over {
		over[i] -= o.Threshold
	}
	tail, err := likelihood{excesses, newSample(over), 0, num.Inf}.maximize()
	if err != nil {
		return Fit{}, fmt.Errorf("for the excesses over the threshold, %w; try a lower threshold", err)
	}
	bodies, _ := fitFamilies(claims[:cut], o.Truncation, o.Threshold)
	if rank(bodies); len(bodies) == 0 {
		return Fit{}, fmt.Errorf("for the claims up to the threshold, %w; try a higher threshold", errNoMaximum)
	}
	body, n, k := bodies[0], float64(len(claims)), float64(len(over))
	chance := rounded(k / n)
	f := Fit{
		Name: "spliced", Warnings: body.Warnings, LogLikelihood: body.LogLikelihood + tail.LogLikelihood + k*math.Log(k/n) + (n-k)*math.Log1p(-k/n),
		Severity: Form{"spliced", []term{
			{key: "body", form: &body.Severity}, number("threshold", o.Threshold), number("tail_probability", chance), {key: "tail", form: &tail.Severity},
		}},
	}
	for _, p := range body.Parameters {
		f.Parameters = append(f.Parameters, Parameter{"body." + p.Name, p.Value, p.Stderr})
	}
	f.Parameters = append(f.Parameters, Parameter{"tail_probability", chance, math.Sqrt(chance * (1 - chance) / n)})
	for _, p := range tail.Parameters {
		f.Parameters = append(f.Parameters, Parameter{"tail." + p.Name, p.Value, p.Stderr})
	}
	if tail.Parameters[0].Value <= -0.5 {
		f.Warnings = append(f.Warnings, "its xi is below -0.5, where the standard errors of the tail do not hold")
	}
	f.Law, err = severity.NewSpliced(body.Law, o.Threshold, chance, tail.Law)
	return f, err
}
