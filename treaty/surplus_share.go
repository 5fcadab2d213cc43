package treaty

import (
	"errors"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process/severity"
)

// A SurplusShare cedes of each claim the fraction
// min(max(sum - Line, 0), Lines * Line) / sum, where sum is its sum insured.
// The book must have a Profile.
type SurplusShare struct {
	Line, Lines float64
	Premium     Principle
}

func (s SurplusShare) cede(b *builder) error {
	if err := errors.Join(
		demand(b.Book.Profile != nil, "a surplus share needs a profile of sums insured; add one to the claims"),
		demand(s.Line > 0 && num.Finite(s.Line) && s.Lines >= 0, "the line must be above 0 and the number of lines at least 0"),
	); err != nil {
		return err
	}
	var take []severity.Map
	for _, sum := range b.Book.Profile.SumsInsured {
		take = append(take, severity.Share(min(max(sum-s.Line, 0), s.Lines*s.Line)/sum))
	}
	return b.proportional(take, s.Premium)
}
