package treaty

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
)

// A SurplusShare cedes of each claim the fraction
// min(max(sum - Line, 0), Lines * Line) / sum, where sum is its sum insured.
// The book, or each line that it covers, must have a Profile. An event's loss has
// no sum insured, so of that it cedes the line's ceded sums over all its sums, by weight.
type SurplusShare struct {
	Line, Lines float64
	Premium     Principle
	Scope       *Scope
	// EventLimit, if not nil, is the most that it pays for one event.
	EventLimit *float64
}

func (SurplusShare) periods() []float64 { return nil }

func (s SurplusShare) cede(b *builder) error {
	if err := cmp.Or(
		demand(s.Line > 0 && num.Finite(s.Line) && s.Lines >= 0, "the line must be above 0 and the number of lines at least 0"),
		b.enter(s.Scope, false),
	); err != nil {
		return err
	}
	profiles := make([]*process.Profile, len(b.Lines))
	for _, source := range b.Sources {
		if source.Event < 0 {
			profiles[source.Hits[0].Line] = source.Profile
		}
	}
	take := b.same(nil)
	for class, k := range b.Classes {
		switch profile := profiles[k.Line]; {
		case !b.scope.classes[class]:
		case profile == nil && b.Book.Company == nil:
			return errors.New("a surplus share needs a profile of sums insured; add one to the claims")
		case profile == nil:
			return fmt.Errorf("a surplus share needs a profile of sums insured, and the line %q has none; "+
				"add one to its claims, or name the other lines in covers", b.Book.LineNames()[k.Line])
		case k.Event:
			take[class] = severity.Share(s.average(profile))
		default:
			sum := profile.SumsInsured[k.Insured]
			take[class] = severity.Share(s.ceded(sum) / sum)
		}
	}
	return b.proportionalCover(take, s.EventLimit, s.Premium, nil)
}

// ceded returns the part of a sum insured that is ceded.
func (s SurplusShare) ceded(sum float64) float64 { return min(max(sum-s.Line, 0), s.Lines*s.Line) }

func (s SurplusShare) average(profile *process.Profile) float64 {
	var ceded, all float64
	for i, sum := range profile.SumsInsured {
		ceded += profile.Weights[i] * s.ceded(sum)
		all += profile.Weights[i] * sum
	}
	return ceded / all
}
