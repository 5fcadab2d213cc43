package claims

import (
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
)

// A Kind says how a model's claims are drawn, and so what may be assumed of them.
type Kind string

// The kinds of model.
const (
	// CellCounts is one book with a count of claims for each cell, which then fall at
	// independent times. Its Source is a *Chunk.
	CellCounts Kind = "cell counts"
	// OwnTimes is one book whose arrival process gives the time of each claim. Its Source is a *Timed.
	OwnTimes Kind = "own times"
)

// A Model is a book over a horizon, with the tables from which it is drawn. It does not change.
type Model struct {
	Book    *process.Book
	Horizon float64
	Kind    Kind
	Grid    *Grid

	// Arrivals are set for OwnTimes, and counts for CellCounts.
	Arrivals *Arrivals
	counts   *countTables
	sizes    *sizeTables
	// company stands in their place for BySource.
	company *companyTables
	// pools is set for PooledClaims. All else is then that of the claims that are drawn.
	pools *poolTables
}

// NewModel prepares a book, with so many evenly spaced reporting dates.
func NewModel(book *process.Book, horizon float64, steps int) *Model {
	m := Model{Book: book, Arrivals: NewArrivals(book.Arrivals), sizes: newSizeTables(book)}
	return m.Over(horizon, steps)
}

// Over returns the same book over another horizon.
func (m *Model) Over(horizon float64, steps int) *Model {
	if m.company != nil {
		return m.companyOver(horizon, steps)
	}
	over := &Model{Book: m.Book, Horizon: horizon, Arrivals: m.Arrivals, sizes: m.sizes}
	dates := evenDates(horizon, steps)
	if over.Arrivals != nil {
		over.Kind = OwnTimes
		over.Grid = newGrid(dateCells(dates), dates)
		return over
	}
	over.Kind = CellCounts
	over.Grid = newGrid(smallCells(m.Book.Arrivals, dates), dates)
	over.counts = newCountTables(m.Book.Arrivals, over.Grid)
	return over
}

// Expected returns the mean number of claims in a path.
func (m *Model) Expected() float64 { return m.Book.Expected(0, m.Horizon) }

// NewSource returns a source that draws with the kernels. All levels give the same paths.
func (m *Model) NewSource(level kernel.Level) Source {
	if m.Kind == PooledClaims {
		return newPooled(m, m.pools.large.NewSource(level), level)
	}
	if m.Kind == BySource {
		return newCompany(m, level)
	}
	if m.Kind == OwnTimes {
		return newTimed(m, level)
	}
	return newChunk(m, level)
}
