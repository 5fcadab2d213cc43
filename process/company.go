package process

import (
	"github.com/ruinsim/ruinsim/process/copula"
	"github.com/ruinsim/ruinsim/process/severity"
)

// The limits on a company.
const (
	MostLines   = 500
	MostFactors = 500
	// MostEventSources is the largest number of Events. A table is one, however long.
	MostEventSources = 500
)

// A Company is several lines, and the events that hit them. Lines are
// independent but for factors and events. The claims that a line or an event
// draws follow from its name, so adding another leaves them as they were.
type Company struct {
	Lines  []Line
	Events []Event
}

// A Line is a line of business.
type Line struct {
	Name string
	// Claims are its ordinary claims: a book with no Factors or Company of its
	// own. They may be nil where events hit the line.
	Claims *Book
}

// An Event is a source of occurrences that hit several lines at one instant. It
// has one of Arrivals, Table and Years. A line's own scaling and policy do not apply to it.
type Event struct {
	Name string
	// Losses has an entry for each line that it hits.
	Losses []Loss
	// Scaling applies after the draw, so a loss may pass a table's exposure.
	Scaling Scaling

	// Arrivals are those of common shocks. Copula, if not nil, joins the sizes of the Losses.
	Arrivals Arrivals
	Copula   copula.Copula

	// Each row of Table is Poisson, with its rate for each Period. Seasons are
	// relative weights of equal parts of the period, and may be nil.
	Table   *severity.EventTable
	Seasons []float64

	// Each Period replays one of the Years, drawn at random.
	Years *YearTable

	// Period is that of a Table or of Years; 0 means 1.
	Period float64
}

// A Loss is what an event does to one line.
type Loss struct {
	Line string
	// Severity is the law of a common shock's loss. Spared is the probability
	// that the line is not hit, independently of all else.
	Severity severity.Law
	Spared   float64
	// Share is the line's part of a table's loss. Shares need not add up to 1.
	Share float64
}
