package priced

import (
	"errors"
	"slices"

	"github.com/ruinsim/ruinsim/internal/lattice"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
)

// Concerns reports whether a source's occurrences can have any of a part.
func (p *Program) Concerns(source int, part Part) bool {
	switch part.kind {
	case taken:
		return p.Touches(&p.Covers[part.cover], source)
	case ceded:
		return slices.ContainsFunc(p.Covers, func(c Cover) bool { return p.Touches(&c, source) })
	default:
		return slices.ContainsFunc(p.Sources[source].Hits, func(h process.Hit) bool { return part.has(h.Line) })
	}
}

// An Amount is a function Of the draw behind one of an event's hits. The hits of a table share one draw.
type Amount struct {
	Hit int
	Of  severity.Map
}

// Amounts returns those that add up to a part of an event at t, given its size factor: at most one a draw.
func (p *Program) Amounts(source int, part Part, t, sizeFactor float64) (amounts []Amount, err error) {
	splits, err := p.splits(source, part, scale{t: t, factor: sizeFactor})
	if err != nil || len(splits) == 0 {
		return nil, err
	}
	for _, picked := range splits[0].picked {
		hit := picked.draw.hits[0]
		switch i := slices.IndexFunc(amounts, func(a Amount) bool { return a.Hit == hit }); {
		case isZero(picked.amount):
		case len(picked.draw.hits) > 1 && p.Sources[source].Period == 0:
			return nil, errors.New(p.subject(source) + " are reinsured as a sum")
		case i >= 0:
			amounts[i].Of = amounts[i].Of.Plus(1, picked.amount)
		default:
			amounts = append(amounts, Amount{hit, picked.amount})
		}
	}
	return amounts, nil
}

// Steadied returns a plain book's program with this one's surplus and rules. It keeps the
// claims of a Poisson sum by the horizon, and has them and the net premium at steady rates.
func (p *Program) Steadied(kept lattice.Sum) *Program {
	arrivals := process.Poisson{Rate: kept.Count.Mean() / p.Horizon}
	premium := Flow{Arrivals: arrivals, Flat: p.Net.Total(0, p.Horizon) / p.Horizon}
	plain := &Program{
		Book: &process.Book{Arrivals: arrivals, Severity: kept.Claim}, Retained: kept.Claim, Ceded: nothing,
		Surplus: p.Surplus, Dividends: p.Dividends, Horizon: p.Horizon, Level: p.Level,
		Lines: []Flow{premium}, Gross: premium, Net: premium, Ceding: Flow{Arrivals: arrivals},
		Over: func(float64) (*Program, error) { return nil, errors.New("the rates hold only as far as the horizon") },
	}
	plain.SetSources(plain.Book.Sources())
	return plain
}
