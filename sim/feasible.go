package sim

import (
	"errors"
	"fmt"

	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
)

// Feasible says why a book cannot be simulated, if it cannot.
func Feasible(book *process.Book) error {
	if book.Plain() {
		return checkReach(severity.InverseSurvival(book.Claim(), kernel.LeastTail))
	}
	for _, s := range book.Sources() {
		if err := checkSource(s, book.Factors); err != nil {
			return err
		}
	}
	return nil
}

func checkReach(largest float64) error {
	if !(largest < 1e150) {
		return errors.New("the claims' tail is too heavy to simulate: a claim above 1e150 is within reach; " +
			"lighten the tail or change the unit of money")
	}
	return nil
}

func checkSource(s *process.Source, factors *process.Factors) error {
	factor := 1.0
	if s.SizeFactor >= 0 {
		factor = severity.InverseSurvival(factors.Variables[s.SizeFactor].Law, 0x1p-53)
	}
	for hit := 0; hit < len(s.Hits) && s.Table == nil && s.Years == nil; hit++ {
		if err := checkReach(factor * severity.InverseSurvival(s.Severity(hit), kernel.LeastTail)); err != nil {
			return err
		}
	}
	return checkReach(factor)
}

// mostDrawn is the most claims of one source that a rate factor may bring within reach. They fill some gigabytes.
const mostDrawn = 1e8

// FeasibleOver is Feasible, and also says if a rate factor could make a path over a horizon too long to hold.
func FeasibleOver(book *process.Book, horizon float64) error {
	if err := Feasible(book); err != nil || book.Factors == nil {
		return err
	}
	for _, s := range book.Sources() {
		if s.RateFactor < 0 {
			continue
		}
		factors, count := book.Factors, s.Arrivals.Expected(0, horizon)
		if factors.Period > 0 {
			count *= min(factors.Period/horizon, 1)
		}
		factor := factors.Variables[s.RateFactor]
		if most := count * severity.InverseSurvival(factor.Law, 1e-10); !(most <= mostDrawn) {
			return fmt.Errorf("the rate factor %q is too heavy to simulate: it brings %.2g claims in one path within reach, "+
				"and the limit is %g; lighten its tail, or cap it with a truncated law", factor.Name, most, mostDrawn)
		}
	}
	return nil
}
