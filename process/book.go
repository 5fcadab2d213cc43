package process

import (
	"errors"
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process/severity"
)

// The limits on one path, which keep a worker's memory bounded.
const (
	// MostClaims is the largest expected number of claims in one path.
	MostClaims = 1e7
	// MostBreaks is the largest number of seasons, or of a treaty's periods, in one path.
	MostBreaks = 1e5
)

// A Book is the gross risk. Models that share a *Book and a horizon are
// simulated on the same claims.
type Book struct {
	Arrivals Arrivals
	// Severity is the law of a claim; with a Profile, of its damage ratio.
	Severity severity.Law
	// Profile is optional.
	Profile *Profile

	// Policy, if not nil, applies to each claim after its Scaling. Terms that
	// meet no scaling and no profile are better put in Severity, by Policy.Of:
	// the book is then Plain, and more formulas and shortcuts know it.
	Policy  *Policy
	Scaling Scaling
	// Factors are those that the book's claims, lines and events name, or nil.
	Factors *Factors
	// Company, if not nil, stands in place of all the fields above but Factors.
	Company *Company
}

// Plain reports whether Arrivals, Severity and Profile are all that there is to
// the book. Claim and Part know those alone; Sources knows every book.
func (b *Book) Plain() bool {
	return b.Policy == nil && b.Scaling == Scaling{} && b.Factors == nil && b.Company == nil
}

// A Profile makes each claim a sum insured, drawn by weight, times the severity.
type Profile struct{ SumsInsured, Weights []float64 }

// Classes returns the sums insured and their probabilities. A book without a
// profile has one class, with a sum of 1.
func (b *Book) Classes() (sums, probs []float64) {
	if b.Profile == nil {
		return []float64{1}, []float64{1}
	}
	weights := b.Profile.Weights
	return b.Profile.SumsInsured, floats.ScaleTo(make([]float64, len(weights)), 1/floats.Sum(weights), weights)
}

// Claim returns the law of a gross claim, sums insured included.
func (b *Book) Claim() severity.Law {
	return b.Part(func(int) severity.Map { return severity.Share(1) })
}

// Part returns the law of a part of the gross claim, given as a map for each class.
func (b *Book) Part(of func(class int) severity.Map) severity.Law {
	if b.Profile == nil {
		return of(0).Of(b.Severity)
	}
	sums, probs := b.Classes()
	laws := make([]severity.Law, len(sums))
	for i, sum := range sums {
		laws[i] = severity.Share(sum).Then(of(i)).Of(b.Severity)
	}
	return severity.Mixture{Weights: probs, Components: laws}
}

// Validate says what is wrong with the book over a horizon, if anything.
func (b *Book) Validate(horizon float64) error {
	if b != nil && !b.Plain() {
		return b.validateExtended(horizon)
	}
	if b == nil || b.Arrivals == nil {
		return errors.New("the book has no arrivals")
	}
	if err := errors.Join(b.Arrivals.validate(), severity.Validate(b.Severity), b.Profile.validate()); err != nil {
		return err
	}
	if !(horizon > 0 && num.Finite(horizon)) {
		return fmt.Errorf("the horizon is %g; it must be finite and above 0", horizon)
	}
	if width := b.Arrivals.Pattern().Width; width > 0 && horizon/width > MostBreaks {
		return fmt.Errorf("the horizon spans %.3g seasons or units of time, and the limit is %g; shorten it or use longer seasons", horizon/width, MostBreaks)
	}
	if err := checkWork(b.Arrivals, horizon); err != nil {
		return err
	}
	if claims := b.Arrivals.Expected(0, horizon); !(claims <= MostClaims) {
		return fmt.Errorf("one path would hold %.3g claims, and the limit is %g; shorten the horizon or lower the rate or its growth", claims, MostClaims)
	}
	return nil
}

func (p *Profile) validate() error {
	if p == nil {
		return nil
	}
	if len(p.SumsInsured) == 0 || len(p.SumsInsured) != len(p.Weights) {
		return fmt.Errorf("the profile has %d sums insured and %d weights; give one weight for each sum", len(p.SumsInsured), len(p.Weights))
	}
	if !(floats.Min(p.SumsInsured) > 0 && floats.Min(p.Weights) >= 0 && floats.Sum(p.Weights) > 0) ||
		!num.Finite(floats.Sum(p.SumsInsured)+floats.Sum(p.Weights)) {
		return errors.New("a profile's sums insured must be above 0, and its weights at least 0 and not all 0")
	}
	return nil
}
