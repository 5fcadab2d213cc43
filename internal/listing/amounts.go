package listing

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/ruinsim/ruinsim/internal/table"
)

var errNoAmounts = errors.New("it has no column of amounts")

// isNamedAmount reports whether a column's header says that it holds claims' amounts, and its cells do not gainsay it.
func (p *profile) isNamedAmount() bool {
	switch {
	case !p.says.any(saysMoney), p.says.any(saysIdentifier | saysTerm | saysAttribute | saysCurrency | saysRemark):
		return false
	case p.says.any(saysDate):
		return p.says.any(saysAmount) && p.usual == numberCell
	case p.usual == dateCell:
		return p.says.any(saysAmount) && p.cells[0].Kind == table.Dated
	case p.says.any(saysYear | saysQuarter | saysMonth | saysDay):
		return p.looksLikeMoney()
	case p.usual == labelCell, p.usual == wordCell:
		return p.hasNumbers() || p.says.any(saysAmount)
	}
	return !p.holdsPackedDates()
}

// isUnnamed reports whether a column's header says nothing that bears on whether it holds amounts.
func (p *profile) isUnnamed() bool {
	return p.says&^(saysClaim|saysValue|saysOccurrence|saysTime|saysHandling) == 0
}

// mayBeAmounts reports whether an unnamed column's cells are numbers of no other evident kind.
func (p *profile) mayBeAmounts() bool {
	return p.isUnnamed() && p.hasNumbers() && !p.looksLikeIdentifiers() && !p.holdsYears() && !p.holdsPackedDates()
}

// likelihood ranks the columns that may hold the amounts.
func (p *profile) likelihood() (rank int) {
	for _, evidence := range []struct {
		holds  bool
		weight int
	}{
		{p.isNamedAmount(), 8}, {p.says.any(saysIncurred), 4}, {p.says.any(saysAmount), 2}, {p.says.any(saysPart), -6},
		{p.says.any(saysHandling) && !p.says.any(saysTime), -1}, {p.looksLikeMoney(), 3}, {p.looksLikeIdentifiers(), -3},
		{p.says.any(saysIdentifier | saysYear), -5},
	} {
		if evidence.holds {
			rank += evidence.weight
		}
	}
	return rank
}

// findAmounts returns the one column that both its header and its cells show to
// hold the amounts, even if those cannot be read: no other is taken in its place.
func findAmounts(columns []*profile, setting func(string) string) (*profile, error) {
	candidates := namedAmounts(columns)
	if candidates == nil {
		candidates = unnamedAmounts(columns)
	}
	if len(candidates) == 1 {
		return candidates[0], nil
	}
	if len(candidates) > 1 {
		return nil, fmt.Errorf("the columns %s could each hold the amounts; name one, as in %s", describe(candidates), setting(likeliest(candidates).name))
	}
	numeric := filter(columns, (*profile).hasNumbers)
	if len(numeric) == 0 {
		return nil, fmt.Errorf("%w; it needs one row for each claim, with its amount as a number, and it has %s", errNoAmounts, describe(columns))
	}
	return nil, fmt.Errorf("%w: the numbers in %s look like identifiers, dates or terms of the policy; if they are the claims, give %s",
		errNoAmounts, describe(numeric), setting(likeliest(numeric).name))
}

// namedAmounts returns the columns that are headed as amounts, if any, and those whose cells rival them.
func namedAmounts(columns []*profile) []*profile {
	named := filter(columns, (*profile).isNamedAmount)
	if len(named) == 0 {
		return nil
	}
	// Among several, a column that is empty, or only numbers the losses, is no rival.
	if likely := filter(named, func(p *profile) bool {
		return p.usual != missingCell && (p.says.any(saysAmount) || !p.looksLikeIdentifiers() && !p.holdsYears())
	}); len(likely) > 0 {
		named = likely
	}
	return append(named, filter(columns, func(p *profile) bool { return p.mayBeAmounts() && p.looksLikeMoney() })...)
}

// unnamedAmounts returns the columns that may hold the amounts, where no header says so outright.
func unnamedAmounts(columns []*profile) []*profile {
	if len(columns) == 1 && columns[0].isUnnamed() && columns[0].hasNumbers() {
		return columns
	}
	candidates := filter(columns, func(p *profile) bool {
		return p.mayBeAmounts() || p.isUnnamed() && (p.usual == formulaCell || p.usual == garbledCell && p.share(hasMark) > 0.5)
	})
	if len(candidates) == 0 {
		return nil
	}
	hinted := func(p *profile) bool { return p.says.any(saysClaim | saysValue) }
	if money := filter(candidates, func(p *profile) bool { return p.looksLikeMoney() || !p.hasNumbers() }); len(money) == 1 && hinted(money[0]) {
		candidates = money
	}
	// What is left by elimination alone is not enough, beside a column that its header may have wronged.
	plain := len(candidates) == 1 && !hinted(candidates[0]) && !candidates[0].looksLikeMoney()
	return append(candidates, filter(columns, func(p *profile) bool {
		return !p.isUnnamed() && p.looksLikeMoney() && (plain || p.says.any(saysMoney) && p.says.any(saysOccurrence)) ||
			plain && p.says.any(saysMoney) && p.hasNumbers() && !p.holdsDates() && !p.looksLikeIdentifiers()
	})...)
}

// hasMark reports whether a cell has a decimal mark between digits.
func hasMark(cell table.Cell) bool {
	for i := 1; i+1 < len(cell.Text); i++ {
		if (cell.Text[i] == '.' || cell.Text[i] == ',') && leadingDigits(cell.Text[i-1:]) == 1 && leadingDigits(cell.Text[i+1:]) > 0 {
			return true
		}
	}
	return false
}

// likeliest breaks a tie by the larger total, since a claim is at least any part of it.
func likeliest(columns []*profile) *profile {
	total := func(p *profile) (sum float64) {
		for _, n := range p.numbers {
			sum += n.Value
		}
		return sum
	}
	return slices.MaxFunc(columns, func(a, b *profile) int {
		return cmp.Or(cmp.Compare(a.likelihood(), b.likelihood()), cmp.Compare(total(a), total(b)))
	})
}
